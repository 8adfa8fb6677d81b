//! The Boolean search: a semantic tableau that leaves conjunctions of terms to other solvers, as in lazy SMT.
//!
//! It assumes the goal and all that follows from it, and asks for a computon that meets the assumed terms. It
//! splits on an `||` only when that computon breaks it. For `p.contains(A) && (p.len() > 1 || p(1) == B)` it
//! finds `[A]`, which breaks the `||`. So it assumes `p(1) == B` too, and finds `[B, A]`.
//!
//! - The trail never holds a literal and its opposite, so it is no longer than the circuit.
//! - A guess that fails is replaced by its opposite, so no computon is covered twice.
//! - If a solver gives up on any branch, the goal is not refuted.
//!
//! The branches can be exponential in the number of `||`, but real rules need few.

use super::alphabet::Alphabet;
use super::circuit::{Gate, Lit};
use super::id_set::IdSet;
use super::literal::Literal;
use super::word::{Mask, Outcome, Word};
use super::{Budget, group, sequence};
use crate::model::form::Form;
use crate::model::term::Test;

/// Room for about a thousand distinct terms. More would not fit the compile-time budget.
pub(super) const MAX_GATES: usize = 2048;
const MAX_ATOMS: usize = MAX_GATES / 2 + 64;

/// Longer computons cost too much to shorten.
const SHORTENED_RUNS: usize = 32;

pub(super) struct Tableau<'t> {
    gates: &'t [Gate<'t>],
    alphabet: &'t Alphabet<'t>,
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

