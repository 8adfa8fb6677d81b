//! What the searches take: terms over letters, each with the truth that it must have.

use super::Budget;
use super::alphabet::Alphabet;
use super::word::{Letter, Mask, Repeat, Word};
use crate::model::form::Form;
use crate::model::formula::{Casting, Term};
use crate::model::id::Id;
use crate::model::shape::Shape;
use crate::model::term::{FAILS, HOLDS, Role, Run, State, Test, Traits};

/// A machine that walks a long run copy by copy gets this many at a time. Every short period divides it.
const STRIDE: u32 = 60;

#[derive(Clone, Copy)]
pub(super) struct Literal<'t> {
    pub test: Test<'t>,
    pub traits: Traits,
    /// The term's sets. If it has roles of its own, `x` is every letter that it names, and `y` is empty.
    pub x: Mask,
    pub y: Mask,
    /// The term and the shape that holds it, if the roles do not come from the two sets.
    pub own_roles: Option<(&'t Term<'t>, &'t Shape<'t>)>,
    pub holds: bool,
    pub id: Id,
    /// A refutation seemed to rest on it.
    pub is_suspect: bool,
    /// The search for a sequence leaves it out.
    pub is_ignored: bool,
    /// Where that search has driven its machine.
    pub state: State,
    /// A state that a bystander was seen to leave alone.
    pub idle_state: State,
    /// The state that `needs` was worked out for.
    pub needs_state: State,
    pub needs: Needs,
}

/// A term's [`Demand`](crate::model::term::Demand) in letters. It may say too little, but never too much.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    /// At least `deficit` more of these must follow.
    pub letters: Mask,
    pub deficit: u32,
    /// These may never come again.
    pub forbidden: Mask,
    /// These may not come next.
    pub delayed: Mask,
    /// These would lower the deficit if they came next. Only a hint.
    pub helpful: Mask,
}

impl Needs {
    pub(super) const NONE: Self = Self {
        letters: Mask::NONE,
        deficit: 0,
        forbidden: Mask::NONE,
        delayed: Mask::NONE,
        helpful: Mask::NONE,
    };
}

impl<'t> Literal<'t> {
    pub(super) const VACANT: Self = Self {
        test: Test::Last,
        traits: Test::Last.traits(),
        x: Mask::NONE,
        y: Mask::NONE,
        own_roles: None,
        holds: true,
        id: Id::NOTHING,
        is_suspect: false,
        is_ignored: false,
        state: 0,
        idle_state: HOLDS,
        needs_state: HOLDS,
        needs: Needs::NONE,
    };

    /// That `term`, which stands in a rule of `shape`, holds.
    pub(super) const fn new(
        term: &'t Term<'t>,
        shape: &'t Shape<'t>,
        alphabet: &Alphabet<'_>,
        budget: &mut Budget,
    ) -> Self {
        budget.spend(8);
        let (x, y, own_roles) = match term.casting {
            Casting::Sets => {
                (alphabet.mask(term.x, shape, budget), alphabet.mask(term.y, shape, budget), None)
            }
            _ => (alphabet.named(term, shape, budget), Mask::NONE, Some((term, shape))),
        };
        Self { test: term.test, traits: term.test.traits(), x, y, own_roles, id: term.id, ..Self::VACANT }
    }

    /// Its negation. That of a one-sided count is another count.
    pub(super) const fn negate(&mut self) {
        match self.test.bounds(!self.holds) {
            Some((min, max)) => (self.test, self.holds) = (Test::Count { min, max }, true),
            None => self.holds = !self.holds,
        }
    }

    /// The state after `run`, whose `operand` is its letter. This fills in the role.
    pub(super) const fn step(
        &self,
        state: State,
        run: &mut Run,
        alphabet: &Alphabet<'_>,
        budget: &mut Budget,
    ) -> State {
        let (x, y) = (self.x.0 >> run.operand & 1, self.y.0 >> run.operand & 1);
        let Some((term, shape)) = self.own_roles else {
            run.role = Role((x | y << 1) as u16);
            return self.test.step(state, run);
        };
        run.role = match x {
            0 => Role::BYSTANDER,
            _ => term.role(shape, alphabet.operand(Letter(run.operand)).shape.id),
        };
        budget.spend(6 + alphabet.len as usize / 4);
        if run.times <= STRIDE { self.test.step(state, run) } else { self.stride(state, *run, budget) }
    }

    /// Feeds a long run in pieces, since an automaton takes a step for each copy. Once the budget is spent,
    /// the result means nothing.
    const fn stride(&self, mut state: State, mut run: Run, budget: &mut Budget) -> State {
        let mut left = run.times;
        while left != 0 && state < FAILS && !budget.is_spent() {
            run.times = if left < STRIDE { left } else { STRIDE };
            let next = self.test.step(state, &run);
            left -= run.times;
            if next == state && !run.is_new && self.traits.horizon == 0 {
                left %= STRIDE;
            }
            (state, run.is_new, run.position) = (next, false, run.position + run.times);
            budget.spend(3 * STRIDE as usize);
        }
        state
    }

    /// Once the budget is spent, the result means nothing.
    pub(super) const fn is_met_by(&self, word: &Word, alphabet: &Alphabet<'_>, budget: &mut Budget) -> bool {
        let mut state = self.test.start();
        let mut run = Run { times: 0, ..Run::of(Role::BYSTANDER) };
        let noticed = if self.traits.heeds_bystanders { u128::MAX } else { self.x.0 | self.y.0 };
        let (mut seen, mut index, mut work) = (0_u128, 0, 4);
        while index < word.len && state < FAILS {
            let Repeat { letter: Letter(letter), times } = word.runs[index];
            let bit = 1 << letter;
            (run.position, run.times) = (run.position + run.times, times);
            if noticed & bit != 0 {
                (run.operand, run.is_new) = (letter, seen & bit == 0);
                run.repeats = match word.form {
                    Form::Parallel if self.traits.reads_repeats => {
                        work += index;
                        word.earlier_with_count_of(index).is_some()
                    }
                    _ => !run.is_new || times > 1,
                };
                state = self.step(state, &mut run, alphabet, budget);
                work += 4;
            }
            (seen, index) = (seen | bit, index + 1);
        }
        budget.spend(work + index);
        self.test.verdict(state) == self.holds
    }
}
