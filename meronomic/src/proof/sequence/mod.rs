//! Finds a sequence that meets some literals, or shows that none does.
//!
//! A short [`search`](mod@search) settles most real rules. If it stalls, [`order`] looks for an ordering cycle and
//! [`tally`] for counts that cannot add up, since a search refutes those only by trying every order. Then the
//! search goes on, first on the few literals that make it hard.

mod machines;
mod needs;
mod order;
mod outlook;
mod search;
mod tally;

use self::search::search;
use super::Budget;
use super::alphabet::Alphabet;
use super::literal::Literal;
use super::word::{Mask, Outcome, Word};
use crate::model::form::Form;

/// Dead ends that a first try may meet. Most real rules are satisfied with none.
const QUICK: u32 = 5;
/// Enough to finish a search over a handful of rules.
const THOROUGH: u32 = 100;
/// Among so few literals, none is worth leaving out.
const FEW: usize = 2;

/// With `explain`, a refutation marks as few suspects as is cheap.
pub(super) const fn solve(
    literals: &mut [Literal<'_>],
    alphabet: &Alphabet<'_>,
    explain: bool,
    budget: &mut Budget,
    word: &mut Word,
) -> Outcome {
    if !explain {
        match search(literals, alphabet, alphabet.all, QUICK, budget, word) {
            Outcome::GaveUp => {}
            outcome => return outcome,
        }
    }
    let Some(possible) = order::possible_letters(literals, alphabet, budget) else { return Outcome::Refuted };
    let mut outcome = Outcome::GaveUp;
    if tally::is_impossible(literals, alphabet, possible, budget) {
        outcome = Outcome::Refuted;
    } else if literals.len() > FEW {
        let mut loan = budget.lend(4);
        outcome = search(literals, alphabet, possible, THOROUGH, &mut loan, word);
        budget.reclaim(loan);
        if let Outcome::GaveUp = outcome {
            outcome = refute_hard_part(literals, alphabet, possible, budget);
        }
    }
    if let Outcome::GaveUp = outcome {
        set_ignored(literals, 0, literals.len(), false);
        outcome = search(literals, alphabet, possible, u32::MAX, budget, word);
    }
    let mut rest = literals;
    while let [literal, tail @ ..] = rest {
        literal.is_suspect = !literal.is_ignored;
        rest = tail;
    }
    outcome
}

/// Unrelated rules multiply the states of a search. This ignores every literal without which a quick search
/// still fails, and tries to refute the few that are left.
const fn refute_hard_part(
    literals: &mut [Literal<'_>],
    alphabet: &Alphabet<'_>,
    letters: Mask,
    budget: &mut Budget,
) -> Outcome {
    let reserve = budget.left() / 2;
    let mut scratch = Word::new(Form::Sequence);
    let mut chunk = literals.len().next_power_of_two();
    while chunk > 1 {
        chunk /= 2;
        let mut start = 0;
        while start < literals.len() && budget.left() > reserve {
            // Chunks nest, so each is ignored as a whole or not at all.
            if !literals[start].is_ignored {
                set_ignored(literals, start, chunk, true);
                match search(literals, alphabet, letters, 4 * QUICK, budget, &mut scratch) {
                    Outcome::Refuted => return Outcome::Refuted,
                    Outcome::Found => set_ignored(literals, start, chunk, false),
                    Outcome::GaveUp => {}
                }
            }
            start += chunk;
        }
    }
    let mut loan = budget.lend(2);
    let outcome = search(literals, alphabet, letters, u32::MAX, &mut loan, &mut scratch);
    budget.reclaim(loan);
    match outcome {
        Outcome::Refuted => Outcome::Refuted,
        Outcome::Found | Outcome::GaveUp => Outcome::GaveUp,
    }
}

const fn set_ignored(literals: &mut [Literal<'_>], start: usize, len: usize, is_ignored: bool) {
    let mut index = start;
    while index < start + len && index < literals.len() {
        literals[index].is_ignored = is_ignored;
        index += 1;
    }
}
