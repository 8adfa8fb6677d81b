//! Why plan text was refused, and where.

use core::fmt;
use std::boxed::Box;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::characters::{BYTE_ORDER_MARK, Shown, is_line_break};
use crate::model::limits::LimitError;

/// The most broken rules that `Display` quotes.
const QUOTED_RULES: usize = 12;
/// The most characters that an excerpt shows before the fault.
const LEAD_IN: usize = 40;

/// What is wrong with a plan's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanErrorKind {
    /// The bytes are neither UTF-8 nor UTF-16.
    Encoding,
    /// The text is not plan notation.
    Syntax,
    /// No operand that may stand here has this label.
    UnknownLabel,
    /// The label can be read in more than one way.
    AmbiguousLabel,
    /// An operand stands twice in one parallel group.
    RepeatedOperand,
    /// A body has the wrong brackets for its space, or follows a primitive.
    WrongForm,
    /// A body is left out, and the space does not settle it.
    MissingBody,
    /// The plan, or a body in it, is not a member of its space. See [`PlanError::broken_rules`].
    NotAMember,
    /// The text or the plan is too large.
    Limit(LimitError),
}

/// Plan text that was refused, with the place and the cause.
///
/// `Display` is meant for the person who wrote the text. It gives the place, the fix and an excerpt, on
/// several lines, with control characters escaped.
///
/// ```
/// use meronomic::{PlanErrorKind, primitives, space};
///
/// primitives! { FETCH, BUILD; }
/// let error = space!(seq(FETCH, BUILD)).parse("[FETCH,\n BIULD]").unwrap_err();
///
/// assert_eq!(error.kind(), PlanErrorKind::UnknownLabel);
/// assert_eq!((error.line(), error.column()), (2, 2));
/// assert_eq!(error.suggestion(), Some("BUILD"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct PlanError<'s> {
    cause: Box<Cause<'s>>,
    item: Option<usize>,
    /// `None` where the fault lies with the input as a whole.
    place: Option<Place>,
}

#[derive(Clone, PartialEq, Eq)]
struct Cause<'s> {
    kind: PlanErrorKind,
    message: String,
    suggestion: Option<String>,
    broken_rules: Vec<&'s str>,
}

#[derive(Clone, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
}

impl<'s> PlanError<'s> {
    /// What is wrong.
    #[must_use]
    pub fn kind(&self) -> PlanErrorKind {
        self.cause.kind
    }

    /// The line of the fault, from 1. For a broken rule, that is where the offending body opens.
    #[must_use]
    pub fn line(&self) -> usize {
        self.place.as_ref().map_or(1, |place| place.line)
    }

    /// The column of the fault in characters, from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.place.as_ref().map_or(1, |place| place.column)
    }

    /// For a plan written as a list of strings, the index of the item at fault, from 0.
    ///
    /// The line and column then count within that item. `Display` counts items from 1.
    #[cfg(feature = "serde")]
    #[must_use]
    pub fn item(&self) -> Option<usize> {
        self.item
    }

    /// The rules that the offending body breaks, as they are written in `reduce!` and in that order.
    ///
    /// Empty for every kind but [`PlanErrorKind::NotAMember`], and for a body that fits no part of a union.
    #[must_use]
    pub fn broken_rules(&self) -> &[&'s str] {
        &self.cause.broken_rules
    }

    /// The label nearest to an unknown one, if any is near enough for a typo.
    #[must_use]
    pub fn suggestion(&self) -> Option<&str> {
        self.cause.suggestion.as_deref()
    }
}

impl fmt::Display for PlanError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(index) = self.item {
            write!(f, "item {} of the list, ", index + 1)?;
        }
        if let Some(place) = &self.place {
            write!(f, "line {}, column {}: ", place.line, place.column)?;
        }
        f.write_str(&self.cause.message)?;
        for rule in self.broken_rules().iter().take(QUOTED_RULES) {
            write!(f, "\n    {rule}")?;
        }
        if let more @ 1.. = self.broken_rules().len().saturating_sub(QUOTED_RULES) {
            write!(f, "\n    and {more} more")?;
        }
        self.place.as_ref().map_or(Ok(()), |place| f.write_str(&place.excerpt))
    }
}

/// Includes the text of `Display`, since this is what `unwrap` and `main` print.
impl fmt::Debug for PlanError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PlanError({:?}): {self}", self.kind())
    }
}

impl core::error::Error for PlanError<'_> {}

impl Place {
    fn of(at: usize, text: &str) -> Self {
        let (before, after) = text.split_at(at);
        let before = before.trim_start_matches(BYTE_ORDER_MARK);
        let breaks = before.matches(is_line_break).count() - before.matches("\r\n").count();
        let left = before.rsplit(is_line_break).next().unwrap_or_default();
        let right = after.split(is_line_break).next().unwrap_or_default();
        Self { line: breaks + 1, column: left.chars().count() + 1, excerpt: excerpt(left, right) }
    }
}

/// A line with a caret under the start of `right`.
fn excerpt(left: &str, right: &str) -> String {
    if left.is_empty() && right.is_empty() {
        return String::new();
    }
    // Only ASCII is sure to be one cell wide, so the lead-in stops at anything else.
    let narrow = left.bytes().rev().take(LEAD_IN).take_while(|byte| matches!(byte, b' '..=b'~' | b'\t'));
    let (dropped, lead_in) = left.split_at(left.len() - narrow.count());
    let cut = if dropped.is_empty() { "" } else { "…" };
    let indent = cut.chars().count() + lead_in.len();
    format!("\n  | {cut}{}{}\n  | {:indent$}^", Shown(lead_in), Shown(right), "")
}

/// An error at a byte offset. Lines are counted only once, when it becomes a [`PlanError`].
pub(super) struct Fault<'s> {
    at: usize,
    cause: Box<Cause<'s>>,
}

impl<'s> Fault<'s> {
    pub(super) fn new(at: usize, kind: PlanErrorKind, message: impl Into<String>) -> Self {
        let cause = Cause { kind, message: message.into(), suggestion: None, broken_rules: Vec::new() };
        Self { at, cause: Box::new(cause) }
    }

    pub(super) fn syntax(at: usize, message: impl Into<String>) -> Self {
        Self::new(at, PlanErrorKind::Syntax, message)
    }

    pub(super) fn limit(at: usize, error: LimitError) -> Self {
        Self::new(at, PlanErrorKind::Limit(error), error.to_string())
    }

    pub(super) fn suggesting(mut self, label: Option<String>) -> Self {
        self.cause.suggestion = label;
        self
    }

    pub(super) fn breaking(mut self, rules: Vec<&'s str>) -> Self {
        self.cause.broken_rules = rules;
        self
    }

    pub(super) fn in_text(self, text: &str) -> PlanError<'s> {
        PlanError { place: Some(Place::of(self.at, text)), ..self.in_whole() }
    }

    #[cfg(feature = "serde")]
    pub(super) fn in_item(self, index: usize, text: &str) -> PlanError<'s> {
        PlanError { item: Some(index), ..self.in_text(text) }
    }

    pub(super) fn in_whole(self) -> PlanError<'s> {
        PlanError { cause: self.cause, item: None, place: None }
    }
}
