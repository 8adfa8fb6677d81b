//! The Boolean search. It splits on an `||` only when the last computon found breaks it.

use super::alphabet::Alphabet;
use super::circuit::{Gate, Lit};
use super::id_set::IdSet;
use super::literal::{Literal, Outcome, Word};
use super::{Budget, group, sequence};
use crate::model::form::Form;
use crate::model::term::Test;

/// Room for about a thousand distinct terms. More would not fit the compile-time budget.
pub(super) const MAX_GATES: usize = 2048;
const MAX_ATOMS: usize = MAX_GATES / 2 + 64;

/// Longer computons cost too much to shorten.
const SHORTENED_RUNS: usize = 32;

pub(super) struct Tableau<'t, 's> {
    gates: &'t [Gate<'s>],
    alphabet: &'t Alphabet<'s>,
    budget: &'t mut Budget,
    /// Indexed by [`Lit`].
    is_assumed: [bool; 2 * MAX_GATES],
    /// The assumptions in order. Those from `propagated` on have consequences still to draw.
    trail: [u16; MAX_GATES],
    trail_len: usize,
    propagated: usize,
    /// An `||` has been assumed.
    has_choices: bool,
    /// Each gate's value for the last computon evaluated, if there was one.
    truth: [bool; MAX_GATES],
    has_truth: bool,
}

