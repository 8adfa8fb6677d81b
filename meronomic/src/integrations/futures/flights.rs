//! The futures in flight, each with a waker of its own.
//!
//! `FuturesUnordered` cannot poll a future as it is added, nor stop after some number of polls. This can,
//! and it reuses the box and the waker of a future that has ended.

use core::pin::Pin;
use core::sync::atomic::{AtomicBool, Ordering::AcqRel};
use core::task::{Context, Poll, Waker};
use std::boxed::Box;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::task::Wake;
use std::vec::Vec;

use futures_util::task::AtomicWaker;

use crate::run::task::{Payload, catching};
use crate::run::unpoisoned;

#[derive(Clone, Copy)]
struct SeatId(usize);

#[derive(Default)]
struct Inbox {
    woken: Mutex<Vec<SeatId>>,
    task: AtomicWaker,
}

struct Bell {
    seat: SeatId,
    /// The seat is in the inbox or the queue, once.
    is_queued: AtomicBool,
    inbox: Arc<Inbox>,
}

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if !self.is_queued.swap(true, AcqRel) {
            let mut woken = unpoisoned(self.inbox.woken.lock());
            woken.push(self.seat);
            let is_first = woken.len() == 1;
            drop(woken);
            if is_first {
                self.inbox.task.wake();
            }
        }
    }
}

struct Seat<Fut, Tag> {
    future: Pin<Box<Option<Fut>>>,
    tag: Tag,
    bell: Arc<Bell>,
    waker: Waker,
}

/// A future's tag, and its output or its panic.
type Landed<Fut, Tag> = (Tag, Result<<Fut as Future>::Output, Payload>);

pub(super) struct Flights<Fut, Tag> {
    seats: Vec<Seat<Fut, Tag>>,
    vacant: Vec<SeatId>,
    /// Woken before this turn, the longest ago first.
    queue: VecDeque<SeatId>,
    inbox: Arc<Inbox>,
}

impl<Fut: Future, Tag: Copy> Flights<Fut, Tag> {
    pub(super) fn new() -> Self {
        Self { seats: Vec::new(), vacant: Vec::new(), queue: VecDeque::new(), inbox: Arc::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.seats.len() - self.vacant.len()
    }

    /// Queues what has been woken so far. Any later wake goes on to `task`, and waits for the next call.
    pub(super) fn gather(&mut self, task: &Waker) {
        self.inbox.task.register(task);
        self.queue.extend(unpoisoned(self.inbox.woken.lock()).drain(..));
    }

    pub(super) fn has_woken(&self) -> bool {
        !self.queue.is_empty()
    }

    /// Polls the first in the queue.
    pub(super) fn resume(&mut self) -> Option<Landed<Fut, Tag>> {
        let id = self.queue.pop_front()?;
        // A swap, to see what a waker did that found the seat already queued.
        self.seats[id.0].bell.is_queued.swap(false, AcqRel);
        self.poll(id)
    }

    /// Adds a future and polls it.
    pub(super) fn launch(&mut self, future: Fut, tag: Tag) -> Option<Landed<Fut, Tag>> {
        let id = self.vacant.pop().unwrap_or_else(|| {
            let seat = SeatId(self.seats.len());
            let bell =
                Arc::new(Bell { seat, is_queued: AtomicBool::new(false), inbox: Arc::clone(&self.inbox) });
            self.seats.push(Seat { future: Box::pin(None), tag, waker: Arc::clone(&bell).into(), bell });
            seat
        });
        self.seats[id.0].future.set(Some(future));
        self.seats[id.0].tag = tag;
        self.poll(id)
    }

    fn poll(&mut self, id: SeatId) -> Option<Landed<Fut, Tag>> {
        let seat = &mut self.seats[id.0];
        // A waker may outlive its future.
        let future = seat.future.as_mut().as_pin_mut()?;
        let result = match catching(|| future.poll(&mut Context::from_waker(&seat.waker))) {
            Ok(Poll::Pending) => return None,
            Ok(Poll::Ready(output)) => Ok(output),
            Err(payload) => Err(payload),
        };
        let dropped = catching(|| seat.future.set(None));
        self.vacant.push(id);
        Some((seat.tag, result.and_then(|output| dropped.map(|()| output))))
    }
}
