//! `graph`.

use std::format;
use std::vec::Vec;

use super::compose::Fewest;
use super::error::{BuildError, Result};
use super::{Arena, Formula, Labelled};
use crate::model::shape::Operator;
use crate::model::space::Sequential;

impl Arena {
    /// The orders of `operands`, each once, that respect every arrow `(earlier, later)`.
    ///
    /// # Errors
    ///
    /// If the arrows form a cycle, or a limit is passed.
    pub fn graph<'s, A, T: Into<Labelled<'s, A>>>(
        &'s self,
        operands: impl IntoIterator<Item = T>,
        arrows: impl IntoIterator<Item = (T, T)>,
    ) -> Result<Sequential<'s, A>> {
        let operands = self.label_all(operands);
        if operands.is_empty() {
            return Err(BuildError::new("`graph` needs an operand"));
        }
        let base: Sequential<'s, A> = self.compose(Operator::Seq, &operands, Fewest::One)?;
        let mut rules: Vec<_> = base
            .operands()
            .map(|it| Formula::count(it).exactly(1).text(format!("{it} exactly once")))
            .collect();
        for (from, to) in arrows {
            let (from, to) = (from.into().operand, to.into().operand);
            rules.push(Formula::every(to).after(from).text(format!("{from} -> {to}")));
        }
        self.reduce(base, rules)
    }
}
