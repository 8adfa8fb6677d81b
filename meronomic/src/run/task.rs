//! What a runner does outside the scheduler's lock: all the calls of users' code.

use core::any::Any;
use core::panic::AssertUnwindSafe;
use std::boxed::Box;
use std::panic::catch_unwind;

use super::event::{Event, Watcher};
use super::options::Marks;
use super::skip::SkipReason;
use crate::model::steps::Step;

pub(crate) type Payload = Box<dyn Any + Send>;

/// Calls a user's code. Unwind safety is moot, because the panic always goes on to the caller.
#[inline]
pub(crate) fn catching<T>(call: impl FnOnce() -> T) -> Result<T, Payload> {
    catch_unwind(AssertUnwindSafe(call))
}

pub(crate) enum Task<'p, 's, A: 'static> {
    Perform(Step<'s, A>),
    Ask(Marks<'p, 's>),
    /// Only where there is a watcher.
    Skip(Step<'s, A>, SkipReason<&'s str>),
}

/// How a task ended.
pub(crate) enum Outcome<E> {
    Done,
    Failed(E),
    Panicked,
    Answered(bool),
}

/// Reaches the scheduler at once, so that a slow watcher cannot let more steps start.
pub(crate) enum Alarm {
    Failure,
    Panic(Payload),
}

/// Tells the watcher and the scheduler how a task goes.
pub(crate) struct Herald<'w, W, R> {
    pub watcher: &'w W,
    pub raise: R,
}

impl<W, R: FnMut(Alarm)> Herald<'_, W, R> {
    /// Does a whole task, where steps block.
    #[inline]
    pub(crate) fn see_through<'s, A, E>(
        &mut self,
        task: Task<'_, 's, A>,
        perform: impl FnOnce(Step<'s, A>) -> Result<(), E>,
    ) -> Outcome<E>
    where
        W: Watcher<'s, A, E>,
    {
        match self.begin(task) {
            Ok(step) => self.end(step, catching(|| perform(step))),
            Err(outcome) => outcome,
        }
    }

    /// Gives the step to perform, or the outcome of a task that has none.
    #[inline]
    pub(crate) fn begin<'s, A, E>(&mut self, task: Task<'_, 's, A>) -> Result<Step<'s, A>, Outcome<E>>
    where
        W: Watcher<'s, A, E>,
    {
        match task {
            Task::Perform(step) => {
                self.tell(Event::Started(step));
                Ok(step)
            }
            Task::Ask(marks) => Err(match catching(|| marks.conditions().all(|holds| holds())) {
                Ok(answer) => Outcome::Answered(answer),
                Err(payload) => {
                    (self.raise)(Alarm::Panic(payload));
                    Outcome::Answered(false)
                }
            }),
            Task::Skip(step, reason) => {
                self.tell(Event::Skipped(step, reason));
                Err(Outcome::Done)
            }
        }
    }

    #[inline]
    pub(crate) fn end<'s, A, E>(
        &mut self,
        step: Step<'s, A>,
        result: Result<Result<(), E>, Payload>,
    ) -> Outcome<E>
    where
        W: Watcher<'s, A, E>,
    {
        match result {
            Ok(Ok(())) => {
                self.tell(Event::Finished(step));
                Outcome::Done
            }
            Ok(Err(error)) => {
                (self.raise)(Alarm::Failure);
                self.tell(Event::Failed(step, &error));
                Outcome::Failed(error)
            }
            Err(payload) => {
                (self.raise)(Alarm::Panic(payload));
                self.tell(Event::Panicked(step));
                Outcome::Panicked
            }
        }
    }

    /// A watcher's panic stops the run but not the step, which may be a clean-up.
    #[inline]
    fn tell<'s, A, E>(&mut self, event: Event<'_, 's, E, A>)
    where
        W: Watcher<'s, A, E>,
    {
        if let Err(payload) = catching(|| self.watcher.tell(event)) {
            (self.raise)(Alarm::Panic(payload));
        }
    }
}
