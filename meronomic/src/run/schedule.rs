//! The ordering and failure rules of every runner: which step may start, and what a run comes to.

use core::any::Any;
use core::panic::AssertUnwindSafe;
use std::boxed::Box;
use std::panic::{catch_unwind, resume_unwind};
use std::vec::Vec;

use super::error::RunError;
use super::failure::{Failure, Place};
use crate::model::actions::Actions;
use crate::model::element::Tree;
use crate::model::form::Form;
use crate::model::plan::Plan;
use crate::model::steps::{Instance, Step};
use crate::model::trail::Trail;

/// How a step ended: with a result, or with the payload of a panic.
pub(crate) type Outcome<E> = std::thread::Result<Result<(), E>>;

/// Calls a user's code. Unwind safety is moot, because the panic always goes on to the caller.
pub(crate) fn catching<T>(call: impl FnOnce() -> T) -> std::thread::Result<T> {
    catch_unwind(AssertUnwindSafe(call))
}

/// One copy of one element of an open body. A runner hands it back when the step ends.
#[derive(Clone, Copy)]
pub(crate) struct Ticket {
    frame: usize,
    element: usize,
    copy: u32,
}

/// One instance of a body, which has begun and not yet finished.
struct Frame<'p, 's> {
    body: Tree<'p, 's>,
    instance: Instance,
    trail: Trail<'s>,
    parent: Option<Ticket>,
    next_element: usize,
    next_copy: u32,
    unfinished: usize,
}

impl<'s, 'p> Frame<'p, 's> {
    fn new(body: Tree<'p, 's>, instance: Instance, parent: Option<Ticket>) -> Self {
        Self { body, instance, trail: Trail::TOP, parent, next_element: 0, next_copy: 0, unfinished: 0 }
    }

    /// The ordering rule: a group starts everything, a sequence one element at a time.
    fn is_ready(&self) -> bool {
        self.next_element < self.body.elements.len()
            && (self.body.form == Form::Parallel || self.unfinished == 0)
    }

    fn take_next(&mut self) -> (usize, u32) {
        let taken = (self.next_element, self.next_copy);
        self.unfinished += 1;
        self.next_copy += 1;
        if self.next_copy == self.body.elements[self.next_element].count {
            (self.next_element, self.next_copy) = (self.next_element + 1, 0);
        }
        taken
    }
}

/// The state of one run.
///
/// Instances are opened only when a runner asks for a step, so memory follows the steps in flight and
/// not the instance counts. Nothing recurses.
pub(crate) struct Schedule<'p, 's, A: 'static, E> {
    actions: Actions<'s, A>,
    frames: Vec<Frame<'p, 's>>,
    vacant: Vec<usize>,
    /// The frames that can start something. The newest goes first, so open instances end before more open.
    ready: Vec<usize>,
    in_flight: usize,
    stopped: bool,
    failures: Vec<Failure<E, &'s str>>,
    /// All are kept, so that no payload's destructor runs while a runner holds its lock.
    panics: Vec<Box<dyn Any + Send>>,
}

impl<'s, 'p, A, E> Schedule<'p, 's, A, E> {
    pub(crate) fn new(plan: &'p Plan<'s, A>) -> Self {
        Self {
            actions: plan.__actions,
            frames: std::vec![Frame::new(plan.tree(), Instance::ONLY, None)],
            vacant: Vec::new(),
            ready: std::vec![0],
            in_flight: 0,
            stopped: false,
            failures: Vec::new(),
            panics: Vec::new(),
        }
    }

    /// Whether `start` would give a step.
    pub(crate) fn can_start(&self) -> bool {
        !self.stopped && !self.ready.is_empty()
    }

    /// Whether nothing runs and nothing will.
    pub(crate) fn is_over(&self) -> bool {
        self.in_flight == 0 && !self.can_start()
    }

    /// Lets no further step start.
    pub(crate) fn stop(&mut self) {
        self.stopped = true;
    }

    /// A step that may start now, if there is one.
    pub(crate) fn start(&mut self) -> Option<(Step<'s, A>, Ticket)> {
        while self.can_start() {
            let index = *self.ready.last()?;
            let frame = &mut self.frames[index];
            let (element, copy) = frame.take_next();
            if !frame.is_ready() {
                self.ready.pop();
            }
            let ticket = Ticket { frame: index, element, copy };
            let element = &frame.body.elements[element];
            let instance = frame.instance.nested(element, copy);
            let mut trail = frame.trail;
            let Some(body) = frame.body.below(element) else {
                self.in_flight += 1;
                return Some((Step::new(&self.actions, element, instance).within(trail), ticket));
            };
            trail.enter(element.operand);
            self.open(Frame { trail, ..Frame::new(body, instance, Some(ticket)) });
        }
        None
    }

    /// Records how a step ended. The failure rule: an error or a panic lets no further step start.
    pub(crate) fn finish(&mut self, ticket: Ticket, outcome: Outcome<E>) {
        self.in_flight -= 1;
        match outcome {
            Ok(Ok(())) => return self.release(ticket),
            Ok(Err(error)) => self.failures.push(Failure::new(self.path(ticket), error)),
            Err(payload) => self.panics.push(payload),
        }
        self.stop();
    }

    /// The result of a run that is over. The first panic, if any, goes on from here.
    pub(crate) fn conclude(&mut self) -> Result<(), RunError<E, &'s str>> {
        let first_panic = self.panics.drain(..).next();
        if let Some(payload) = first_panic {
            resume_unwind(payload);
        }
        let mut failures = core::mem::take(&mut self.failures);
        failures.sort_by(Failure::plan_order);
        if failures.is_empty() { Ok(()) } else { Err(RunError::Steps(failures)) }
    }

    fn open(&mut self, frame: Frame<'p, 's>) {
        let index = self.vacant.pop().unwrap_or(self.frames.len());
        match self.frames.get_mut(index) {
            Some(vacant) => *vacant = frame,
            None => self.frames.push(frame),
        }
        self.ready.push(index);
    }

    /// Closes each body that `ticket` was the last of, and readies what waited for it.
    fn release(&mut self, ticket: Ticket) {
        let mut finished = Some(ticket);
        while let Some(Ticket { frame: index, .. }) = finished.take() {
            let frame = &mut self.frames[index];
            let was_ready = frame.is_ready();
            frame.unfinished -= 1;
            if frame.is_ready() {
                self.ready.extend((!was_ready).then_some(index));
            } else if frame.unfinished == 0 {
                self.vacant.push(index);
                finished = frame.parent;
            }
        }
    }

    fn path(&self, step: Ticket) -> Vec<Place<&'s str>> {
        let upwards = core::iter::successors(Some(step), |ticket| self.frames[ticket.frame].parent);
        let mut path: Vec<_> = upwards
            .map(|ticket| Place::new(self.frames[ticket.frame].body, ticket.element, ticket.copy))
            .collect();
        path.reverse();
        path
    }
}
