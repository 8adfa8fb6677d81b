//! Why plan text was refused, and where.

use core::fmt;
use core::marker::PhantomData;
use std::boxed::Box;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::characters::{BYTE_ORDER_MARK, Shown, is_line_break};
use crate::model::limits::LimitError;
use crate::model::notation::Printable;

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
    /// The text is not plan notation, or a body lacks a label that it needs.
    Syntax,
    /// No operand that may stand here has this label.
    UnknownLabel,
    /// A label, or a body without one, can be read in more than one way.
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
///
/// It borrows the text of each `Rule` from the space. For an error that outlives an [`Arena`](crate::Arena),
/// see [`into_owned`](Self::into_owned).
#[derive(Clone, PartialEq, Eq)]
pub struct PlanError<'s, Rule = &'s str> {
    cause: Box<Cause<Rule>>,
    space: PhantomData<&'s ()>,
    item: Option<usize>,
    /// `None` where the fault lies with the input as a whole.
    place: Option<Place>,
}

/// A [`PlanError`] that borrows nothing from its space. `?` makes one, as [`PlanError::into_owned`] does.
pub type OwnedPlanError = PlanError<'static, String>;

#[derive(Clone, PartialEq, Eq)]
struct Cause<Rule> {
    kind: PlanErrorKind,
    message: String,
    suggestion: Option<String>,
    broken_rules: Vec<Rule>,
    /// The index of the one that the place and the message are about.
    blamed: usize,
}

#[derive(Clone, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
}

impl PlanError<'_> {
    /// The same error with its own copy of the rules, so that it can leave the function that owns an arena.
    ///
    /// ```
    /// use meronomic::{Arena, borrowed::PlanError};
    ///
    /// fn count_steps(labels: [&str; 2], text: &str) -> Result<usize, Box<dyn std::error::Error>> {
    ///     let arena = Arena::new();
    ///     let space = arena.seq(labels.map(|label| arena.primitive(label, ())))?;
    ///     Ok(space.parse(text).map_err(PlanError::into_owned)?.steps().count())
    /// }
    ///
    /// assert_eq!(count_steps(["up", "down"], "[up, up, down]").unwrap(), 3);
    /// assert!(count_steps(["up", "down"], "[left]").is_err());
    /// ```
    #[must_use]
    pub fn into_owned(self) -> OwnedPlanError {
        let Cause { kind, message, suggestion, broken_rules, blamed } = *self.cause;
        let broken_rules = broken_rules.into_iter().map(String::from).collect();
        let cause = Box::new(Cause { kind, message, suggestion, broken_rules, blamed });
        PlanError { cause, space: PhantomData, item: self.item, place: self.place }
    }
}

impl<'s> From<PlanError<'s>> for OwnedPlanError {
    fn from(error: PlanError<'s>) -> Self {
        error.into_owned()
    }
}

impl<Rule> PlanError<'_, Rule> {
    /// What is wrong.
    #[must_use]
    pub fn kind(&self) -> PlanErrorKind {
        self.cause.kind
    }

    /// The line of the fault, from 1. For a broken rule, that is the line of the element that breaks it,
    /// or of the closing bracket if a step is missing.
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
    pub fn broken_rules(&self) -> &[Rule] {
        &self.cause.broken_rules
    }

    /// The label nearest to an unknown one, if any is near enough for a typo.
    #[must_use]
    pub fn suggestion(&self) -> Option<&str> {
        self.cause.suggestion.as_deref()
    }
}

impl<Rule: AsRef<str>> fmt::Display for PlanError<'_, Rule> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(index) = self.item {
            write!(f, "item {} of the list, ", index + 1)?;
        }
        if let Some(place) = &self.place {
            write!(f, "line {}, column {}: ", place.line, place.column)?;
        }
        f.write_str(&self.cause.message)?;
        let (earlier, from_blamed) = self.broken_rules().split_at(self.cause.blamed);
        let blamed_first = from_blamed.iter().take(1).chain(earlier).chain(from_blamed.iter().skip(1));
        for rule in blamed_first.take(QUOTED_RULES) {
            write!(f, "\n    {}", Printable(rule.as_ref()))?;
        }
        if let more @ 1.. = self.broken_rules().len().saturating_sub(QUOTED_RULES) {
            write!(f, "\n    and {more} more")?;
        }
        self.place.as_ref().map_or(Ok(()), |place| f.write_str(&place.excerpt))
    }
}

/// Includes the text of `Display`, since this is what `unwrap` and `main` print.
impl<Rule: AsRef<str>> fmt::Debug for PlanError<'_, Rule> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PlanError({:?}): {self}", self.kind())
    }
}

impl<Rule: AsRef<str>> core::error::Error for PlanError<'_, Rule> {}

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
    cause: Box<Cause<&'s str>>,
}

impl<'s> Fault<'s> {
    pub(super) fn new(at: usize, kind: PlanErrorKind, message: impl Into<String>) -> Self {
        let cause =
            Cause { kind, message: message.into(), suggestion: None, broken_rules: Vec::new(), blamed: 0 };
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

    pub(super) fn breaking(mut self, rules: Vec<&'s str>, blamed: Option<&str>) -> Self {
        self.cause.blamed = rules.iter().position(|&rule| Some(rule) == blamed).unwrap_or(0);
        self.cause.broken_rules = rules;
        self
    }

    pub(super) fn in_text(self, text: &str) -> PlanError<'s> {
        self.in_item(None, text)
    }

    pub(super) fn in_item(self, item: Option<usize>, text: &str) -> PlanError<'s> {
        PlanError { item, place: Some(Place::of(self.at, text)), ..self.in_whole() }
    }

    pub(super) fn in_whole(self) -> PlanError<'s> {
        PlanError { cause: self.cause, space: PhantomData, item: None, place: None }
    }
}
