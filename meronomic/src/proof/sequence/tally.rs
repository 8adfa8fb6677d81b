//! Refutes by the pigeonhole principle, where a search would try every order of the same letters.
//!
//! Thirty rules `p.contains(…)` need thirty elements, so `p.len() <= 29` cannot hold. Needs over disjoint sets
//! add up to a lower bound, and limits that cover a set to an upper one. Both are chosen greedily, so they may
//! be loose but are never too tight. It costs a pass over the literals for each count or position among them.

use super::needs::Prefix;
use super::outlook::{Outlook, restart};
use crate::model::term::{Test, UNBOUNDED, machine_only};
use crate::proof::Budget;
use crate::proof::alphabet::Alphabet;
use crate::proof::literal::Literal;
use crate::proof::word::Mask;

/// Whether the literals need more elements of some sort than they allow.
pub(super) const fn is_impossible(
    literals: &mut [Literal<'_>],
    alphabet: &Alphabet<'_>,
    letters: Mask,
    budget: &mut Budget,
) -> bool {
    if !restart(literals) {
        return true;
    }
    let Outlook { required, shortfall, .. } =
        Outlook::new(literals, letters, Prefix::EMPTY, alphabet, budget);
    let count = literals.len();
    budget.spend(20 + 10 * count);
    if most(literals, letters) < shortfall as u64 {
        return true;
    }
    let mut rest = &*literals;
    while let ([literal, tail @ ..], false) = (rest, budget.is_spent()) {
        rest = tail;
        let set = Mask(literal.x.0 & letters.0);
        let is_impossible = match (literal.test, literal.holds) {
            (Test::Count { min, max }, true) if min > 1 || (max != UNBOUNDED && set.0.count_ones() > 1) => {
                (max != UNBOUNDED && fewest(literals, set, letters, required) > max as u64)
                    || most(literals, set) < min as u64
            }
            (Test::At(position), true) => fitting(literals, position).0 & letters.0 == 0,
            (
                Test::At(_)
                | Test::Last
                | Test::Same(..)
                | Test::Count { .. }
                | Test::Compare { .. }
                | Test::Injective
                | Test::Surjective(_)
                | Test::Related(_)
                | machine_only!(),
                _,
            ) => continue,
        };
        if is_impossible {
            return true;
        }
        budget.spend(3 * count);
    }
    false
}

/// A lower bound on the elements in `set`: the sum of needs over disjoint parts of it.
const fn fewest(mut literals: &[Literal<'_>], Mask(set): Mask, letters: Mask, required: Mask) -> u64 {
    let (mut claimed, mut sum, mut largest) = (0, 0, 0);
    while let [literal, rest @ ..] = literals {
        literals = rest;
        let (need, deficit) = (literal.needs.letters.0 & letters.0, literal.needs.deficit as u64);
        if deficit != 0 && need & !set == 0 {
            largest = if deficit > largest { deficit } else { largest };
            if need & claimed == 0 && need != set {
                (claimed, sum) = (claimed | need, sum + deficit);
            }
        }
    }
    sum += (required.0 & set & !claimed).count_ones() as u64;
    if sum > largest { sum } else { largest }
}

/// An upper bound on the elements in `set`: one limit that covers it, or the sum of several that do.
const fn most(mut literals: &[Literal<'_>], Mask(set): Mask) -> u64 {
    let (mut uncovered, mut sum, mut smallest) = (set, 0, u64::MAX);
    while let [literal, rest @ ..] = literals {
        literals = rest;
        let limit = match (literal.test, literal.holds) {
            (Test::Count { max, .. }, true) if max != UNBOUNDED => max as u64,
            (Test::Injective, true) => (set & literal.x.0).count_ones() as u64,
            (
                Test::At(_)
                | Test::Last
                | Test::Same(..)
                | Test::Count { .. }
                | Test::Compare { .. }
                | Test::Injective
                | Test::Surjective(_)
                | Test::Related(_)
                | machine_only!(),
                _,
            ) => continue,
        };
        if set & !literal.x.0 == 0 {
            smallest = if limit < smallest { limit } else { smallest };
        } else if literal.x.0 & uncovered != 0 {
            (uncovered, sum) = (uncovered & !literal.x.0, sum + limit);
        }
    }
    if uncovered == 0 && sum < smallest { sum } else { smallest }
}

/// The letters that may stand at `position`.
const fn fitting(mut literals: &[Literal<'_>], position: u32) -> Mask {
    let mut fitting = u128::MAX;
    while let [literal, rest @ ..] = literals {
        if matches!(literal.test, Test::At(other) if other == position) {
            fitting &= if literal.holds { literal.x.0 } else { !literal.x.0 };
        }
        literals = rest;
    }
    Mask(fitting)
}
