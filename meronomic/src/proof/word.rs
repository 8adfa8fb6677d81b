//! Computons as the searches see them: words over at most 128 letters.
//!
//! Hot loops take a [`Mask`] apart and use the bit operators, since const evaluation pays for each call.

use crate::model::form::Form;

/// The most runs in a computon that the prover finds.
pub(crate) const MAX_RUNS: usize = 1024;

pub(super) const MAX_LETTERS: usize = u128::BITS as usize;

/// An operand's number in an [`Alphabet`](super::alphabet::Alphabet).
#[derive(Clone, Copy)]
pub(super) struct Letter(pub u32);

/// A set of letters, one bit for each.
#[derive(Clone, Copy)]
pub(super) struct Mask(pub u128);

impl Mask {
    pub(super) const NONE: Self = Self(0);
    pub(super) const ALL: Self = Self(u128::MAX);

    pub(super) const fn is_single(self) -> bool {
        self.0 != 0 && self.0 & (self.0 - 1) == 0
    }

    /// The lowest letter of a set that has one.
    pub(super) const fn first(self) -> Letter {
        debug_assert!(self.0 != 0);
        Letter(self.0.trailing_zeros())
    }
}

/// Neighbours in a sequence, or all instances in a group.
#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pub letter: Letter,
    pub times: u32,
}

impl Repeat {
    pub(super) const VACANT: Self = Self { letter: Letter(0), times: 0 };
}

pub(super) struct Word {
    pub form: Form,
    pub runs: [Repeat; MAX_RUNS],
    pub len: usize,
}

impl Word {
    pub(super) const fn new(form: Form) -> Self {
        Self { form, runs: [Repeat::VACANT; _], len: 0 }
    }

    /// The letter of an earlier run that is as long as this one.
    pub(super) const fn earlier_with_count_of(&self, index: usize) -> Option<Letter> {
        let mut earlier = index;
        while earlier > 0 {
            earlier -= 1;
            if self.runs[earlier].times == self.runs[index].times {
                return Some(self.runs[earlier].letter);
            }
        }
        None
    }
}

/// How a search for a word ended.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Found,
    Refuted,
    GaveUp,
}
