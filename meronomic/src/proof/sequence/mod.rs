//! Finds a sequence that meets some literals, or shows that none does.

mod order;
mod outlook;
mod search;
mod tally;

use self::search::search;
use super::Budget;
use super::alphabet::Mask;
use super::literal::{Literal, Outcome, Word};
use crate::model::form::Form;

/// Dead ends that a first try may meet. Most real rules are satisfied with none.
const QUICK: u32 = 6;
/// Enough to finish a search over a handful of rules.
const THOROUGH: u32 = 120;

/// With `explain`, a refutation marks as few suspects as is cheap.
pub(super) const fn solve(
    literals: &mut [Literal<'_>],
    all: Mask,
    explain: bool,
    budget: &mut Budget,
    word: &mut Word,
) -> Outcome {
    if !explain {
        match search(literals, all, QUICK, budget, word) {
            Outcome::GaveUp => {}
            outcome => return outcome,
        }
    }
    let Some(possible) = order::possible_letters(literals, all, budget) else { return Outcome::Refuted };
    let mut outcome = Outcome::Refuted;
    if !tally::is_impossible(literals, possible, budget) {
        outcome = search_with_share(literals, possible, THOROUGH, 4, budget, word);
    }
    if let Outcome::GaveUp = outcome {
        outcome = refute_hard_part(literals, possible, budget);
    }
    if let Outcome::GaveUp = outcome {
        set_ignored(literals, 0, literals.len(), false);
        outcome = search(literals, possible, u32::MAX, budget, word);
    }
    let mut rest = literals;
    while let [literal, tail @ ..] = rest {
        literal.is_suspect = !literal.is_ignored;
        rest = tail;
    }
    outcome
}

/// A search that may spend one part in `parts` of the budget.
const fn search_with_share(
    literals: &mut [Literal<'_>],
    letters: Mask,
    dead_ends: u32,
    parts: i64,
    budget: &mut Budget,
    word: &mut Word,
) -> Outcome {
    let mut share = Budget(budget.0 / parts);
    budget.0 -= share.0;
    let outcome = search(literals, letters, dead_ends, &mut share, word);
    budget.0 += share.0;
    outcome
}

/// Unrelated rules multiply the states of a search. This ignores every literal without which a quick search
/// still fails, and tries to refute the few that are left.
const fn refute_hard_part(literals: &mut [Literal<'_>], letters: Mask, budget: &mut Budget) -> Outcome {
    let reserve = budget.0 / 2;
    let mut scratch = Word::new(Form::Sequence);
    let mut chunk = literals.len().next_power_of_two();
    while chunk > 1 {
        chunk /= 2;
        let mut start = 0;
        while start < literals.len() && budget.0 > reserve {
            // Chunks nest, so each is ignored as a whole or not at all.
            if !literals[start].is_ignored {
                set_ignored(literals, start, chunk, true);
                match search(literals, letters, 4 * QUICK, budget, &mut scratch) {
                    Outcome::Refuted => return Outcome::Refuted,
                    Outcome::Found => set_ignored(literals, start, chunk, false),
                    Outcome::GaveUp => {}
                }
            }
            start += chunk;
        }
    }
    match search_with_share(literals, letters, u32::MAX, 2, budget, &mut scratch) {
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