impl<'t> Tableau<'t> {
    pub(super) const fn new(
        gates: &'t [Gate<'t>],
        alphabet: &'t Alphabet<'t>,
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
        while !self.budget.is_spent() {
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
                let guess = self.trail[guesses[guess_len] as usize] as u32;
                self.retract_to(guesses[guess_len] as usize);
                is_consistent = self.assume(Lit(guess).not());
            }
        }
        Outcome::GaveUp
    }

    /// Assumes `lit` and what follows from it downwards. False on a contradiction.
    const fn assume(&mut self, lit: Lit) -> bool {
        let (mut is_consistent, start) = (self.push(lit), self.propagated);
        while is_consistent && self.propagated < self.trail_len {
            let lit = self.trail[self.propagated] as usize;
            self.propagated += 1;
            let Gate::And(Lit(a), Lit(b)) = self.gates[lit / 2] else { continue };
            if lit & 1 == 0 {
                is_consistent = self.push(Lit(b)) && self.push(Lit(a));
            } else if self.is_assumed[a as usize] {
                is_consistent = self.push(Lit(b ^ 1));
            } else if self.is_assumed[b as usize] {
                is_consistent = self.push(Lit(a ^ 1));
            } else {
                self.has_choices = true;
            }
        }
        self.budget.spend(3 * (self.propagated - start));
        is_consistent
    }

    const fn push(&mut self, lit: Lit) -> bool {
        let lit = lit.0 as usize;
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
            if let Gate::And(Lit(a), Lit(b)) = *gate {
                let (a, b) = (a as usize, b as usize);
                let derived = match (self.is_assumed[a], self.is_assumed[b]) {
                    (true, true) => Some(lit),
                    _ if self.is_assumed[a ^ 1] || self.is_assumed[b ^ 1] => Some(lit ^ 1),
                    (true, _) if self.is_assumed[lit ^ 1] => Some(b ^ 1),
                    (_, true) if self.is_assumed[lit ^ 1] => Some(a ^ 1),
                    _ => None,
                };
                if let Some(derived) = derived
                    && !self.is_assumed[derived]
                    && !self.assume(Lit(derived as u32))
                {
                    return false;
                }
            }
            (gates, lit) = (rest, lit + 2);
        }
        self.budget.spend(lit);
        true
    }

    const fn value(&self, lit: Lit) -> bool {
        self.truth[lit.gate()] != lit.is_negated()
    }

    /// Whether the last computon meets every assumed term.
    const fn truth_fits(&mut self) -> bool {
        let mut index = self.trail_len;
        self.budget.spend(if self.has_truth { index / 2 } else { 0 });
        while self.has_truth && index > 0 {
            index -= 1;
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
            let lit = self.trail[index] as usize;
            if let (1, true, Gate::And(Lit(a), Lit(b))) = (lit & 1, self.truth[lit / 2], &self.gates[lit / 2])
                && !self.is_assumed[*a as usize ^ 1]
                && !self.is_assumed[*b as usize ^ 1]
            {
                self.budget.spend(self.trail_len - index);
                // Chains lean left, so the right side is the small one.
                return match (self.is_assumed[*a as usize], self.is_assumed[*b as usize]) {
                    (_, true) => (Lit(*a ^ 1), false),
                    (is_forced, false) => (Lit(*b ^ 1), !is_forced),
                };
            }
        }
    }

    /// Looks for a computon that meets the assumed terms. `word` changes only if there is one.
    const fn solve_terms(&mut self, word: &mut Word, suspects: &mut Option<IdSet<'_>>) -> Outcome {
        let mut literals = [Literal::VACANT; MAX_ATOMS];
        let (gates, mut len, mut index) = (self.gates, 0, self.trail_len);
        while index > 0 {
            index -= 1;
            let lit = self.trail[index] as usize;
            let Gate::Atom(term, shape) = &gates[lit / 2] else { continue };
            let mut literal = Literal::new(term, shape, self.alphabet, self.budget);
            if lit & 1 == 1 {
                literal.negate();
            }
            if len == MAX_ATOMS || self.budget.is_spent() {
                return Outcome::GaveUp;
            }
            literals[len] = literal;
            len +=
                !matches!(literal, Literal { test: Test::Count { min: 0, .. }, x: Mask(0), holds: true, .. })
                    as usize;
        }
        self.budget.spend(20 + self.trail_len);
        let literals = literals.split_at_mut(len).0;
        let outcome = match word.form {
            Form::Parallel => group::solve(literals, self.alphabet, self.budget, word),
            _ => sequence::solve(literals, self.alphabet, suspects.is_some(), self.budget, word),
        };
        match (outcome, suspects) {
            (Outcome::Found, _) if self.has_choices && !self.evaluate(word, true) => return Outcome::GaveUp,
            (Outcome::Refuted, Some(suspects)) => {
                while len > 0 {
                    len -= 1;
                    if literals[len].is_suspect || matches!(word.form, Form::Parallel) {
                        suspects.insert(literals[len].id.0);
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
            self.truth[index] =
                match gate {
                    Gate::False => false,
                    &Gate::And(Lit(a), Lit(b)) => {
                        self.truth[a as usize / 2] == (a & 1 == 0)
                            && self.truth[b as usize / 2] == (b & 1 == 0)
                    }
                    Gate::Atom(..) if meets_assumptions && self.is_assumed[2 * index] => true,
                    Gate::Atom(..) if meets_assumptions && self.is_assumed[2 * index + 1] => false,
                    Gate::Atom(..) if self.budget.is_spent() => return false,
                    Gate::Atom(term, shape) => Literal::new(term, shape, self.alphabet, self.budget)
                        .is_met_by(word, self.alphabet, self.budget),
                };
            (gates, index) = (rest, index + 1);
        }
        self.budget.spend(2 * index);
        self.has_truth = true;
        !self.budget.is_spent()
    }

    /// Drops each run of `word` that `goal` does not need. It takes at most a quarter of the budget.
    pub(super) const fn shorten(&mut self, goal: Lit, word: &mut Word) {
        let reserve = self.budget.left() / 4 * 3;
        let mut index = word.len;
        while index > 0 && matches!(word.len, 2..=SHORTENED_RUNS) && self.budget.left() > reserve {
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
