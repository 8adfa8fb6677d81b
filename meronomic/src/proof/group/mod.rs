//! Finds a parallel group that meets some literals, or shows that none does: branch and propagate.
//!
//! The candidate is always the least count of each letter that the [`bounds`] leave. Where it breaks a literal,
//! the search tries each way to mend that. For `p.is_total() && p.is_injective()` the first is `{A, B}`, whose
//! counts are equal; assuming that A has fewer than B gives `{A, B * 2}`.
//!
//! The alternatives of a choice cover every solution. A term with no constraints here is still judged by its
//! machine, but if it is broken the search cannot mend it, and so no longer refutes. The choices can be
//! exponential in the number of negated terms; a large sum is split by halves.

mod bounds;

use self::bounds::Bounds;
use self::bounds::Constraint::{Gap, Within};
use super::Budget;
use super::alphabet::Alphabet;
use super::literal::Literal;
use super::word::{Letter, Mask, Outcome, Repeat, Word};
use crate::model::form::Form;
use crate::model::term::{Order, Test, UNBOUNDED, machine_only};

const MAX_CHOICES: usize = 1024;

/// Alternatives of which every solution takes one.
#[derive(Clone, Copy)]
enum Choice {
    /// A letter grows from `low` by at least `by`, by at least half of that, or by less.
    Grow { letter: Letter, low: u32, by: u32 },
    /// One of two present letters has more instances than the other.
    Differ(Letter, Letter),
    /// The ways in which the term of the literal with this index can be false.
    Break(usize),
}

/// `word` changes only if a group is found.
pub(super) const fn solve(
    literals: &[Literal<'_>],
    alphabet: &Alphabet<'_>,
    budget: &mut Budget,
    word: &mut Word,
) -> Outcome {
    let mut bounds = Bounds::new();
    bounds.add_count(alphabet.all, 1, UNBOUNDED);
    let (mut has_open_literals, mut failure) = (false, Outcome::Refuted);
    let mut rest = literals;
    while let [literal, tail @ ..] = rest {
        has_open_literals |= !impose(&mut bounds, literal);
        rest = tail;
    }
    budget.spend(20 + 4 * bounds.len);
    // Each choice, the alternative being tried, and the number of constraints before it.
    let mut choices = [(Choice::Break(0), 0, 0); MAX_CHOICES];
    let mut depth = 0;
    let mut candidate = Word::new(Form::Parallel);
    loop {
        let is_consistent = bounds.propagate(alphabet.len, budget);
        if budget.is_spent() || bounds.overflowed || depth == MAX_CHOICES {
            return Outcome::GaveUp;
        }
        if is_consistent {
            let choice = if let Some((letter, by)) = bounds.shortfall(budget) {
                Choice::Grow { letter, low: bounds.low[letter.0 as usize], by }
            } else {
                least_group(&bounds, alphabet.len, &mut candidate);
                budget.spend(alphabet.len as usize);
                match if has_open_literals { mend(literals, &candidate, alphabet, budget) } else { None } {
                    _ if budget.is_spent() => return Outcome::GaveUp,
                    Some(choice) => choice,
                    None => {
                        (word.runs, word.len) = (candidate.runs, candidate.len);
                        return Outcome::Found;
                    }
                }
            };
            if matches!(choice, Choice::Break(index) if !has_constraints(&literals[index])) {
                failure = Outcome::GaveUp;
            }
            choices[depth] = (choice, 0, bounds.len);
            depth += 1;
        }
        loop {
            if depth == 0 {
                return failure;
            }
            let (choice, alternative, len) = &mut choices[depth - 1];
            if *alternative != 0 {
                bounds.truncate(*len);
            }
            *alternative += 1;
            budget.spend(12);
            if choice.take(*alternative - 1, literals, alphabet.len, &mut bounds) {
                break;
            }
            depth -= 1;
        }
    }
}

/// Whether [`impose`], [`mend`] and [`break_term`] know the term.
const fn has_constraints(literal: &Literal<'_>) -> bool {
    match literal.test {
        Test::Count { .. } | Test::Compare { .. } | Test::Injective => true,
        Test::Surjective(all) => literal.x.0.count_ones() <= all,
        Test::At(_) | Test::Last | Test::Same(..) | Test::Related(_) | machine_only!() => false,
    }
}

/// Adds the constraints of a literal that leaves no choice, and says whether it was one.
const fn impose(bounds: &mut Bounds, literal: &Literal<'_>) -> bool {
    let Literal { x, y, .. } = *literal;
    match (literal.test, literal.holds) {
        _ if !has_constraints(literal) => return false,
        (Test::Count { min, max }, true) => bounds.add_count(x, min, max),
        (Test::Compare { order, present }, true) => {
            if present {
                bounds.add_count(x, 1, UNBOUNDED);
                bounds.add_count(y, 1, UNBOUNDED);
            }
            add_gap(bounds, x, y, matches!(order, Order::Less) as u32);
            if let Order::Equal = order {
                add_gap(bounds, y, x, 0);
            }
        }
        (Test::Surjective(all), true) => {
            if x.0.count_ones() < all {
                bounds.add_count(Mask::NONE, 1, UNBOUNDED);
            }
            let Mask(mut rest) = x;
            while rest != 0 {
                bounds.add(Within(Mask(rest).first(), 1, UNBOUNDED));
                rest &= rest - 1;
            }
        }
        (Test::Injective, true) => {
            bounds.are_distinct = true;
            return false;
        }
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
        ) => return false,
    }
    true
}

