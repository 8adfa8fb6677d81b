//! Puts what a term demands in its present state into letters.
//!
//! A term with two sets says that itself. One with roles of its own can only say how far it is from its
//! goal, so this looks one element ahead: a letter that breaks the term is delayed, and one that brings it
//! nearer is helpful. At the start of `[A?, B]`, B is helpful, A is neither, and every other letter is delayed.

use crate::model::formula::Casting;
use crate::model::shape::Shape;
use crate::model::term::matches::{EDGE_COUNT, HEADER, OTHERWISE};
use crate::model::term::{Among, Demand, Dfa, FAILS, HOLDS, Role, Run, State, Test};
use crate::proof::Budget;
use crate::proof::alphabet::Alphabet;
use crate::proof::literal::{Literal, Needs};
use crate::proof::word::Mask;

/// A sequence so far, as far as terms can read it besides their own states.
#[derive(Clone, Copy)]
pub(super) struct Prefix {
    pub len: u32,
    pub seen: Mask,
}

impl Prefix {
    pub(super) const EMPTY: Self = Self { len: 0, seen: Mask::NONE };

    /// `times` copies of a letter that follow it. The role is for each term to fill in.
    pub(super) const fn run(self, letter: u32, times: u32) -> Run {
        let is_new = self.seen.0 >> letter & 1 == 0;
        let repeats = !is_new || times > 1;
        Run { position: self.len + 1, times, operand: letter, role: Role::BYSTANDER, is_new, repeats }
    }
}

impl Literal<'_> {
    /// Sets `needs`. The state must not be settled.
    pub(super) const fn update_needs(
        &mut self,
        prefix: Prefix,
        alphabet: &Alphabet<'_>,
        budget: &mut Budget,
    ) {
        let Demand { needs, deficit, forbids, delays } = self.test.demand(self.state, self.holds, prefix.len);
        let is_about_state_alone = self.traits.horizon == 0 && !self.traits.reads_history;
        self.needs_state = if is_about_state_alone { self.state } else { HOLDS };
        self.needs = Needs { deficit, ..Needs::NONE };
        budget.spend(4);
        if let Some((term, _)) = self.own_roles {
            self.needs.letters = Mask::ALL;
            if let (Test::Matches(dfa), Casting::Listed(listed)) = (self.test, term.casting) {
                self.read_edges(dfa, listed, alphabet, budget);
            } else {
                self.try_each_letter(prefix, alphabet, budget);
            }
            return;
        }
        if deficit != 0 {
            self.needs.letters = self.among(needs, prefix);
        }
        if !matches!((forbids, delays), (Among::Nothing, Among::Nothing)) {
            (self.needs.forbidden, self.needs.delayed) =
                (self.among(forbids, prefix), self.among(delays, prefix));
        }
    }

    const fn among(&self, among: Among, prefix: Prefix) -> Mask {
        let (Mask(x), Mask(y)) = (self.x, self.y);
        Mask(match among {
            Among::Nothing => 0,
            Among::Anything => u128::MAX,
            Among::X => x,
            Among::Y => y,
            Among::NotX => !x,
            Among::NotY => !y,
            Among::XNotY => x & !y,
            Among::Seen => prefix.seen.0 & x,
        })
    }

    const fn try_each_letter(&mut self, prefix: Prefix, alphabet: &Alphabet<'_>, budget: &mut Budget) {
        if !self.traits.heeds_bystanders && self.test.verdict(self.state) != self.holds {
            // The deficit may count bystanders too, so only one of its elements is surely a named one.
            if self.needs.deficit <= 1 {
                (self.needs.letters, self.needs.deficit) = (self.x, 1);
            }
        }
        let mut rest = if self.traits.heeds_bystanders { alphabet.all.0 } else { self.x.0 };
        while rest != 0 {
            let letter = rest.trailing_zeros();
            let next = self.step(self.state, &mut prefix.run(letter, 1), alphabet, budget);
            self.note(Mask(1 << letter), next, prefix.len + 1);
            budget.spend(12);
            rest &= rest - 1;
        }
    }

    /// The same for an automaton, in one look at each edge of its state.
    const fn read_edges(
        &mut self,
        dfa: Dfa<'_>,
        listed: &Shape<'_>,
        alphabet: &Alphabet<'_>,
        budget: &mut Budget,
    ) {
        let (Dfa(words), row) = (dfa, self.state as usize);
        let (mut edge, end) = (row + HEADER, row + HEADER + 2 * words[row + EDGE_COUNT] as usize);
        let mut others = u128::MAX;
        budget.spend(6 + 5 * (end - edge));
        while edge < end {
            let letters = match words[edge] {
                0 => Mask(!self.x.0),
                role => alphabet.find(listed.operands.slots[role as usize - 1].shape.id),
            };
            self.note(letters, words[edge + 1], 0);
            (others, edge) = (others & !letters.0, edge + 2);
        }
        self.note(Mask(others), words[row + OTHERWISE], 0);
    }

    /// Notes that each of `letters` leads to `next`, after `len` elements in all.
    const fn note(&mut self, Mask(letters): Mask, next: State, len: u32) {
        if next == if self.holds { FAILS } else { HOLDS } {
            self.needs.delayed.0 |= letters;
        } else if self.needs.deficit != 0
            && (next >= FAILS || self.test.demand(next, self.holds, len).deficit < self.needs.deficit)
            && next != self.state
        {
            self.needs.helpful.0 |= letters;
        }
    }
}
