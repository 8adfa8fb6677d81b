//! One failed step, and where it stands in its plan.

use core::cmp::Ordering;
use core::fmt;
use std::string::String;
use std::vec::Vec;

use super::skip::{Skipped, Skips};
use crate::model::element::Tree;
use crate::model::form::Form;
use crate::model::id::Id;
use crate::model::label::Label;
use crate::model::notation::Printable;
use crate::model::steps::Instance;

/// A step that returned an error.
///
/// `Display` writes the path and then the error: `CHECKS (position 2) > TEST (instance 3 of 4) failed: …`.
/// It passes `{:#}` on to the error, indents any further lines and escapes other control characters.
///
/// ```
/// use meronomic::{Parallel, Plan, plan, primitives, space};
///
/// primitives! { FETCH, LINT, TEST; }
/// const CHECKS: Parallel = space!(par(LINT, TEST));
/// const CI: Plan = plan!(seq(FETCH, CHECKS), [FETCH, CHECKS {LINT, TEST * 4}]);
///
/// let error = CI.run(|step| if step.instance().index == 2 { Err("flaky") } else { Ok(()) }).unwrap_err();
/// let failure = &error.failures()[0];
/// assert_eq!((failure.name(), *failure.error()), ("TEST", "flaky"));
/// assert_eq!(failure.path()[0].position(), Some(2));
/// assert_eq!(failure.to_string(), "CHECKS (position 2) > TEST (instance 3 of 4) failed: flaky");
/// ```
#[derive(Clone)]
pub struct Failure<E, Text: AsRef<str> = &'static str> {
    path: Vec<Place<Text>>,
    error: E,
    /// Those of the whole run, in its first failure: `RunError::Steps` has no other place for them.
    pub(super) skips: Skips<Text>,
}

impl<'s, E> Failure<E, &'s str> {
    pub(super) fn new(path: Vec<Place<&'s str>>, error: E) -> Self {
        Self { path, error, skips: Skips::NONE }
    }

    /// The step's label.
    #[must_use]
    pub fn name(&self) -> &'s str {
        self.path.last().map_or("", Place::name)
    }

    /// What the step returned, by value.
    #[must_use]
    pub fn into_error(self) -> E {
        self.error
    }

    /// The same with copies of its labels, so that it can outlive a space built at run time.
    #[must_use]
    pub fn into_owned(self) -> Failure<E, String> {
        let Skips { listed, unlisted } = self.skips;
        Failure {
            path: self.path.into_iter().map(Place::into_owned).collect(),
            error: self.error,
            skips: Skips { listed: listed.into_iter().map(Skipped::into_owned).collect(), unlisted },
        }
    }
}

impl<E, Text: AsRef<str>> Failure<E, Text> {
    /// The step's label, also after [`into_owned`](Failure::into_owned).
    #[must_use]
    pub fn label(&self) -> &str {
        self.path.last().map_or("", Place::label)
    }

    /// The elements that lead to the step, from the top of the plan. The last is the step itself.
    #[must_use]
    pub fn path(&self) -> &[Place<Text>] {
        &self.path
    }

    /// What the step returned.
    #[must_use]
    pub fn error(&self) -> &E {
        &self.error
    }

    /// The path and the error, by value.
    #[must_use]
    pub fn into_parts(self) -> (Vec<Place<Text>>, E) {
        (self.path, self.error)
    }
}

impl<E: PartialEq, Text: AsRef<str> + PartialEq> PartialEq for Failure<E, Text> {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path && self.error == other.error
    }
}

impl<E: Eq, Text: AsRef<str> + Eq> Eq for Failure<E, Text> {}

impl<E: fmt::Debug, Text: AsRef<str>> fmt::Debug for Failure<E, Text> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Failure").field("path", &self.path).field("error", &self.error).finish()
    }
}

impl<E: fmt::Display, Text: AsRef<str>> fmt::Display for Failure<E, Text> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} failed: ", Path(&self.path))?;
        let message =
            if f.alternate() { std::format!("{:#}", self.error) } else { std::format!("{}", self.error) };
        for (number, line) in message.lines().enumerate() {
            write!(f, "{}{}", if number == 0 { "" } else { "\n    " }, Printable(line))?;
        }
        Ok(())
    }
}

impl<E: fmt::Debug + fmt::Display, Text: AsRef<str>> core::error::Error for Failure<E, Text> {}

/// Writes `CHECKS (position 2) > TEST`.
pub(super) struct Path<'p, Text>(pub &'p [Place<Text>]);

impl<Text: AsRef<str>> fmt::Display for Path<'_, Text> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut places = self.0.iter().enumerate();
        places.try_for_each(|(depth, place)| write!(f, "{}{place}", if depth == 0 { "" } else { " > " }))
    }
}

pub(super) fn plan_order(one: &[Place<&str>], other: &[Place<&str>]) -> Ordering {
    let key = |place: &Place<&str>| (place.index, place.instance.index);
    one.iter().map(key).cmp(other.iter().map(key))
}

/// One element on the path to a failed or skipped step.
///
/// `Display` counts from 1: `CHECKS (position 2)`, `TEST (instance 3 of 4)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place<Text = &'static str> {
    name: Text,
    copy: u16,
    id: Id,
    within: Form,
    index: usize,
    instance: Instance,
}

impl<'s> Place<&'s str> {
    pub(super) fn new(body: Tree<'_, 's>, index: usize, copy: u32) -> Self {
        let element = &body.elements[index];
        let instance = Instance::ONLY.nested(element, copy);
        let Label { name, copy, .. } = *element.operand.label;
        Self { name, copy, id: element.operand.shape.id, within: body.form, index, instance }
    }

    /// The element's label.
    #[must_use]
    pub const fn name(&self) -> &'s str {
        self.name
    }

    pub(super) fn into_owned(self) -> Place<String> {
        let Self { name, copy, id, within, index, instance } = self;
        Place { name: name.into(), copy, id, within, index, instance }
    }
}

impl<Text: AsRef<str>> Place<Text> {
    /// The element's label, also after [`into_owned`](Failure::into_owned).
    #[must_use]
    pub fn label(&self) -> &str {
        self.name.as_ref()
    }

    /// Its position in its sequence, from 1 as in formulas. `None` if it stands in no sequence.
    #[must_use]
    pub fn position(&self) -> Option<usize> {
        (self.within == Form::Sequence).then_some(self.index + 1)
    }

    /// Which copy it is in its own group. Unlike [`Step::instance`](crate::Step::instance), it leaves the
    /// groups further out to the places before it.
    #[must_use]
    pub const fn instance(&self) -> Instance {
        self.instance
    }
}

impl<Text: AsRef<str>> fmt::Display for Place<Text> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Label { name: self.name.as_ref(), key: 0, copy: self.copy })?;
        match (self.position(), self.instance) {
            (Some(position), _) => write!(f, " (position {position})"),
            (None, Instance { count: 1, .. }) => Ok(()),
            (None, Instance { index, count }) => write!(f, " (instance {} of {count})", index + 1),
        }
    }
}

impl<Text: AsRef<str>> fmt::Debug for Place<Text> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
