//! A step that did not run, and why.

use core::fmt;
use std::string::String;
use std::vec::Vec;

use super::failure::{Path, Place};
use crate::model::notation::Printable;

/// Why a step did not run. Of several reasons, it has the one that is first here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SkipReason<Text = &'static str> {
    /// It waits, directly or not, for the step with this label, which failed or panicked.
    Failure(Text),
    /// The condition of the operand with this label was false. The step is that operand, lies in it or waits
    /// for it.
    Condition(Text),
    /// A failure or a panic elsewhere had stopped the run.
    Stopped,
}

impl<Text: AsRef<str>> fmt::Display for SkipReason<Text> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failure(label) => write!(f, "{} failed", Printable(label.as_ref())),
            Self::Condition(label) => write!(f, "the condition of {} was false", Printable(label.as_ref())),
            Self::Stopped => f.write_str("the run had stopped"),
        }
    }
}

/// A step that a failed run left out. `Display` writes `SHIP (position 3) was skipped: TEST failed`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped<Text: AsRef<str> = &'static str> {
    pub(super) path: Vec<Place<Text>>,
    pub(super) reason: SkipReason<Text>,
}

impl<Text: AsRef<str>> Skipped<Text> {
    /// The step's label, also after [`into_owned`](crate::RunError::into_owned).
    #[must_use]
    pub fn label(&self) -> &str {
        self.path.last().map_or("", Place::label)
    }

    /// The elements that lead to the step, from the top of the plan. The last is the step itself.
    #[must_use]
    pub fn path(&self) -> &[Place<Text>] {
        &self.path
    }

    /// Why it did not run.
    #[must_use]
    pub fn reason(&self) -> &SkipReason<Text> {
        &self.reason
    }
}

impl<'s> Skipped<&'s str> {
    /// The step's label.
    #[must_use]
    pub fn name(&self) -> &'s str {
        self.path.last().map_or("", Place::name)
    }

    pub(super) fn into_owned(self) -> Skipped<String> {
        let reason = match self.reason {
            SkipReason::Failure(label) => SkipReason::Failure(label.into()),
            SkipReason::Condition(label) => SkipReason::Condition(label.into()),
            SkipReason::Stopped => SkipReason::Stopped,
        };
        Skipped { path: self.path.into_iter().map(Place::into_owned).collect(), reason }
    }
}

impl<Text: AsRef<str>> fmt::Display for Skipped<Text> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} was skipped: {}", Path(&self.path), self.reason)
    }
}

/// All that one run skipped.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Skips<Text: AsRef<str>> {
    /// In the order of the plan.
    pub listed: Vec<Skipped<Text>>,
    /// Those that the list had no room for. It saturates.
    pub unlisted: u64,
}

impl<Text: AsRef<str>> Skips<Text> {
    pub(super) const NONE: Self = Self { listed: Vec::new(), unlisted: 0 };
}
