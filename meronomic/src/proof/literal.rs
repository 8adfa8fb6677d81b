//! What the searches take and give: terms that must be true or false, and a computon in letters.

use super::alphabet::Mask;
use crate::model::form::Form;
use crate::model::term::{FAILS, Role, Run, State, Test, UNBOUNDED};

/// The most runs in a computon that the prover finds.
pub(crate) const MAX_RUNS: usize = 1024;

#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Found,
    Refuted,
    GaveUp,
}

/// A term over letters, and the truth that it must have.
#[derive(Clone, Copy)]
pub(super) struct Literal<'s> {
    pub test: Test<'s>,
    pub x: Mask,
    pub y: Mask,
    pub holds: bool,
    pub id: u128,
    /// A refutation seemed to rest on it.
    pub is_suspect: bool,
    /// The search for a sequence leaves it out.
    pub is_ignored: bool,
    /// Where that search has driven its machine.
    pub state: State,
    /// From there, at least `deficit` more of the letters `need` must follow.
    pub need: Mask,
    pub deficit: u32,
}

impl Literal<'_> {
    pub(super) const VACANT: Self = Self {
        test: Test::Last,
        x: 0,
        y: 0,
        holds: true,
        id: 0,
        is_suspect: false,
        is_ignored: false,
        state: 0,
        need: 0,
        deficit: 0,
    };

    /// Its negation. That of a one-sided count is another count.
    pub(super) const fn negate(&mut self) {
        match self.test {
            Test::Count { min: min @ 1.., max: UNBOUNDED } => {
                self.test = Test::Count { min: 0, max: min - 1 }
            }
            Test::Count { min: 0, max } if max != UNBOUNDED => {
                self.test = Test::Count { min: max + 1, max: UNBOUNDED };
            }
            _ => self.holds = !self.holds,
        }
    }

    pub(super) const fn is_met_by(&self, word: &Word) -> bool {
        let mut state = self.test.start();
        let mut run = Run { times: 0, ..Run::of(Role::BYSTANDER) };
        let (mut seen, mut index): (Mask, _) = (0, 0);
        while index < word.len && state < FAILS {
            let Repeat { letter, times } = word.runs[index];
            let bit = 1 << letter;
            run.position += run.times;
            (run.times, run.operand, run.is_new) = (times, letter, seen & bit == 0);
            run.role = Role((self.x & bit != 0) as u16 | ((self.y & bit != 0) as u16) << 1);
            if let Test::Injective = self.test {
                run.repeats = match word.form {
                    Form::Parallel => word.earlier_with_count_of(index).is_some(),
                    _ => !run.is_new || times > 1,
                };
            }
            state = self.test.step(state, &run);
            seen |= bit;
            index += 1;
        }
        self.test.verdict(state) == self.holds
    }
}

/// Neighbours in a sequence, or all instances in a group.
#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pub letter: u32,
    pub times: u32,
}

pub(super) struct Word {
    pub form: Form,
    pub runs: [Repeat; MAX_RUNS],
    pub len: usize,
}

impl Word {
    pub(super) const fn new(form: Form) -> Self {
        Self { form, runs: [Repeat { letter: 0, times: 0 }; _], len: 0 }
    }

    /// The letter of an earlier run that is as long as this one.
    pub(super) const fn earlier_with_count_of(&self, index: usize) -> Option<u32> {
        let mut earlier = index;
        while earlier > 0 {
            earlier -= 1;
            if self.runs[earlier].times == self.runs[index].times {
                return Some(self.runs[earlier].letter);
            }
        }
        None
    }

    /// The units that [`Literal::is_met_by`] may take.
    pub(super) const fn cost(&self, test: Test<'_>) -> i64 {
        let len = self.len as i64;
        4 + 4 * len
            + if matches!((test, self.form), (Test::Injective, Form::Parallel)) { len * len / 2 } else { 0 }
    }
}
