//! Refutes by counting, where a search would try every order of the same letters.

use super::outlook::{Outlook, restart};
use crate::model::term::{Test, UNBOUNDED};
use crate::proof::Budget;
use crate::proof::alphabet::Mask;
use crate::proof::literal::Literal;

/// Whether the literals need more elements of some sort than they allow.
pub(super) const fn is_impossible(literals: &mut [Literal<'_>], letters: Mask, budget: &mut Budget) -> bool {
    if !restart(literals) {
        return true;
    }
    let required = Outlook::new(literals, letters, 0, 0).required;
    let count = literals.len() as i64;
    budget.0 -= 20 + 8 * count;
    let mut rest = &*literals;
    while let ([literal, tail @ ..], 0..) = (rest, budget.0) {
        rest = tail;
        let set = literal.x & letters;
        let is_impossible = match (literal.test, literal.holds) {
            (Test::Count { min, max }, true)
                if min > 1 || (max != UNBOUNDED && set & set.wrapping_sub(1) != 0) =>
            {
                (max != UNBOUNDED && fewest(literals, set, letters, required) > max as u64)
                    || most(literals, set) < min as u64
            }
            (Test::At(position), true) => {
                fitting(literals, position) & letters == 0 || most(literals, letters) < position as u64
            }
            (Test::Same(_, position), true) => most(literals, letters) < position as u64,
            _ => continue,
        };
        if is_impossible {
            return true;
        }
        budget.0 -= 3 * count;
    }
    false
}

/// A lower bound on the elements in `set`: the sum of needs over disjoint parts of it.
const fn fewest(mut literals: &[Literal<'_>], set: Mask, letters: Mask, required: Mask) -> u64 {
    let (mut claimed, mut sum, mut largest) = (0, 0, 0);
    while let [literal, rest @ ..] = literals {
        literals = rest;
        let (need, deficit) = (literal.need & letters, literal.deficit as u64);
        if deficit != 0 && need & !set == 0 {
            largest = if deficit > largest { deficit } else { largest };
            if need & claimed == 0 && need != set {
                (claimed, sum) = (claimed | need, sum + deficit);
            }
        }
    }
    sum += (required & set & !claimed).count_ones() as u64;
    if sum > largest { sum } else { largest }
}

/// An upper bound on the elements in `set`: one limit that covers it, or the sum of several that do.
const fn most(mut literals: &[Literal<'_>], set: Mask) -> u64 {
    let (mut uncovered, mut sum, mut smallest) = (set, 0, u64::MAX);
    while let [literal, rest @ ..] = literals {
        literals = rest;
        let limit = match (literal.test, literal.holds) {
            (Test::Count { max, .. }, true) if max != UNBOUNDED => max as u64,
            (Test::Injective, true) => set.count_ones() as u64,
            _ => continue,
        };
        if set & !literal.x == 0 {
            smallest = if limit < smallest { limit } else { smallest };
        } else if literal.x & uncovered != 0 {
            (uncovered, sum) = (uncovered & !literal.x, sum + limit);
        }
    }
    if uncovered == 0 && sum < smallest { sum } else { smallest }
}

/// The letters that may stand at `position`.
const fn fitting(mut literals: &[Literal<'_>], position: u32) -> Mask {
    let mut fitting = Mask::MAX;
    while let [literal, rest @ ..] = literals {
        if matches!(literal.test, Test::At(other) if other == position) {
            fitting &= if literal.holds { literal.x } else { !literal.x };
        }
        literals = rest;
    }
    fitting
}
