//! Finds an operand that a cycle of ordering rules keeps out of every member.
//!
//! One sort of all operands clears nearly every space. Otherwise each operand in turn is supposed to occur,
//! with all that it needs, and those are sorted. A cycle through an `any(…)` is left to the search.

use super::facts::{Arrow, Facts, SlotId};
use super::graph::{Events, Graph};
use super::{FEW_ARROWS, MANY_ARROWS, has_few_arrows};
use crate::model::form::Form;
use crate::model::formula::{Node, Rule, Set, Term};
use crate::model::operand::Operand;
use crate::model::shape::Shape;
use crate::model::term::{Relation, Test};
use crate::proof::conflict::narrow;
use crate::proof::rule_set::{RuleNumber, RuleSet, Size};
use crate::proof::{Budget, Condition, Found, Question, find_member};

/// For supposing that operands occur. A warning that is missed does no harm, so it is a fraction of a proof's.
const SUPPOSING: Budget = Budget::COMPILE_TIME.part(4);
/// The most rules of a cycle that the search narrows.
const MAX_NARROWED: usize = 128;

/// An operand that is in no member.
#[derive(Clone, Copy)]
pub struct Stuck<'s> {
    pub operand: Operand<'s>,
    pub slot: usize,
    /// The rules that keep it out are the first `len` of the output, in written order. Of more than fit, these
    /// are the newest.
    pub len: usize,
    /// The index of the last of them among the rules of the newest reduction.
    pub own_rule: usize,
}

/// An operand that ordering rules keep out of every member of `shape`, among them one of its newest reduction.
///
/// It passes over an operand that a rule such as `!p.contains(A)` bans anyway, and those that need it.
pub const fn find_stuck_operand<'s>(shape: &'s Shape<'s>, rules: &mut [Rule<'s>]) -> Option<Stuck<'s>> {
    if !may_close_a_cycle(shape) {
        return None;
    }
    let found = if has_few_arrows(shape) { find::<FEW_ARROWS>(shape) } else { find::<MANY_ARROWS>(shape) };
    let (Some((slot, blamed)), Some(reduction)) = (&found, &shape.reduction) else { return None };
    let Some(RuleNumber(newest)) = blamed.first_from(RuleNumber(0)) else { return None };
    let len = if blamed.len < rules.len() { blamed.len } else { rules.len() };
    let (mut walk, mut place) = (blamed.walk(shape), len);
    while let (1.., Some((_, _, rule))) = (place, walk.next()) {
        place -= 1;
        rules[place] = *rule;
    }
    let (operand, own_rule) =
        (shape.operands.slots[*slot].operand(), reduction.rules.len() - 1 - newest as usize);
    Some(Stuck { operand, slot: *slot, len, own_rule })
}

/// A test that needs no tables. An arrow on a cycle leaves an operand that another enters, and enters one that
/// another leaves. Slots share a bit if they differ by 128, which can only let more through.
const fn may_close_a_cycle(shape: &Shape<'_>) -> bool {
    let (mut holder, mut newest) = (shape, None);
    let (mut earlier, mut later) = (0, 0);
    while let Some(reduction) = &holder.reduction {
        let mut nodes = reduction.nodes;
        while let [node, rest @ ..] = nodes {
            nodes = rest;
            let Node::Term(Term { test: Test::Related(relation), x, y, .. }) = node else { continue };
            let x = if let Set::One(slot) = *x { 1 << (slot % 128) } else { u128::MAX };
            let y = if let Set::One(slot) = *y { 1 << (slot % 128) } else { u128::MAX };
            (earlier, later) = match relation {
                Relation::After | Relation::RightAfter | Relation::AfterOwn => (earlier | y, later | x),
                Relation::NotRightAfter => (earlier, later),
                Relation::Before | Relation::RightBefore | Relation::BeforeOwn | Relation::NotAfter => {
                    (earlier | x, later | y)
                }
            };
        }
        match newest {
            None if earlier == 0 => return false,
            None => newest = Some((earlier, later)),
            Some(_) => {}
        }
        holder = reduction.base;
    }
    matches!(newest, Some((own_earlier, own_later)) if own_earlier & later != 0 && own_later & earlier != 0)
}

