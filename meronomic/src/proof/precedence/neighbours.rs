//! Finds two rules that disagree about what stands next to an operand that occurs.
//!
//! `p.every(A).right_before(B)` clashes with `p.every(A).right_before(C)`, with `p.every(B).right_after(C)` and
//! with `p.no(B).right_after(A)`. A search finds that out only after trying all that may come before the A.
//! This takes two passes over the rules.

use super::facts::{Pin, SlotId};
use super::graph::Graph;
use crate::model::claim::{Claim, Kind};
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::Shape;
use crate::proof::Budget;
use crate::proof::rule_set::{RuleNumber, RuleSet};

/// By the slot of an operand that occurs: the one that always comes next, and the one that always came before.
struct Neighbours {
    next: [Option<Pin>; MAX_OPERANDS],
    previous: [Option<Pin>; MAX_OPERANDS],
}

/// Whether some rules of `shape` clash so, in a sequence that has the operands of `graph`. If so, it adds them.
pub(super) const fn clash(
    shape: &Shape<'_>,
    graph: &Graph<'_>,
    blamed: &mut RuleSet,
    budget: &mut Budget,
) -> bool {
    let mut neighbours = Neighbours { next: [None; _], previous: [None; _] };
    let (mut passes, mut has_pins) = (0, false);
    while passes == 0 || (passes == 1 && has_pins) {
        let (mut holder, mut number) = (shape, RuleNumber(0));
        while let (Some(reduction), false) = (&holder.reduction, budget.is_spent()) {
            let mut rules = reduction.rules;
            budget.spend(2 * rules.len());
            while let [earlier @ .., rule] = rules
                && number.0 < RuleNumber::NONE.0
            {
                let mut claims: &[Claim] = &rule.claims;
                while let [Claim { kind, x, y }, rest @ ..] = claims {
                    claims = rest;
                    let (Kind::RightBefore | Kind::RightAfter | Kind::NotRightAfter, 1..) =
                        (kind, graph.rank[*x as usize])
                    else {
                        continue;
                    };
                    if let Some((other, slot)) =
                        neighbours.meet(*kind, SlotId(*x), SlotId(*y), number, &mut has_pins)
                    {
                        blamed.insert(number);
                        blamed.insert(other);
                        graph.blame_presence(slot, blamed);
                        return true;
                    }
                }
                (rules, number.0) = (earlier, number.0 + 1);
            }
            holder = reduction.base;
        }
        passes += 1;
    }
    false
}

impl Neighbours {
    /// Notes a claim about `x`, which occurs. Gives a rule that it clashes with, and the operand that they bar.
    const fn meet(
        &mut self,
        kind: Kind,
        x: SlotId,
        y: SlotId,
        rule: RuleNumber,
        has_pins: &mut bool,
    ) -> Option<(RuleNumber, SlotId)> {
        let (of_x, of_y) = (x.0 as usize, y.0 as usize);
        if let Kind::NotRightAfter = kind {
            return match (self.previous[of_x], self.next[of_y]) {
                (Some(pin), _) if pin.slot.0 == y.0 => Some((pin.rule, x)),
                (_, Some(pin)) if pin.slot.0 == x.0 => Some((pin.rule, y)),
                _ => None,
            };
        }
        let (outward, back) = match kind {
            Kind::RightBefore => (&mut self.next[of_x], self.previous[of_y]),
            _ => (&mut self.previous[of_x], self.next[of_y]),
        };
        match (*outward, back) {
            (Some(pin), _) if pin.slot.0 != y.0 => Some((pin.rule, x)),
            (_, Some(pin)) if pin.slot.0 != x.0 => Some((pin.rule, x)),
            _ => {
                (*outward, *has_pins) = (Some(Pin { slot: y, rule }), true);
                None
            }
        }
    }
}