impl<'s, 't> Tableau<'t, 's> {
    pub(super) const fn new(
        gates: &'t [Gate<'s>],
        alphabet: &'t Alphabet<'s>,
        budget: &'t mut Budget,
    ) -> Self {
        Self {
            gates,
            alphabet,
            budget,
            is_assumed: [false; _],
            trail: [0; _],
            trail_len: 0,
            propagated: 0,
            has_choices: false,
            truth: [false; _],
            has_truth: false,
        }
    }

    pub(super) const fn satisfy(
        &mut self,
        goal: Lit,
        word: &mut Word,
        suspects: &mut Option<IdSet<'_>>,
    ) -> Outcome {
        if !self.assume(goal) || (self.has_choices && !self.derive_upwards()) {
            return Outcome::Refuted;
        }
        // The places on the trail of the guesses whose opposite is still to try.
        let mut guesses = [0_u16; MAX_GATES];
        let mut guess_len = 0;
        let mut failure = Outcome::Refuted;
        while self.budget.0 >= 0 {
            let outcome = if self.truth_fits() { Outcome::Found } else { self.solve_terms(word, suspects) };
            let mut is_consistent = match outcome {
                Outcome::Found if !self.has_choices || self.value(goal) => return Outcome::Found,
                Outcome::Found => {
                    let (lit, is_guess) = self.mend();
                    guesses[guess_len] = self.trail_len as u16;
                    guess_len += is_guess as usize;
                    self.assume(lit)
                }
                Outcome::Refuted => false,
                Outcome::GaveUp => {
                    failure = Outcome::GaveUp;
                    false
                }
            };
            while !is_consistent {
                if guess_len == 0 {
                    return failure;
                }
                guess_len -= 1;
                let guess = self.trail[guesses[guess_len] as usize] as Lit;
                self.retract_to(guesses[guess_len] as usize);
                is_consistent = self.assume(guess ^ 1);
            }
        }
        Outcome::GaveUp
    }

    /// Assumes `lit` and what follows from it downwards. False on a contradiction.
    const fn assume(&mut self, lit: Lit) -> bool {
        let mut is_consistent = self.push(lit);
        while is_consistent && self.propagated < self.trail_len {
            let lit = self.trail[self.propagated] as usize;
            self.propagated += 1;
            self.budget.0 -= 3;
            let Gate::And(a, b) = self.gates[lit / 2] else { continue };
            if lit & 1 == 0 {
                is_consistent = self.push(b) && self.push(a);
            } else if self.is_assumed[a as usize] {
                is_consistent = self.push(b ^ 1);
            } else if self.is_assumed[b as usize] {
                is_consistent = self.push(a ^ 1);
            } else {
                self.has_choices = true;
            }
        }
        is_consistent
    }

    const fn push(&mut self, lit: Lit) -> bool {
        let lit = lit as usize;
        if !self.is_assumed[lit] && !self.is_assumed[lit ^ 1] {
            self.is_assumed[lit] = true;
            self.trail[self.trail_len] = lit as u16;
            self.trail_len += 1;
        }
        self.is_assumed[lit]
    }

    const fn retract_to(&mut self, len: usize) {
        while self.trail_len > len {
            self.trail_len -= 1;
            self.is_assumed[self.trail[self.trail_len] as usize] = false;
        }
        self.propagated = len;
    }

    /// Settles the gates whose inputs are assumed, which proves most laws without any search.
    const fn derive_upwards(&mut self) -> bool {
        let (mut gates, mut lit) = (self.gates, 0);
        while let [gate, rest @ ..] = gates {
            if let Gate::And(a, b) = *gate {
                let (a, b) = (a as usize, b as usize);
                let derived = match (self.is_assumed[a], self.is_assumed[b]) {
                    (true, true) => Some(lit),
                    _ if self.is_assumed[a ^ 1] || self.is_assumed[b ^ 1] => Some(lit ^ 1),
                    (true, _) if self.is_assumed[lit as usize ^ 1] => Some(b as Lit ^ 1),
                    (_, true) if self.is_assumed[lit as usize ^ 1] => Some(a as Lit ^ 1),
                    _ => None,
                };
                if let Some(derived) = derived
                    && !self.is_assumed[derived as usize]
                    && !self.assume(derived)
                {
                    return false;
                }
            }
            (gates, lit) = (rest, lit + 2);
        }
        self.budget.0 -= lit as i64;
        true
    }

    const fn value(&self, lit: Lit) -> bool {
        self.truth[lit as usize / 2] == (lit & 1 == 0)
    }

    /// Whether the last computon meets every assumed term.
    const fn truth_fits(&mut self) -> bool {
        let mut index = self.trail_len;
        while self.has_truth && index > 0 {
            index -= 1;
            self.budget.0 -= 1;
            let lit = self.trail[index] as usize;
            if matches!(self.gates[lit / 2], Gate::Atom(..)) && self.truth[lit / 2] != (lit & 1 == 0) {
                return false;
            }
        }
        self.has_truth
    }

    /// A side to assume of some `||` that the last computon breaks, and whether the other side is open too.
    const fn mend(&mut self) -> (Lit, bool) {
        let mut index = self.trail_len;
        loop {
            index -= 1;
            self.budget.0 -= 1;
            let lit = self.trail[index] as usize;
            if let (1, true, Gate::And(a, b)) = (lit & 1, self.truth[lit / 2], &self.gates[lit / 2])
                && !self.is_assumed[*a as usize ^ 1]
                && !self.is_assumed[*b as usize ^ 1]
            {
                // Chains lean left, so the right side is the small one.
                return match (self.is_assumed[*a as usize], self.is_assumed[*b as usize]) {
                    (_, true) => (*a ^ 1, false),
                    (is_forced, false) => (*b ^ 1, !is_forced),
                };
            }
        }
    }

    const fn literal(&mut self, gate: usize) -> Option<Literal<'s>> {
        let Gate::Atom(term, shape) = &self.gates[gate] else { return None };
        let x = self.alphabet.mask(term.x, shape, self.budget);
        let y = match term.test {
            Test::Related(_) | Test::Compare { .. } => self.alphabet.mask(term.y, shape, self.budget),
            _ => 0,
        };
        self.budget.0 -= 6;
        Some(Literal { test: term.test, x, y, id: term.id.0, ..Literal::VACANT })
    }

    /// Looks for a computon that meets the assumed terms. `word` changes only if there is one.
    const fn solve_terms(&mut self, word: &mut Word, suspects: &mut Option<IdSet<'_>>) -> Outcome {
        let mut literals = [Literal::VACANT; MAX_ATOMS];
        let (mut len, mut index) = (0, self.trail_len);
        while index > 0 {
            index -= 1;
            let lit = self.trail[index] as usize;
            if let Gate::And(..) = self.gates[lit / 2] {
                continue;
            }
            let Some(mut literal) = self.literal(lit / 2) else { continue };
            if lit & 1 == 1 {
                literal.negate();
            }
            if len == MAX_ATOMS || self.budget.0 < 0 {
                return Outcome::GaveUp;
            }
            literals[len] = literal;
            len += !matches!(literal, Literal { test: Test::Count { min: 0, .. }, x: 0, holds: true, .. })
                as usize;
        }
        self.budget.0 -= 20 + self.trail_len as i64;
        let literals = literals.split_at_mut(len).0;
        let outcome = match word.form {
            Form::Parallel => group::solve(literals, self.alphabet, self.budget, word),
            _ => sequence::solve(literals, self.alphabet.all, suspects.is_some(), self.budget, word),
        };
        match (outcome, suspects) {
            (Outcome::Found, _) if self.has_choices && !self.evaluate(word, true) => return Outcome::GaveUp,
            (Outcome::Refuted, Some(suspects)) => {
                while len > 0 {
                    len -= 1;
                    if literals[len].is_suspect || matches!(word.form, Form::Parallel) {
                        suspects.insert(literals[len].id);
                    }
                }
            }
            _ => {}
        }
        outcome
    }

    /// Sets `truth` for `word`, unless the budget runs out.
    const fn evaluate(&mut self, word: &Word, meets_assumptions: bool) -> bool {
        let (mut gates, mut index) = (self.gates, 0);
        while let [gate, rest @ ..] = gates {
            self.truth[index] = match *gate {
                Gate::False => false,
                Gate::And(a, b) => {
                    self.truth[a as usize / 2] == (a & 1 == 0) && self.truth[b as usize / 2] == (b & 1 == 0)
                }
                Gate::Atom(..) if meets_assumptions && self.is_assumed[2 * index] => true,
                Gate::Atom(..) if meets_assumptions && self.is_assumed[2 * index + 1] => false,
                Gate::Atom(..) => match self.literal(index) {
                    Some(literal) if self.budget.0 >= 0 => {
                        self.budget.0 -= word.cost(literal.test);
                        literal.is_met_by(word)
                    }
                    _ => return false,
                },
            };
            (gates, index) = (rest, index + 1);
        }
        self.budget.0 -= 2 * index as i64;
        self.has_truth = true;
        true
    }

    /// Drops each run of `word` that `goal` does not need. It takes at most a quarter of the budget.
    pub(super) const fn shorten(&mut self, goal: Lit, word: &mut Word) {
        let reserve = self.budget.0 / 4 * 3;
        let mut index = word.len;
        while index > 0 && matches!(word.len, 2..=SHORTENED_RUNS) && self.budget.0 > reserve {
            index -= 1;
            let runs = word.runs;
            word.len -= 1;
            let mut later = index;
            while later < word.len {
                word.runs[later] = runs[later + 1];
                later += 1;
            }
            if !(self.evaluate(word, false) && self.value(goal)) {
                (word.runs, word.len) = (runs, word.len + 1);
            }
        }
    }
}
