//! Why an arena refused a space.

use core::fmt;
use std::format;
use std::string::String;

use crate::expansion::message::Report;
use crate::model::limits::{MAX_DEPTH, MAX_NUMBER};

pub(super) type Result<T> = core::result::Result<T, BuildError>;

/// A space that an [`Arena`](crate::Arena) refused. It reads as the compile error of the same space in a macro.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BuildError {
    message: String,
}

impl BuildError {
    /// Labels and the texts of rules may come from outside, so nothing in them is left for a terminal to act on.
    pub(super) fn new(text: impl AsRef<str>) -> Self {
        let mut message = String::new();
        for character in text.as_ref().chars() {
            match character.is_control() && character != '\n' {
                true => message.extend(character.escape_default()),
                false => message.push(character),
            }
        }
        Self { message }
    }

    pub(super) fn too_deep(what: &str) -> Self {
        Self::new(format!(
            "this makes {} levels of nesting in a {what}, but the limit is {MAX_DEPTH}; flatten some of the levels",
            MAX_DEPTH + 1
        ))
    }

    /// Fails if a builder has refused.
    pub(super) fn check(report: &Report<'_>) -> Result<()> {
        report.refusal().map_or(Ok(()), |message| Err(Self::new(message)))
    }
}

/// `number`, if it is within the limit.
pub(super) fn checked(number: usize) -> Result<u32> {
    match number {
        ..=MAX_NUMBER => Ok(number as u32),
        _ => Err(BuildError::new(format!(
            "this number is {number}, but the limit is {MAX_NUMBER}; use a smaller one"
        ))),
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for BuildError {}
