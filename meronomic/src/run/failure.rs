//! One failed step, and where it stands in its plan.

use core::cmp::Ordering;
use core::fmt;
use std::vec::Vec;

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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure<E, Text: AsRef<str> = &'static str> {
    path: Vec<Place<Text>>,
    error: E,
}

impl<'s, E> Failure<E, &'s str> {
    pub(super) fn new(path: Vec<Place<&'s str>>, error: E) -> Self {
        Self { path, error }
    }

    pub(super) fn plan_order(&self, other: &Self) -> Ordering {
        let key = |place: &Place<_>| (place.index, place.instance.index);
        self.path.iter().map(key).cmp(other.path.iter().map(key))
    }

    /// The step's label.
    #[must_use]
    pub fn name(&self) -> &'s str {
        self.path.last().map_or("", Place::name)
    }

    /// The elements that lead to the step, from the top of the plan. The last is the step itself.
    #[must_use]
    pub fn path(&self) -> &[Place<&'s str>] {
        &self.path
    }

    /// What the step returned.
    #[must_use]
    pub fn error(&self) -> &E {
        &self.error
    }

    /// What the step returned, by value.
    #[must_use]
    pub fn into_error(self) -> E {
        self.error
    }
}

impl<E: fmt::Display> fmt::Display for Failure<E, &str> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, place) in self.path.iter().enumerate() {
            write!(f, "{}{place}", if depth == 0 { "" } else { " > " })?;
        }
        f.write_str(" failed: ")?;
        let message =
            if f.alternate() { std::format!("{:#}", self.error) } else { std::format!("{}", self.error) };
        for (number, line) in message.lines().enumerate() {
            write!(f, "{}{}", if number == 0 { "" } else { "\n    " }, Printable(line))?;
        }
        Ok(())
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Failure<E, &str> {}

/// One element on the path to a failed step.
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
        match ((self.within == Form::Sequence).then_some(self.index + 1), self.instance) {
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
