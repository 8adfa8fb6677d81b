//! One failed step, and where it stands in its plan.

use core::cmp::Ordering;
use core::fmt;
use std::vec::Vec;

use crate::model::element::{Form, Tree};
use crate::model::notation::Printable;
use crate::model::operand::Operand;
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
pub struct Failure<E> {
    path: Vec<Place>,
    error: E,
}

impl<E> Failure<E> {
    pub(super) fn new(path: Vec<Place>, error: E) -> Self {
        Self { path, error }
    }

    pub(super) fn plan_order(&self, other: &Self) -> Ordering {
        let key = |place: &Place| (place.index, place.instance.index);
        self.path.iter().map(key).cmp(other.path.iter().map(key))
    }

    /// The step's label.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.path.last().map_or("", Place::name)
    }

    /// The elements that lead to the step, from the top of the plan. The last is the step itself.
    #[must_use]
    pub fn path(&self) -> &[Place] {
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

impl<E: fmt::Display> fmt::Display for Failure<E> {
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

impl<E: fmt::Debug + fmt::Display> core::error::Error for Failure<E> {}

/// One element on the path to a failed step.
///
/// `Display` counts from 1: `CHECKS (position 2)`, `TEST (instance 3 of 4)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place {
    operand: Operand,
    within: Form,
    index: usize,
    instance: Instance,
}

impl Place {
    pub(super) fn new(body: Tree<'_>, index: usize, copy: u32) -> Self {
        let element = &body.elements[index];
        let instance = Instance::ONLY.nested(element, copy);
        Self { operand: element.operand, within: body.form, index, instance }
    }

    /// The element's label.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.operand.name()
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

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.operand)?;
        match (self.position(), self.instance) {
            (Some(position), _) => write!(f, " (position {position})"),
            (None, Instance { count: 1, .. }) => Ok(()),
            (None, Instance { index, count }) => write!(f, " (instance {} of {count})", index + 1),
        }
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
