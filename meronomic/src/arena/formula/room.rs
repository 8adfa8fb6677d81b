//! Measures formulas, before they are written.

use std::format;

use super::{Formula, Measure, Operands, Term, Tree};
use crate::arena::error::{BuildError, Result};
use crate::expansion::projected_len;

pub(crate) const MAX_RULES: usize = 100_000;
const MAX_TERMS: usize = 1_000_000;

/// Upper bounds on the storage that some rules need.
#[derive(Default)]
pub(in crate::arena) struct Room {
    terms: usize,
    pub rules: usize,
    pub nodes: usize,
    pub sets: usize,
    pub arguments: usize,
}

impl Room {
    /// For rules that are each one term, and take no arguments.
    pub(in crate::arena) fn for_terms(rules: usize) -> Self {
        Self { terms: rules, rules, nodes: rules, sets: 0, arguments: 0 }
    }

    pub(in crate::arena) fn for_rules(rules: &[Formula<'_>]) -> Result<Self> {
        let mut room = Self { rules: rules.len(), ..Self::default() };
        rules.iter().try_for_each(|rule| room.formula(rule))?;
        for (found, limit, unit) in [(room.rules, MAX_RULES, "rules"), (room.terms, MAX_TERMS, "terms")] {
            if found > limit {
                return Err(BuildError::new(format!(
                    "this formula has {found} {unit}, but the limit is {limit}; split it over several reductions"
                )));
            }
        }
        Ok(room)
    }

    fn formula(&mut self, formula: &Formula<'_>) -> Result<()> {
        let (connectives, parts) = match &formula.tree {
            Tree::Term(term) => {
                self.term(term);
                return Ok(());
            }
            Tree::Not(inner) => (1, core::slice::from_ref(&**inner)),
            Tree::Chain(_, parts) => (parts.len() - 1, &parts[..]),
            Tree::Implies(both) => (2, &both[..]),
            Tree::TooDeep => return Err(BuildError::too_deep("formula")),
        };
        self.nodes += connectives;
        parts.iter().try_for_each(|part| self.formula(part))
    }

    fn term(&mut self, term: &Term<'_>) {
        self.terms += 1;
        self.nodes += 1;
        match term {
            Term::At(_, x) | Term::Last(x) | Term::Contains(x) => self.set(x),
            Term::Related { x, y, .. } => [x, y].into_iter().for_each(|set| self.set(set)),
            Term::Compare(left, _, right) => {
                for side in [left, right] {
                    if let Measure::Count(x) | Measure::Instances(x) = side {
                        self.set(x);
                    }
                }
            }
            // Past the limit, measuring would only take time.
            Term::Follows(_) if self.terms > MAX_TERMS => {}
            Term::Follows(policy) => {
                let nodes = projected_len(policy.shape);
                self.nodes += nodes;
                self.terms += nodes / 2;
            }
            Term::Same(..) | Term::Injective | Term::Surjective | Term::Total => {}
            Term::Member(_) | Term::Matches(..) => {}
        }
    }

    fn set(&mut self, Operands(operands): &Operands<'_>) {
        let lists = usize::from(operands.len() > 1);
        self.sets += lists;
        self.arguments += operands.len() + lists;
    }
}
