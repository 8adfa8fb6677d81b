//! Reads DECLARE models in the `.decl` format.
//!
//! The first pass sorts the lines and gathers the declared activities, since a rule may come before them.
//! The second resolves each rule's names and turns its template into a formula.

mod activities;
mod error;
mod line;
mod template;

use std::format;
use std::string::String;
use std::vec::Vec;

use self::activities::Activities;
pub use self::error::{DeclareError, DeclareErrorKind};
use self::error::{Result, quoted};
use self::line::{Line, lines};
use crate::arena::{Arena, MAX_RULES};
use crate::encoding::decode_sparing;
use crate::model::space::Sequential;

const MAX_BYTES: usize = 64 << 20;

/// A rule with a data or time condition, which [`Arena::declare_without_conditions`] left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LeftOutRule {
    line: usize,
    text: String,
}

impl LeftOutRule {
    /// The number of its line, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The rule as it was written.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl Arena {
    /// The traces that obey a DECLARE model in the `.decl` format.
    ///
    /// `model` is text, or the bytes of a file in UTF-8 or UTF-16. Each activity is a primitive, and each line
    /// is one rule, quoted as written. The space may have no member.
    ///
    /// ```
    /// let arena = meronomic::Arena::new();
    /// let model = arena.declare("Init[order] | |\nResponse[order, pay] | | |")?;
    ///
    /// assert!(model.parse("[order, pay]").is_ok());
    /// assert!(model.parse("[order]").unwrap_err().to_string().contains("Response[order, pay]"));
    /// # Ok::<(), meronomic::DeclareError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At the first line that cannot be read or that has a data or time condition, or if a limit is passed.
    pub fn declare(&self, model: impl AsRef<[u8]>) -> Result<Sequential<'_>> {
        self.read_model(model.as_ref(), None)
    }

    /// Like [`declare`](Self::declare), but leaves out each rule that has a condition, and lists it.
    ///
    /// # Errors
    ///
    /// At the first line that cannot be read, or if a limit is passed.
    pub fn declare_without_conditions(
        &self,
        model: impl AsRef<[u8]>,
    ) -> Result<(Sequential<'_>, Vec<LeftOutRule>)> {
        let mut left_out = Vec::new();
        Ok((self.read_model(model.as_ref(), Some(&mut left_out))?, left_out))
    }

    fn read_model(
        &self,
        bytes: &[u8],
        mut left_out: Option<&mut Vec<LeftOutRule>>,
    ) -> Result<Sequential<'_>> {
        if bytes.len() > MAX_BYTES {
            return Err(DeclareError::limit("the model", bytes.len(), "bytes", MAX_BYTES));
        }
        let text = decode_sparing(bytes, line::first_in_a_read_line).map_err(|fault| {
            DeclareError::new(DeclareErrorKind::Encoding, fault.message).at(lines(&fault.text_so_far).count())
        })?;
        let mut activities = Activities::new(self);
        // The second pass meets an error here again, unless an earlier line has one too.
        _ = lines(&text)
            .filter_map(|(_, text)| line::activity(text))
            .try_for_each(|name| activities.declare(name));
        let (mut rules, mut seen) = (Vec::new(), 0);
        for (number, text) in lines(&text) {
            let at_line = |error: DeclareError| error.at(number);
            let rule = match Line::read(text).map_err(at_line)? {
                Line::Skipped => continue,
                Line::Activity(name) => {
                    activities.declare(name).map_err(at_line)?;
                    continue;
                }
                Line::Rule(rule) => rule,
            };
            seen += 1;
            if seen > MAX_RULES {
                return Err(at_line(DeclareError::limit("the model", seen, "or more rules", MAX_RULES)));
            }
            let formula = rule.template.formula(rule.arguments, &mut activities).map_err(at_line)?;
            match (rule.condition, &mut left_out) {
                (None, _) => rules.push(formula.text(text)),
                (Some(_), Some(left_out)) => left_out.push(LeftOutRule { line: number, text: text.into() }),
                (Some(condition), None) => {
                    let message = format!(
                        "this rule has the condition {}, but only the order of activities can be checked; \
                         remove the condition, or leave such rules out with `declare_without_conditions`",
                        quoted(condition)
                    );
                    return Err(at_line(DeclareError::new(DeclareErrorKind::Condition, message)));
                }
            }
        }
        Ok(self.reduce_allow_empty(activities.into_space()?, rules)?)
    }
}
