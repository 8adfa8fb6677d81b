//! Why a model could not be read.

use core::fmt;
use std::format;
use std::string::{String, ToString};

use crate::arena::BuildError;

pub(super) type Result<T> = core::result::Result<T, DeclareError>;

/// The most characters of the model that a message repeats in one place.
const QUOTED: usize = 80;

/// A DECLARE model that was refused, with the line and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeclareError {
    kind: DeclareErrorKind,
    line: Option<usize>,
    message: String,
}

/// What is wrong with a DECLARE model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DeclareErrorKind {
    /// The bytes are neither UTF-8 nor UTF-16.
    Encoding,
    /// A line is not an activity, an attribute or a well-formed rule.
    Syntax,
    /// A rule's template is not known.
    UnknownTemplate,
    /// A rule has a data or time condition.
    Condition,
    /// The model names no activity.
    NoActivity,
    /// The model, a name or a number is too large.
    Limit,
}

impl DeclareError {
    pub(super) fn new(kind: DeclareErrorKind, message: impl Into<String>) -> Self {
        Self { kind, line: None, message: message.into() }
    }

    pub(super) fn syntax(message: impl Into<String>) -> Self {
        Self::new(DeclareErrorKind::Syntax, message)
    }

    pub(super) fn limit(subject: &str, found: usize, unit: &str, limit: usize) -> Self {
        let message = format!("{subject} has {found} {unit}, but the limit is {limit}; make it smaller");
        Self::new(DeclareErrorKind::Limit, message)
    }

    pub(super) fn at(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    /// What is wrong.
    #[must_use]
    pub fn kind(&self) -> DeclareErrorKind {
        self.kind
    }

    /// The number of the line, from 1. `None` if the fault is in the model as a whole.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

/// The reader checks all else itself, in order to name the line.
impl From<BuildError> for DeclareError {
    fn from(error: BuildError) -> Self {
        Self::new(DeclareErrorKind::Limit, error.to_string())
    }
}

impl fmt::Display for DeclareError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl core::error::Error for DeclareError {}

/// The start of `text` in backticks, with nothing in it that a terminal would act on.
pub(super) fn quoted(text: &str) -> String {
    let mut shown = String::from("`");
    let mut rest = text.chars();
    for character in rest.by_ref().take(QUOTED) {
        if character.is_control() { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    shown + if rest.next().is_some() { "…`" } else { "`" }
}
