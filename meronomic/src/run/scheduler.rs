//! The rules of every runner: which step may start, which is skipped, and what a run comes to.
//!
//! The scheduler calls none of the user's code and never waits. A runner takes a [`Task`] from it, does the
//! task outside any lock, and hands back the outcome.

use std::borrow::Cow;
use std::collections::BinaryHeap;
use std::vec::Vec;

use super::error::RunError;
use super::failure::Failure;
use super::frames::Frames;
use super::layout::{Extent, Layouts};
use super::options::{Marks, Options};
pub(crate) use super::ready::Ticket;
use super::ready::{Hindrance, Ready};
use super::record::Record;
use super::skip::{SkipReason, Skipped};
use super::task::{Alarm, Outcome, Task};
use crate::model::actions::Actions;
use crate::model::plan::Plan;
use crate::model::steps::Step;

/// Which tasks a thread takes. A task is *alone* when nothing could ever overlap with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Takes {
    All,
    Alone,
    Overlapping,
}

/// The state of one run.
pub(crate) struct Scheduler<'p, 's, A: 'static, E> {
    actions: Actions<'s, A>,
    frames: Frames<'p, 's>,
    /// `None` for a plan's own run.
    options: Option<&'p Options<'p, 's>>,
    holding_always: Vec<bool>,
    is_watched: bool,
    jobs: usize,
    in_flight: usize,
    /// It saturates.
    unresolved_steps: u64,
    stopped: bool,
    record: Record<'s, E>,
}

impl<'p, 's, A, E> Scheduler<'p, 's, A, E> {
    /// The simplest case: the plan's own waits, and no options.
    pub(crate) fn of_plan(plan: &'p Plan<'s, A>) -> Self {
        Self::new(plan, Cow::Owned(Layouts::own(plan.tree())), None, false)
    }

    pub(super) fn new(
        plan: &'p Plan<'s, A>,
        layouts: Cow<'p, Layouts<'s>>,
        options: Option<&'p Options<'p, 's>>,
        is_watched: bool,
    ) -> Self {
        let jobs = options.and_then(|options| options.jobs);
        let ready =
            if jobs.is_some() { Ready::MostUrgent(BinaryHeap::new()) } else { Ready::Newest(Vec::new()) };
        Self {
            actions: plan.actions(),
            holding_always: options.map(|options| options.holding_always(&layouts)).unwrap_or_default(),
            unresolved_steps: layouts[layouts.root()].extent.steps,
            frames: Frames::new(plan.tree(), plan.root(), layouts, ready),
            options,
            is_watched,
            jobs: jobs.unwrap_or(usize::MAX),
            in_flight: 0,
            stopped: false,
            record: Record::new(options.is_some()),
        }
    }

    /// At least the most tasks that can be in flight at once. It saturates.
    pub(super) fn width(&self) -> u64 {
        let Extent { width, .. } = self.frames.layouts[self.frames.layouts.root()].extent;
        width.min(self.jobs as u64)
    }

    /// At least the tasks that can be in flight at once from now on.
    pub(super) fn unresolved_steps(&self) -> u64 {
        self.unresolved_steps
    }

    /// Whether `start` is worth calling. It may still find only steps to skip.
    #[inline]
    pub(crate) fn can_start(&self) -> bool {
        self.in_flight < self.jobs
            && self.frames.ready.peek().is_some()
            && (!self.stopped || self.record.lists_skips())
    }

    /// Whether nothing runs and nothing will.
    #[inline]
    pub(crate) fn is_over(&self) -> bool {
        self.in_flight == 0 && !self.can_start()
    }

    /// A task that may start now. If there is none although `can_start`, the next is for another thread.
    #[inline]
    pub(crate) fn start(&mut self, takes: Takes) -> Option<(Task<'p, 's, A>, Ticket)> {
        while self.can_start() {
            let first = self.frames.ready.peek()?;
            let (frame, element, spot) = self.frames.at(first);
            if takes == if frame.alone && spot.alone { Takes::Overlapping } else { Takes::Alone }
                && spot.below.is_none()
            {
                return None;
            }
            let marks = self.options.and_then(|options| options.marks_of(element.operand));
            let always = marks.is_some_and(Marks::always) && first.answer != Some(false);
            let stop = if self.stopped && !frame.exempt { Hindrance::Stopped } else { Hindrance::None };
            let ticket = Ticket { hindrance: first.hindrance.max(stop), ..first };
            let (is_composite, is_hindered) =
                (spot.below.is_some(), !always && ticket.hindrance != Hindrance::None);
            if is_hindered && self.skip_unseen(ticket) {
                continue;
            }
            self.frames.take(first, element.count);
            let to_ask = marks.filter(|marks| ticket.answer.is_none() && marks.has_conditions());
            let task = if !is_hindered && let Some(marks) = to_ask {
                Task::Ask(marks)
            } else if is_composite {
                self.frames.open(ticket, if always { Hindrance::None } else { ticket.hindrance }, always);
                continue;
            } else if !is_hindered {
                Task::Perform(self.step(ticket))
            } else if let Some(task) = self.skip(ticket) {
                task
            } else {
                continue;
            };
            self.in_flight += 1;
            return Some((task, ticket));
        }
        None
    }