#[inline(never)]
const fn find<'s, const ROOM: usize>(shape: &'s Shape<'s>) -> Option<(usize, RuleSet)> {
    let operands = shape.operands.slots.len();
    let mut needs = [Arrow::VACANT; ROOM];
    let mut waits = [Arrow::VACANT; ROOM];
    let mut ordering_rules = RuleSet::new();
    let mut facts = Facts::new(Form::Sequence, operands, Some(&mut ordering_rules), [&mut needs, &mut waits]);
    let mut reading = Budget::COMPILE_TIME.for_reading(Size::of(shape));
    facts.read(shape, &mut reading);
    let (mut all, mut slot) = (Graph::new(&facts), 0);
    while slot < operands {
        if facts.max[slot].count != 0 {
            all.add(SlotId(slot as u16), SlotId(slot as u16), RuleNumber::NONE);
        }
        slot += 1;
    }
    let Err(suspect) = all.sort(Events::Blocks, &mut reading) else { return None };
    let (mut budget, mut turn) = (SUPPOSING, 0);
    // The second round is for the search.
    while turn < 2 * operands && !budget.is_spent() {
        let slot = (suspect.slot().0 as usize + turn) % operands;
        let found = if turn < operands {
            suppose(&facts, slot, true, &mut budget)
        } else {
            search(shape, &facts, slot, &mut budget)
        };
        if let (Some((_, blamed)), Some(reduction)) = (&found, &shape.reduction)
            && let Some(RuleNumber(newest)) = blamed.first_from(RuleNumber(0))
            && (newest as usize) < reduction.rules.len()
        {
            return found;
        }
        turn += 1;
    }
    None
}

/// If the operand in `slot` leads to a cycle: it, or with `may_move` one on that cycle, and the rules.
const fn suppose(
    facts: &Facts<'_>,
    slot: usize,
    may_move: bool,
    budget: &mut Budget,
) -> Option<(usize, RuleSet)> {
    if facts.needs.first[slot].0 == 0 {
        return None;
    }
    let mut graph = Graph::new(facts);
    graph.add(SlotId(slot as u16), SlotId(slot as u16), RuleNumber::NONE);
    if graph.close(budget).is_err() {
        return None;
    }
    let Err(event) = graph.sort(Events::Exact, budget) else { return None };
    let on_cycle = event.slot().0 as usize;
    if may_move
        && on_cycle != slot
        && let found @ Some(_) = suppose(facts, on_cycle, false, budget)
    {
        return found;
    }
    let mut blamed = RuleSet::new();
    graph.blame_cycle(event, &mut blamed, budget);
    Some((slot, blamed))
}

/// The same by a search under the ordering rules alone, for an operand that may wait for one of several.
const fn search<'s>(
    shape: &'s Shape<'s>,
    facts: &Facts<'_>,
    slot: usize,
    budget: &mut Budget,
) -> Option<(usize, RuleSet)> {
    let Some(ordering_rules @ RuleSet { len: ..=MAX_NARROWED, .. }) = &facts.ordering_rules else {
        return None;
    };
    if !facts.has_choice[slot] || facts.max[slot].count == 0 {
        return None;
    }
    let question = Question::about(shape).and(Condition::Uses(slot)).under(ordering_rules);
    if !matches!(find_member(&question, budget, &mut []), Found::Nothing) {
        return None;
    }
    let mut rules = [Rule::VACANT; MAX_NARROWED + 1];
    let conflict = narrow(&question, &mut { Budget::COMPILE_TIME }, &mut rules);
    let (mut blamed, mut walk, mut from) = (RuleSet::new(), ordering_rules.walk(shape), RuleNumber(0));
    while let (Some(number), Some((_, _, rule))) = (ordering_rules.first_from(from), walk.next()) {
        let mut index = 0;
        while index < conflict.len {
            if rules[index].id.0 == rule.id.0 {
                blamed.insert(number);
            }
            index += 1;
        }
        from = RuleNumber(number.0 + 1);
    }
    Some((slot, blamed))
}
