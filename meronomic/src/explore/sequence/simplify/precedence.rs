//! Sees a graph in a rule set, however its arrows are spelled.
//!
//! Once every operand occurs exactly once, `every(B).after(A)`, `every(A).before(B)` and `no(A).after(B)` all
//! say A -> B. Only the first refuses a wrong step at once, so all are restated in that form.

use std::vec;
use std::vec::Vec;

use super::{Exclusions, Flag, RuleSet};
use crate::explore::operand_set::OperandSet;
use crate::explore::sequence::classes::Classes;
use crate::explore::sequence::tallies::Quota;

/// It has no cycle.
pub(crate) struct Graph {
    /// By operand: some that come before it.
    pub prerequisites: Vec<OperandSet>,
    /// The same arrows, by the operand that they leave.
    followers: Vec<OperandSet>,
    /// One of its orders.
    pub order: Vec<usize>,
}

impl Graph {
    /// Sorts the operands by Kahn's algorithm. `None` if they have a cycle.
    pub(crate) fn new(prerequisites: Vec<OperandSet>) -> Option<Self> {
        let mut followers = vec![OperandSet::EMPTY; prerequisites.len()];
        for (later, earlier) in prerequisites.iter().enumerate() {
            earlier.iter().for_each(|earlier| followers[earlier].insert(later));
        }
        let mut awaited: Vec<_> = prerequisites.iter().map(OperandSet::len).collect();
        let mut order: Vec<_> = (0..awaited.len()).filter(|operand| awaited[*operand] == 0).collect();
        for done in 0..awaited.len() {
            for later in followers[*order.get(done)?].iter() {
                awaited[later] -= 1;
                order.extend((awaited[later] == 0).then_some(later));
            }
        }
        Some(Self { prerequisites, followers, order })
    }

    /// At least so many `classes` are unordered among themselves: the most that have one depth.
    pub(crate) fn width(&self, classes: &Classes) -> usize {
        let (mut depths, mut at_depth) = (vec![0; self.order.len()], vec![0; self.order.len()]);
        for &operand in &self.order {
            depths[operand] =
                self.prerequisites[operand].iter().map(|earlier| depths[earlier] + 1).max().unwrap_or(0);
        }
        classes.ids().for_each(|class| at_depth[depths[classes.first(class)]] += 1);
        at_depth.into_iter().max().unwrap_or(0)
    }
}

impl RuleSet {
    pub(super) fn restate_as(&mut self, graph: Graph) {
        let awaited = graph.followers.iter().copied().enumerate().filter(|(_, bars)| !bars.is_empty());
        let flag = |(earlier, bars)| Flag {
            starts_up: true,
            lowered_by: OperandSet::from_iter([earlier]),
            bars,
            ..Flag::default()
        };
        self.flags.clear();
        self.flags.extend(awaited.map(flag));
        (self.bans, self.graph) = (Exclusions::default(), Some(graph));
    }

    /// By operand: what must come before it, if the rules say no more than that.
    pub(super) fn arrows(&self) -> Option<Vec<OperandSet>> {
        let is_plain = !self.quotas.is_empty()
            && self.quotas.iter().all(|quota| *quota == Quota { min: 1, max: 1 })
            && self.blocks.after.is_empty()
            && (self.blocks.at_first | self.bans.at_first).is_empty()
            && self.debts.iter().all(|debt| !debt.paid_by.is_empty());
        if !is_plain {
            return None;
        }
        let mut prerequisites = self.bans.after.clone();
        prerequisites.resize(self.operands, OperandSet::EMPTY);
        prerequisites.iter_mut().enumerate().for_each(|(operand, earlier)| earlier.remove(operand));
        for &Flag { starts_up, raised_by, lowered_by, bars, bars_end } in &self.flags {
            let lowerer = lowered_by.sole()?;
            // An operand that comes once never meets the flag that it raised itself.
            let bars_only_itself = bars == raised_by && bars.sole().is_some();
            match (starts_up, bars_end) {
                (true, _) if raised_by.is_empty() || (bars_only_itself && !bars_end) => {
                    bars.iter().for_each(|later| prerequisites[later].insert(lowerer));
                }
                (_, true) if bars.is_empty() || (bars_only_itself && !starts_up) => {
                    prerequisites[lowerer] |= raised_by
                }
                _ => return None,
            }
        }
        Some(prerequisites)
    }
}