    /// The failure rule: a panic lets no further step start, and nor does a failure without `keep_going`.
    #[cold]
    pub(crate) fn raise(&mut self, alarm: Alarm) {
        match alarm {
            Alarm::Failure => self.stopped |= !self.options.is_some_and(|options| options.keep_going),
            Alarm::Panic(payload) => {
                self.stopped = true;
                self.record.panics.push(payload);
            }
        }
    }

    /// Records how a task ended.
    #[inline]
    pub(crate) fn finish(&mut self, mut ticket: Ticket, outcome: Outcome<E>) {
        self.in_flight -= 1;
        match outcome {
            Outcome::Done => {}
            Outcome::Answered(answer) => {
                if !answer {
                    ticket.hindrance =
                        ticket.hindrance.max(Hindrance::Condition(self.frames.stored_at(ticket)));
                }
                return self.frames.push(Ticket { answer: Some(answer), ..ticket });
            }
            Outcome::Failed(_) | Outcome::Panicked => {
                ticket.hindrance = ticket.hindrance.max(Hindrance::Failure(self.frames.stored_at(ticket)));
                if let Outcome::Failed(error) = outcome {
                    self.record.failures.push(Failure::new(self.frames.path(ticket), error));
                }
            }
        }
        self.resolve(ticket, 1, 1);
    }

    /// The result of a run that is over. The first panic, if any, goes on from here.
    pub(crate) fn conclude(&mut self) -> Result<(), RunError<E, &'s str>> {
        debug_assert!(self.is_over());
        self.record.conclude()
    }

    #[inline]
    fn step(&self, ticket: Ticket) -> Step<'s, A> {
        let (frame, element, _) = self.frames.at(ticket);
        Step::new(&self.actions, element, frame.instance.nested(element, ticket.copy)).within(frame.trail)
    }

    #[inline]
    fn resolve(&mut self, ticket: Ticket, copies: u32, steps: u64) {
        if self.unresolved_steps != u64::MAX {
            self.unresolved_steps -= steps;
        }
        self.frames.resolve(ticket, copies);
    }

    /// Skips one step, and gives the task of telling the watcher if there is one.
    #[cold]
    fn skip(&mut self, ticket: Ticket) -> Option<Task<'p, 's, A>> {
        let reason = match ticket.hindrance {
            Hindrance::Failure(step) => SkipReason::Failure(self.frames.label(step)),
            Hindrance::Condition(operand) => SkipReason::Condition(self.frames.label(operand)),
            Hindrance::Stopped | Hindrance::None => SkipReason::Stopped,
        };
        let listed = self.record.has_room().then(|| Skipped { path: self.frames.path(ticket), reason });
        self.record.skip(1, listed);
        if self.is_watched {
            return Some(Task::Skip(self.step(ticket), reason));
        }
        self.resolve(ticket, 1, 1);
        None
    }

    /// Skips all the copies of the first ready element at once, if nobody would notice the single steps.
    #[cold]
    fn skip_unseen(&mut self, ticket: Ticket) -> bool {
        let (_, element, spot) = self.frames.at(ticket);
        let holds_always =
            spot.below.is_some_and(|below| self.holding_always.get(below.index()) == Some(&true));
        if self.is_watched || self.record.has_room() || holds_always {
            return false;
        }
        let copies = if ticket.answer.is_some() { 1 } else { element.count - ticket.copy };
        let steps = self.frames.layouts.extent(spot.below).steps.saturating_mul(copies.into());
        self.frames.ready.pop();
        self.record.skip(steps, None);
        self.resolve(ticket, copies, steps);
        true
    }
}
