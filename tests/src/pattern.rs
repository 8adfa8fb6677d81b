//! Patterns as plain trees, and a backtracking matcher that shares nothing with the crate's automata.

use std::collections::BTreeSet;
use std::fmt;

use rand::RngExt;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;

use crate::model::Model;

/// One variant for each way to write a part of `[…]`.
#[allow(missing_docs)]
#[derive(Clone)]
pub enum Pattern {
    Operand(Model),
    Any(Vec<Model>),
    /// With no operands, `_`.
    Except(Vec<Model>),
    Then(Vec<Pattern>),
    Either(Vec<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
}

impl Pattern {
    /// A `[…]` over `operands`, with brackets and choices at most `depth` deep inside it.
    pub fn random(rng: &mut StdRng, operands: &[Model], depth: usize) -> Self {
        Self::Then((0..rng.random_range(1..=3)).map(|_| Self::random_item(rng, operands, depth)).collect())
    }

    fn random_item(rng: &mut StdRng, operands: &[Model], depth: usize) -> Self {
        let len = rng.random_range(1..=2);
        let some: Vec<_> = operands.sample(rng, len).copied().collect();
        let item = match rng.random_range(if depth == 0 { 4..12 } else { 0..12 }) {
            0 | 1 => Self::random(rng, operands, depth - 1),
            2 | 3 => Self::Either((0..=len).map(|_| Self::random_item(rng, operands, depth - 1)).collect()),
            4 => Self::Any(some),
            5 => Self::Except(some),
            6 | 7 => Self::Except(Vec::new()),
            _ => Self::Operand(some[0]),
        };
        let repeats = [
            (0, Some(1)),
            (0, None),
            (0, None),
            (1, None),
            (2, Some(2)),
            (1, Some(2)),
            (2, None),
            (0, Some(0)),
        ];
        match repeats.get(rng.random_range(0..2 * repeats.len())) {
            Some(&(min, max)) => Self::Repeat(Box::new(item), min, max),
            None => item,
        }
    }

    /// Whether it matches all of `items`.
    pub fn matches(&self, items: &[Model]) -> bool {
        self.ends(items, 0).contains(&items.len())
    }

    /// Where a match that starts at `start` can end.
    fn ends(&self, items: &[Model], start: usize) -> BTreeSet<usize> {
        let one = |fits: &dyn Fn(&Model) -> bool| {
            items.get(start).filter(|it| fits(it)).map(|_| start + 1).into_iter().collect()
        };
        let after = |starts: BTreeSet<usize>, part: &Self| -> BTreeSet<usize> {
            starts.into_iter().flat_map(|start| part.ends(items, start)).collect()
        };
        match self {
            Self::Operand(operand) => one(&|item| item == operand),
            Self::Any(operands) => one(&|item| operands.contains(item)),
            Self::Except(operands) => one(&|item| !operands.contains(item)),
            Self::Then(parts) => parts.iter().fold([start].into(), after),
            Self::Either(parts) => parts.iter().flat_map(|part| part.ends(items, start)).collect(),
            Self::Repeat(part, min, max) => {
                let mut reached = (0..*min).fold([start].into(), |starts, _| after(starts, part));
                for _ in *min..max.unwrap_or(min + items.len()) {
                    reached.extend(after(reached.clone(), part));
                }
                reached
            }
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels = |operands: &[Model]| operands.iter().map(|it| it.label).collect::<Vec<_>>().join(", ");
        let joined =
            |parts: &[Self], joint| parts.iter().map(Self::to_string).collect::<Vec<_>>().join(joint);
        match self {
            Self::Operand(operand) => f.write_str(operand.label),
            Self::Any(operands) => write!(f, "any({})", labels(operands)),
            Self::Except(operands) if operands.is_empty() => f.write_str("_"),
            Self::Except(operands) => write!(f, "!any({})", labels(operands)),
            Self::Then(parts) => write!(f, "[{}]", joined(parts, ", ")),
            Self::Either(parts) => write!(f, "({})", joined(parts, " | ")),
            Self::Repeat(part, min, Some(max)) => write!(f, "{part} * ({min}..={max})"),
            Self::Repeat(part, min, None) => write!(f, "{part} * ({min}..)"),
        }
    }
}
