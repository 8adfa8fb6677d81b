//! Steps inside composite operands, where a rule about the elements cannot see them.

use crate::model::evidence::{Evidence, Witness};
use crate::model::formula::{Casting, Node, Reduction, Rule, Scope, Set, Term};
use crate::model::id::Id;
use crate::model::shape::Shape;
use crate::model::table::Slot;
use crate::model::term::{Test, UNBOUNDED};
use crate::proof::{Budget, Condition, Found, Question, find_member};

/// The most shapes that one reduction visits in search of a warning.
const WARNING_VISITS: usize = 20_000;

/// A depth-first search that remembers recent shapes, so that a shared one is seldom searched twice.
pub(super) struct HiddenSteps<'p, 's> {
    /// Its primitive operands are the steps that are sought.
    steps: &'p Shape<'s>,
    visited: [u128; 1024],
    visits_left: usize,
}

impl<'p, 's> HiddenSteps<'p, 's> {
    pub(super) const fn of(steps: &'p Shape<'s>, max_visits: usize) -> Self {
        Self { steps, visited: [0; _], visits_left: max_visits }
    }

    pub(super) const fn gave_up(&self) -> bool {
        self.visits_left == 0
    }

    /// A step that `shape` is or holds.
    pub(super) const fn below(&mut self, shape: &Shape<'s>) -> Option<&'s Slot<'s>> {
        if shape.is_primitive() {
            let steps = &self.steps.operands;
            return match steps.find(shape.unreduced_id) {
                Some(slot) => Some(&steps.slots[slot]),
                None if shape.id.0 == shape.unreduced_id.0 => None,
                None => match steps.find(shape.id) {
                    Some(slot) => Some(&steps.slots[slot]),
                    None => None,
                },
            };
        }
        let place = shape.operands_id.0 as usize % self.visited.len();
        let mut slots = if self.visited[place] == shape.operands_id.0 { &[] } else { shape.operands.slots };
        self.visited[place] = shape.operands_id.0;
        while let ([slot, rest @ ..], 1..) = (slots, self.visits_left) {
            self.visits_left -= 1;
            if let Some(step) = self.below(slot.shape) {
                return Some(step);
            }
            slots = rest;
        }
        None
    }
}

/// The first of its own rules that names a step which some member of `shape` also has inside a composite.
///
/// A term that counts the composite together with the step says what it means, and so does a pattern that names
/// both. The search has a budget, past which it finds nothing.
pub(super) const fn find_blind_rule<'s>(shape: &'s Shape<'s>) -> Option<usize> {
    let (Some(reduction), 2..) = (&shape.reduction, shape.depth) else { return None };
    let (mut search, mut budget) = (HiddenSteps::of(shape, WARNING_VISITS), Budget::WARNING);
    let (mut slots, mut index) = (shape.operands.slots, 0);
    while let [composite, rest @ ..] = slots {
        if composite.shape.depth > 0
            && !composite.shape.is_primitive()
            && search.below(composite.shape).is_some()
        {
            let (mut rule, mut node) = (0, 0);
            while rule < reduction.rules.len() && !budget.is_spent() {
                if node == reduction.rules[rule].end {
                    rule += 1;
                } else if let Node::Term(term) = &reduction.nodes[node]
                    && is_blind(term, shape, composite.shape, &mut budget)
                {
                    if is_used(shape, index, &mut budget) {
                        return Some(rule);
                    }
                    break;
                } else {
                    node += 1;
                }
            }
            // What it remembers as searched may hold a step.
            search.visited = [0; _];
        }
        (slots, index) = (rest, index + 1);
    }
    None
}

const fn is_blind<'s>(
    term: &Term<'s>,
    holder: &'s Shape<'s>,
    composite: &'s Shape<'s>,
    budget: &mut Budget,
) -> bool {
    budget.spend(1);
    match term.casting {
        Casting::Sets => {
            misses(term.x, holder, composite, budget) || misses(term.y, holder, composite, budget)
        }
        Casting::Listed(named) => misses(Set::Own, named, composite, budget),
        // `p.follows` has refused any hidden step.
        Casting::Within { .. } => false,
    }
}

