//! Settles what needs no search, for any number of operands and rules: unit propagation, then a topological sort.
//!
//! Take `p.contains(C) && p.every(C).after(B) && p.every(B).after(A)`. C occurs, so B does, so A does, and
//! sorting them by who waits for whom gives `[A, B, C]`. With `p.count(A) < 1` too, propagation meets an operand
//! that may not occur. With `p.every(A).after(C)` instead, the sort meets a cycle.
//!
//! - The [`facts`] hold in every member, so a clash among them is a refutation. It comes with its rules.
//! - The facts may be only some of the rules, so a sorted order is a guess, which the caller must check.
//!
//! It takes time in proportion to the rules, with each `any(…)` written out.

mod facts;
mod graph;
mod neighbours;
mod stuck;

use self::facts::{Arrow, Facts, SlotId};
use self::graph::{Events, Graph};
pub use self::stuck::{Stuck, find_stuck_operand};
use super::Budget;
use super::rule_set::{RuleNumber, RuleSet, Size};
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::Shape;

/// Room for arrows in a small space, whose proof should not pay for clearing large tables.
const FEW_ARROWS: usize = 512;
/// Room for the arrows of the largest graph, and some more.
const MANY_ARROWS: usize = 20_480;

/// The rules by which so few operands occur are a good start for a search.
const FEW_NEEDED: usize = 32;

pub(super) enum Guess {
    /// No member exists.
    Refuted,
    /// The first `len` runs keep the facts about counts and order. If `is_forced`, no other computon does.
    Member {
        len: usize,
        is_forced: bool,
    },
    None,
}

/// Guesses a member of `shape` in this form, with the operand in the slot `used`. A refutation adds its rules
/// to `blamed`. Otherwise it may add some that a search will need.
pub(super) const fn guess<'s>(
    form: Form,
    shape: &'s Shape<'s>,
    used: Option<usize>,
    blamed: &mut RuleSet,
    budget: &mut Budget,
    runs: &mut [Element<'s>; MAX_OPERANDS],
) -> Guess {
    if has_few_arrows(shape) {
        guess_in::<FEW_ARROWS>(form, shape, used, blamed, budget, runs)
    } else {
        guess_in::<MANY_ARROWS>(form, shape, used, blamed, budget, runs)
    }
}

/// Leaves room for an `any(…)` here and there.
const fn has_few_arrows(shape: &Shape<'_>) -> bool {
    Size::of(shape).nodes <= FEW_ARROWS / 16
}

#[inline(never)]
const fn guess_in<'s, const ROOM: usize>(
    form: Form,
    shape: &'s Shape<'s>,
    used: Option<usize>,
    blamed: &mut RuleSet,
    budget: &mut Budget,
    runs: &mut [Element<'s>; MAX_OPERANDS],
) -> Guess {
    let mut needs = [Arrow::VACANT; ROOM];
    let mut waits = [Arrow::VACANT; ROOM];
    let mut facts = Facts::new(form, shape.operands.slots.len(), None, [&mut needs, &mut waits]);
    facts.read(shape, budget);
    let mut graph = Graph::new(&facts);
    if let Some(slot) = used {
        graph.add(SlotId(slot as u16), SlotId(slot as u16), facts.min[slot].rule);
    }
    let (mut slot, mut spare, mut banned) = (0, None, 0);
    while slot < facts.operands {
        let id = SlotId(slot as u16);
        if facts.min[slot].count != 0 {
            graph.add(id, id, facts.min[slot].rule);
        } else if facts.max[slot].count == 0 {
            banned += 1;
        } else if let (None, 0) = (spare, facts.needs.first[slot].0) {
            spare = Some(id);
        }
        slot += 1;
    }
    budget.spend(40 + 2 * slot);
    if let Err(slot) = graph.close(budget) {
        graph.blame_presence(slot, blamed);
        blamed.insert(facts.max[slot.0 as usize].rule);
        return Guess::Refuted;
    }
    if let Some([one, other]) = facts.rivals {
        blamed.insert(one);
        blamed.insert(other);
        return Guess::Refuted;
    }
    if graph.crosses_an_end(blamed, budget) || is_too_long(&facts, &graph, blamed) {
        return Guess::Refuted;
    }
    if matches!(form, Form::Sequence)
        && facts.has_neighbours
        && neighbours::clash(shape, &graph, blamed, budget)
    {
        return Guess::Refuted;
    }
    let is_sorted = graph.sort(Events::Blocks, budget).is_ok();
    if !is_sorted && let Err(event) = graph.sort(Events::Exact, budget) {
        graph.blame_cycle(event, blamed, budget);
        return Guess::Refuted;
    }
    if graph.len <= FEW_NEEDED {
        graph.blame_first(graph.len, blamed);
    }
    if !is_sorted {
        return Guess::None;
    }
    let mut is_forced = graph.len + banned == facts.operands && graph.is_chain();
    if let (0, Some(slot)) = (graph.len, spare) {
        graph.add(slot, slot, RuleNumber::NONE);
        graph.order[0] = slot;
    }
    let mut len = 0;
    while len < graph.len {
        let slot = graph.order[len].0 as usize;
        let times = if facts.min[slot].count == 0 { 1 } else { facts.min[slot].count };
        is_forced &= times == facts.max[slot].count;
        runs[len] = Element::new(shape.operands.slots[slot].operand(), times);
        len += 1;
    }
    budget.spend(5 * len);
    if len == 0 { Guess::None } else { Guess::Member { len, is_forced } }
}

/// Whether the least length, by a rule or by the operands that occur, is above the greatest.
const fn is_too_long(facts: &Facts<'_>, graph: &Graph<'_>, blamed: &mut RuleSet) -> bool {
    let (mut least, mut counted) = (0, 0);
    if facts.min_len.count > facts.max_len.count {
        blamed.insert(facts.min_len.rule);
    } else {
        while least <= facts.max_len.count {
            if counted == graph.len {
                return false;
            }
            let min = facts.min[graph.present[counted].0 as usize].count;
            (least, counted) = (least + if min == 0 { 1 } else { min }, counted + 1);
        }
        graph.blame_first(counted, blamed);
    }
    blamed.insert(facts.max_len.rule);
    true
}