/// The count of `lesser` plus `gap` is at most that of `greater`. Each is one letter, or none with count 0.
const fn add_gap(bounds: &mut Bounds, lesser: Mask, greater: Mask, gap: u32) {
    match (lesser, greater) {
        (Mask(0), _) => bounds.add_count(greater, gap, UNBOUNDED),
        (_, Mask(0)) => bounds.add_count(lesser, gap, 0),
        _ => bounds.add(Gap(lesser.first(), greater.first(), gap)),
    }
}

const fn least_group(bounds: &Bounds, letters: u32, group: &mut Word) {
    group.len = 0;
    let mut letter = 0;
    while letter < letters {
        if let times @ 1.. = bounds.low[letter as usize] {
            group.runs[group.len] = Repeat { letter: Letter(letter), times };
            group.len += 1;
        }
        letter += 1;
    }
}

/// How to mend the first literal that `group` breaks.
const fn mend(
    literals: &[Literal<'_>],
    group: &Word,
    alphabet: &Alphabet<'_>,
    budget: &mut Budget,
) -> Option<Choice> {
    let (mut rest, mut index) = (literals, 0);
    while let [literal, tail @ ..] = rest {
        budget.spend(1);
        if !literal.holds || !has_constraints(literal) {
            if !literal.is_met_by(group, alphabet, budget) {
                return Some(Choice::Break(index));
            }
        } else if let Test::Injective = literal.test {
            let mut run = 1;
            while run < group.len {
                budget.spend(2 + run);
                if let Some(earlier) = group.earlier_with_count_of(run) {
                    return Some(Choice::Differ(earlier, group.runs[run].letter));
                }
                run += 1;
            }
        }
        (rest, index) = (tail, index + 1);
    }
    None
}

impl Choice {
    /// Adds the constraints of one alternative. False once there are no more.
    const fn take(
        self,
        alternative: u32,
        literals: &[Literal<'_>],
        letters: u32,
        bounds: &mut Bounds,
    ) -> bool {
        let constraint = match (self, alternative) {
            (Self::Grow { letter, low, by }, 0) => Within(letter, low + by, UNBOUNDED),
            (Self::Grow { letter, low, by: 1 }, 1) => Within(letter, low, low),
            (Self::Grow { letter, low, by }, 1) => Within(letter, low + by / 2, low + by - 1),
            (Self::Grow { letter, low, by: by @ 2.. }, 2) => Within(letter, low, low + by / 2 - 1),
            (Self::Differ(a, b), 0) => Gap(a, b, 1),
            (Self::Differ(a, b), 1) => Gap(b, a, 1),
            (Self::Break(index), _) => return break_term(&literals[index], alternative, letters, bounds),
            _ => return false,
        };
        bounds.add(constraint);
        true
    }
}

const fn break_term(literal: &Literal<'_>, mut alternative: u32, letters: u32, bounds: &mut Bounds) -> bool {
    let Literal { x, y, .. } = *literal;
    match (literal.test, alternative) {
        _ if !has_constraints(literal) => return false,
        (Test::Count { min: min @ 1.., .. }, 0) => bounds.add_count(x, 0, min - 1),
        (Test::Count { min: 1.., max }, 1) if max != UNBOUNDED => bounds.add_count(x, max + 1, UNBOUNDED),
        (Test::Compare { order, present }, _) => match (order, alternative + if present { 0 } else { 2 }) {
            (_, 0) => bounds.add_count(x, 0, 0),
            (_, 1) => bounds.add_count(y, 0, 0),
            (Order::Less, 2) => add_gap(bounds, y, x, 0),
            (_, 2) => add_gap(bounds, y, x, 1),
            (Order::Equal, 3) => add_gap(bounds, x, y, 1),
            _ => return false,
        },
        (Test::Surjective(_), _) => {
            let Mask(mut rest) = x;
            while alternative > 0 && rest != 0 {
                (rest, alternative) = (rest & (rest - 1), alternative - 1);
            }
            if rest == 0 {
                return false;
            }
            bounds.add(Within(Mask(rest).first(), 0, 0));
        }
        (Test::Injective, _) => {
            // Alternatives number the pairs of letters.
            let mut second = 1;
            while alternative >= second {
                (alternative, second) = (alternative - second, second + 1);
            }
            if second >= letters {
                return false;
            }
            let (first, second) = (Letter(alternative), Letter(second));
            bounds.add(Within(second, 1, UNBOUNDED));
            bounds.add(Gap(first, second, 0));
            bounds.add(Gap(second, first, 0));
        }
        (
            Test::At(_)
            | Test::Last
            | Test::Same(..)
            | Test::Count { .. }
            | Test::Related(_)
            | machine_only!(),
            _,
        ) => return false,
    }
    true
}
