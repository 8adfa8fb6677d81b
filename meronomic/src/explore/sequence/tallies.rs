//! Symmetry reduction by counter abstraction: how many operands of a class have occurred how often.
//!
//! Fifty operands that may each come once have 2^50 subsets, but if the rules treat them alike, only the size
//! of the subset matters: 51 states. In general the operands of a class stand in *tiers*, by how often they
//! have occurred, and a move takes some operand up one tier. After `[B, A, B]` the class `{A, B, C}` with
//! at most two of each has C in tier 0, A in tier 1 and B in tier 2. Its words are `[2, 1]`.
//!
//! Word `t` is the number of operands above tier `t`, so the words never increase from left to right. The top
//! tier also holds those that occurred more often. A class of `n` with `t` words has C(n + t, t) states.

use core::ops::Range;
use std::vec::Vec;

use super::classes::{Classes, Move, Pick};
use crate::model::term::UNBOUNDED;

/// Larger bounds stay terms of the goal.
pub(crate) const MAX_TIERS: u32 = 15;

/// How often each operand of a class must and may occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Quota {
    pub min: u32,
    pub max: u32,
}

impl Quota {
    pub(crate) const FREE: Self = Self { min: 0, max: UNBOUNDED };

    /// The highest tier that it tells from the one below.
    pub(crate) fn tiers(self) -> u32 {
        if self.max == UNBOUNDED { self.min } else { self.max }
    }
}

/// The tiers of one class.
#[derive(Clone)]
pub(crate) struct Tally {
    /// Where its words are in a state.
    pub words: Range<usize>,
    quota: Quota,
    size: u32,
}

impl Tally {
    /// Lays out the words of each class from `start` on. With `for_history`, each has at least one.
    pub(super) fn lay_out(
        classes: &Classes,
        quota: impl Fn(usize) -> Quota,
        for_history: bool,
        mut start: usize,
    ) -> Vec<Self> {
        let tally = |members: &Vec<u16>| {
            let quota = quota(members[0].into());
            let words = start..start + quota.tiers().max(for_history.into()) as usize;
            start = words.end;
            Self { words, quota, size: members.len() as u32 }
        };
        classes.members.iter().map(tally).collect()
    }

    #[inline]
    pub(crate) fn has_quota(&self) -> bool {
        self.quota != Quota::FREE
    }

    /// Adds a move for each tier that has operands which may come again.
    pub(super) fn moves(&self, state: &[u32], any: Move, moves: &mut Vec<Move>) {
        let mut at_least = self.size;
        for (&above, tier) in state[self.words.clone()].iter().chain(&[0]).zip(0..self.quota.max) {
            if at_least > above {
                moves.push(Move {
                    pick: Pick::Tier(tier as u8),
                    ways: (at_least - above) as u16,
                    ahead: above as u16,
                    ..any
                });
            }
            at_least = above;
        }
    }

    /// Whether the quota lets an operand of this tier come again.
    pub(super) fn allows(&self, tier: u8) -> bool {
        u32::from(tier) < self.quota.max
    }

    /// Whether taking an operand of this tier brings the quota nearer.
    pub(super) fn wants(&self, tier: u8) -> bool {
        u32::from(tier) < self.quota.min
    }

    /// Takes an operand of `tier` up by one.
    #[inline]
    pub(super) fn promote(&self, state: &mut [u32], tier: u8) {
        let words = &mut state[self.words.clone()];
        if let Some(above) = words.get_mut(usize::from(tier)) {
            *above += 1;
        }
        debug_assert!(words.is_sorted_by(|lower, higher| lower >= higher) && words[0] <= self.size);
    }

    /// Whether every operand has occurred.
    pub(super) fn is_covered(&self, state: &[u32]) -> bool {
        state[self.words.start] == self.size
    }

    /// Whether every operand has occurred as often as it may.
    pub(super) fn is_spent(&self, state: &[u32]) -> bool {
        self.quota.max != UNBOUNDED && state[self.words.end - 1] == self.size
    }

    /// How many more elements the quota needs.
    #[inline]
    pub(super) fn shortfall(&self, state: &[u32]) -> u32 {
        state[self.words.clone()].iter().take(self.quota.min as usize).map(|above| self.size - above).sum()
    }

    /// Forgets the tiers of a class that can never come again. False if its quota is not met.
    pub(super) fn close(&self, state: &mut [u32]) -> bool {
        let is_met = self.shortfall(state) == 0;
        state[self.words.clone()].fill(self.size);
        is_met
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explore::ids::ClassId;

    #[test]
    fn operands_climb_the_tiers_until_the_class_is_spent() {
        let tally = &Tally::lay_out(&Classes::by(3, |_| ()), |_| Quota { min: 1, max: 2 }, false, 0)[0];
        let (mut state, mut moves) = ([0; 2], Vec::new());
        [0, 0, 1].into_iter().for_each(|tier| tally.promote(&mut state, tier));
        assert_eq!((state, tally.shortfall(&state)), ([2, 1], 1));
        tally.moves(&state, Move::any(ClassId(0), 3), &mut moves);
        assert!(moves.iter().map(|step| (step.ways, step.ahead)).eq([(1, 2), (1, 1)]));
        [0, 1, 1].into_iter().for_each(|tier| tally.promote(&mut state, tier));
        assert!(tally.is_spent(&state) && tally.close(&mut state));
    }
}
