//! Why a monitor refused a step.

use core::fmt;
use std::boxed::Box;
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

use super::blame::blame;
use super::cache::{Row, Whereabouts};
use super::engine::Engine;
use super::tracker::Moment;
use crate::explore::error::ExploreError;
use crate::explore::meter::Meter;
use crate::model::operand::Operand;

/// A message quotes this many characters of an unknown label.
const LONGEST_QUOTED: usize = 80;

#[derive(Clone)]
pub(super) enum Cause {
    NotAnOperand,
    UnknownLabel(Box<str>),
    /// No member has this operand after the sequence at `row`, which is `outside` if the row is.
    DeadEnd {
        row: Row,
        outside: Option<Box<Whereabouts>>,
        operand: usize,
    },
    Undecided(ExploreError),
}

/// A step that a [`Monitor`](crate::Monitor) did not take. `Display` names the rules in its way.
#[derive(Clone)]
pub struct Refusal<'s> {
    pub(super) engine: Arc<Engine<'s>>,
    pub(super) step: Operand<'s>,
    pub(super) cause: Cause,
}

impl<'s> Refusal<'s> {
    /// The step that was refused. For a label that no operand has, it is the empty space.
    #[must_use]
    pub fn step(&self) -> Operand<'s> {
        self.step
    }

    /// The rules that no sequence can meet after this step, as they were written.
    ///
    /// If one rule is enough, it is the first such rule. Otherwise they rule the step out together, and
    /// each is needed for that. There are none for a step that is no operand of the space, or of the parts
    /// of a union that the sequence so far fits.
    ///
    /// They are worked out on each call, by about one search for each rule, so that refusing stays cheap.
    /// If that reaches a limit, some of them may not be needed.
    #[must_use]
    pub fn rules(&self) -> Vec<&'s str> {
        let Cause::DeadEnd { row, outside, operand } = &self.cause else { return Vec::new() };
        let Engine { tracker, memory_limit, .. } = &*self.engine;
        let before = self.engine.record(*row, outside.as_deref());
        let mut record = before.clone();
        tracker.step(&mut record, *operand);
        let moment = Moment { tracker, record: &record, step: Some((&before, *operand)) };
        blame(&moment, &mut Meter::new(*memory_limit)).iter().map(|rule| rule.text).collect()
    }

    /// The limit that was reached, if the step was refused only because it could not be checked.
    #[must_use]
    pub fn undecided(&self) -> Option<ExploreError> {
        if let Cause::Undecided(error) = self.cause { Some(error) } else { None }
    }

    /// The same refusal, without the borrow of its space. That lets `?` return one from an
    /// [`Arena`](crate::Arena)'s space. It works out the [`rules`](Self::rules).
    #[must_use]
    pub fn into_owned(self) -> OwnedRefusal {
        let (rules, mut message) = (self.rules(), String::new());
        _ = self.describe(&rules, &mut message);
        let step = if let Cause::UnknownLabel(label) = &self.cause {
            label.to_string()
        } else {
            self.step.to_string()
        };
        OwnedRefusal {
            step,
            rules: rules.into_iter().map(String::from).collect(),
            undecided: self.undecided(),
            message,
        }
    }

    fn describe(&self, rules: &[&str], f: &mut impl fmt::Write) -> fmt::Result {
        let step = self.step;
        match (&self.cause, rules) {
            (Cause::UnknownLabel(label), _) => {
                let end = label.char_indices().nth(LONGEST_QUOTED).map_or(label.len(), |(end, _)| end);
                let more = if end < label.len() { "…" } else { "" };
                write!(f, "no operand of this space's sequences has the label {:?}{more}", &label[..end])?;
                self.engine.labels.find_like(label).map_or(Ok(()), |like| {
                    write!(f, "; did you mean `{}`?", self.engine.tracker.alphabet.operands[like])
                })
            }
            // Outside its parent, a composite has no name but its operator.
            (Cause::NotAnOperand, _) if step.name() == step.shape.operator.name() => {
                write!(f, "`{:?}` is not an operand of this space's sequences", step.shape.unreduced())
            }
            (Cause::NotAnOperand, _) => write!(f, "`{step}` is not an operand of this space's sequences"),
            (Cause::Undecided(error), _) => write!(f, "cannot tell whether `{step}` may come next: {error}"),
            (_, []) => {
                write!(f, "`{step}` cannot come next: no sequence of this space has all of these steps")
            }
            (_, [rule]) => write!(f, "`{step}` cannot come next: it would break `{rule}`"),
            (_, [rules @ .., last]) => {
                write!(
                    f,
                    "`{step}` cannot come next: it would leave no way to meet `{}` and `{last}`",
                    rules.join("`, `")
                )
            }
        }
    }
}

impl fmt::Display for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(&self.rules(), f)
    }
}

impl fmt::Debug for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Refusal").field(&format_args!("{self}")).finish()
    }
}

impl core::error::Error for Refusal<'_> {}

/// A [`Refusal`] that borrows nothing, from [`Refusal::into_owned`]. `Display` gives the same words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnedRefusal {
    step: String,
    rules: Vec<String>,
    undecided: Option<ExploreError>,
    message: String,
}

impl OwnedRefusal {
    /// The label of the step that was refused.
    #[must_use]
    pub fn step(&self) -> &str {
        &self.step
    }

    /// See [`Refusal::rules`].
    #[must_use]
    pub fn rules(&self) -> &[String] {
        &self.rules
    }

    /// See [`Refusal::undecided`].
    #[must_use]
    pub fn undecided(&self) -> Option<ExploreError> {
        self.undecided
    }
}

impl From<Refusal<'_>> for OwnedRefusal {
    fn from(refusal: Refusal<'_>) -> Self {
        refusal.into_owned()
    }
}

impl fmt::Display for OwnedRefusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for OwnedRefusal {}