/// Whether `set` leaves out `composite`, but has a step that occurs in it.
const fn misses<'s>(set: Set, holder: &'s Shape<'s>, composite: &'s Shape<'s>, budget: &mut Budget) -> bool {
    let mut slots = match set {
        Set::One(slot) => core::slice::from_ref(&holder.operands.slots[slot as usize]),
        Set::Any(_) | Set::Own if !set.has(holder, composite.id) => holder.operands.slots,
        Set::Any(_) | Set::Own | Set::Nothing | Set::Everything | Set::Foreign | Set::Itself => return false,
    };
    while let [Slot { shape: step, .. }, rest @ ..] = slots {
        budget.spend(2);
        if step.is_primitive() && set.has(holder, step.id) && occurs(step.id, composite, budget) {
            return true;
        }
        slots = rest;
    }
    false
}

/// Whether some plan of `shape` has the primitive `step`.
const fn occurs<'s>(step: Id, shape: &'s Shape<'s>, budget: &mut Budget) -> bool {
    let (mut slots, mut index) = (shape.operands.slots, 0);
    while let ([slot, rest @ ..], false) = (slots, budget.is_spent()) {
        budget.spend(1);
        let is_here = slot.shape.id.0 == step.0 || slot.shape.unreduced_id.0 == step.0;
        if (is_here || slot.shape.depth > 0 && occurs(step, slot.shape, budget))
            && is_used(shape, index, budget)
        {
            return true;
        }
        (slots, index) = (rest, index + 1);
    }
    false
}

/// `false` if a rule bans the operand in this slot, or a short proof shows that no member of `shape` has it.
const fn is_used<'s>(shape: &'s Shape<'s>, index: usize, budget: &mut Budget) -> bool {
    let (question, slot) = (Question::about(shape), &shape.operands.slots[index]);
    if shape.reduction.is_none() || is_in_witness(shape, index) {
        return true;
    }
    if slot.is_primitive_part && !is_refuted(&question.and(Condition::Inside(slot.shape)), budget) {
        return true;
    }
    match restraint(shape, slot.shape.id, budget) {
        Restraint::Banned => false,
        Restraint::Crowded => !is_refuted(&question.and(Condition::Uses(index)), budget),
        Restraint::None => true,
    }
}

const fn is_refuted(question: &Question<'_, '_>, budget: &mut Budget) -> bool {
    budget.spend(Budget::SHORT_PROOF.left() as usize);
    matches!(find_member(question, &mut { Budget::SHORT_PROOF }, &mut []), Found::Nothing)
}

const fn is_in_witness(shape: &Shape<'_>, index: usize) -> bool {
    let Evidence::Witness(Witness { slots, times, .. }) = &shape.evidence else { return false };
    let (mut slots, mut times): (&[_], &[_]) = (slots, times);
    while let ([slot, later_slots @ ..], [1..=u32::MAX, later_times @ ..]) = (slots, times) {
        if *slot as usize == index {
            return true;
        }
        (slots, times) = (later_slots, later_times);
    }
    false
}

/// What the rules of a space do to keep an operand out, as far as their spelling shows.
enum Restraint {
    None,
    /// A length, a pattern or another space may leave no room for it.
    Crowded,
    /// By `!p.contains(X)` or `p.count(X) == 0`.
    Banned,
}

const fn restraint(mut shape: &Shape<'_>, operand: Id, budget: &mut Budget) -> Restraint {
    let mut found = Restraint::None;
    while let Some(Reduction { base, mut rules, nodes, .. }) = shape.reduction {
        budget.spend(nodes.len());
        while let [Rule { start, end, .. }, rest @ ..] = rules {
            if let Node::Term(Term { test: Test::Count { min, max }, x, scope: Scope::Both, .. }) =
                nodes[*start]
                && matches!((*end - *start, min, max), (1, _, 0) | (2, 1, UNBOUNDED))
                && x.has(shape, operand)
            {
                return Restraint::Banned;
            }
            rules = rest;
        }
        let mut nodes = nodes;
        while let [node, rest @ ..] = nodes {
            if let Node::Member(_)
            | Node::Term(
                Term { test: Test::Count { .. }, x: Set::Everything, .. }
                | Term { casting: Casting::Listed(_), .. },
            ) = node
            {
                found = Restraint::Crowded;
            }
            nodes = rest;
        }
        shape = base;
    }
    found
}
