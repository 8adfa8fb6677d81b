//! Why an arena refused a space.

use core::fmt;
use std::string::String;

use crate::expansion::message::Report;

pub(super) type Result<T> = core::result::Result<T, BuildError>;

/// A space that an [`Arena`](crate::Arena) refused. It reads as the compile error of the same space in a macro.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BuildError {
    message: String,
}

impl BuildError {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into() }
    }

    /// Fails if a builder has refused.
    pub(super) fn check(report: &Report<'_>) -> Result<()> {
        report.refusal().map_or(Ok(()), |message| Err(Self::new(message)))
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for BuildError {}
