//! What a watcher is told.

use core::fmt;
use std::string::ToString;

use super::skip::SkipReason;
use crate::model::notation::Printable;
use crate::model::steps::Step;

/// What has just happened to a step of a [`Schedule`](crate::borrowed::Schedule). `E` is the steps' error type.
///
/// Each step is either `Skipped`, or `Started` and then one of the other three. `Display` writes one line,
/// such as `TEST (instance 3 of 4) failed: timed out`.
#[non_exhaustive]
pub enum Event<'e, 's, E, A: 'static = ()> {
    /// It is about to run.
    Started(Step<'s, A>),
    /// It returned `Ok`.
    Finished(Step<'s, A>),
    /// It returned this error.
    Failed(Step<'s, A>, &'e E),
    /// It panicked.
    Panicked(Step<'s, A>),
    /// It will not run.
    Skipped(Step<'s, A>, SkipReason<&'s str>),
}

impl<'s, A, E> Event<'_, 's, E, A> {
    /// The step that it happened to.
    #[must_use]
    pub const fn step(&self) -> Step<'s, A> {
        match *self {
            Self::Started(step)
            | Self::Finished(step)
            | Self::Failed(step, _)
            | Self::Panicked(step)
            | Self::Skipped(step, _) => step,
        }
    }
}

impl<A, E> Clone for Event<'_, '_, E, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A, E> Copy for Event<'_, '_, E, A> {}

impl<A, E: fmt::Debug> fmt::Debug for Event<'_, '_, E, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Started(step) => f.debug_tuple("Started").field(step).finish(),
            Self::Finished(step) => f.debug_tuple("Finished").field(step).finish(),
            Self::Failed(step, error) => f.debug_tuple("Failed").field(step).field(error).finish(),
            Self::Panicked(step) => f.debug_tuple("Panicked").field(step).finish(),
            Self::Skipped(step, reason) => f.debug_tuple("Skipped").field(step).field(reason).finish(),
        }
    }
}

impl<A, E: fmt::Display> fmt::Display for Event<'_, '_, E, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} ", self.step())?;
        match self {
            Self::Started(_) => f.write_str("started"),
            Self::Finished(_) => f.write_str("finished"),
            Self::Failed(_, error) => write!(f, "failed: {}", Printable(&error.to_string())),
            Self::Panicked(_) => f.write_str("panicked"),
            Self::Skipped(_, reason) => write!(f, "was skipped: {reason}"),
        }
    }
}

/// What watches a [`Schedule`](crate::borrowed::Schedule): a function of [`Event`]s, or `()` for nothing. It is sealed.
pub trait Watcher<'s, A: 'static, E>: sealed::Watch<'s, A, E> {}

impl<'s, A: 'static, E, W: sealed::Watch<'s, A, E>> Watcher<'s, A, E> for W {}

pub(crate) mod sealed {
    use super::Event;

    #[diagnostic::on_unimplemented(
        message = "the watcher of this schedule does not take events whose error type is `{E}`",
        label = "the steps here return `{E}`"
    )]
    pub trait Watch<'s, A: 'static, E> {
        const LISTENS: bool;

        fn tell(&self, event: Event<'_, 's, E, A>);
    }

    impl<'s, A: 'static, E> Watch<'s, A, E> for () {
        const LISTENS: bool = false;

        fn tell(&self, _: Event<'_, 's, E, A>) {}
    }

    impl<'s, A: 'static, E, F: Fn(Event<'_, 's, E, A>)> Watch<'s, A, E> for F {
        const LISTENS: bool = true;

        fn tell(&self, event: Event<'_, 's, E, A>) {
            self(event);
        }
    }
}
