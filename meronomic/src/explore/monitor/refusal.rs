//! Why a monitor refused a step.

use core::fmt;
use std::sync::Arc;
use std::vec::Vec;

use super::engine::Engine;
use crate::explore::error::ExploreError;
use crate::explore::meter::Meter;
use crate::model::operand::Operand;

/// Where the sequence stood.
#[derive(Clone)]
pub(super) enum Place {
    Row(u32),
    Record(Vec<u32>),
}

#[derive(Clone)]
pub(super) enum Cause {
    NotAnOperand,
    DeadEnd { place: Place, class: usize },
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
    /// The step that was refused.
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
        let Cause::DeadEnd { place, class } = &self.cause else { return Vec::new() };
        let Engine { tracker, rows, memory_limit, .. } = &*self.engine;
        let record = match place {
            // A space without sequences has no states.
            Place::Row(_) if rows.len() == 0 => &tracker.blank_record(),
            Place::Row(row) => tracker.record(rows.get(*row)),
            Place::Record(record) => record,
        };
        tracker.blame(record, *class, &mut Meter::new(*memory_limit)).iter().map(|rule| rule.text).collect()
    }

    /// The limit that was reached, if the step was refused only because it could not be checked.
    #[must_use]
    pub fn undecided(&self) -> Option<ExploreError> {
        if let Cause::Undecided(error) = self.cause { Some(error) } else { None }
    }
}

impl fmt::Display for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let step = self.step;
        match (&self.cause, &self.rules()[..]) {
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

impl fmt::Debug for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Refusal").field(&format_args!("{self}")).finish()
    }
}

impl core::error::Error for Refusal<'_> {}
