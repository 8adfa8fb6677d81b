//! The elements whose waits are over.

use core::cmp::Reverse;
use std::collections::BinaryHeap;
use std::vec::Vec;

/// What keeps an element from running, which it hands on to all that waits for it. The greatest prevails.
///
/// A number is an element's index in the plan's storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hindrance {
    None,
    Stopped,
    Condition(Reverse<u32>),
    Failure(Reverse<u32>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FrameId(pub u32);

/// One copy of one element of an open body. A runner hands it back when its task ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket {
    pub(super) frame: FrameId,
    pub(super) element: u32,
    pub(super) copy: u32,
    /// From what it waited for, or from its own condition.
    pub(super) hindrance: Hindrance,
    /// What its own condition said, once asked.
    pub(super) answer: Option<bool>,
}

impl Ticket {
    pub(super) const fn new(frame: FrameId, element: u32, hindrance: Hindrance) -> Self {
        Self { frame, element, copy: 0, hindrance, answer: None }
    }
}

/// The longest chain goes first, and then the order of the plan.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Urgency {
    pub chain: u32,
    pub offset: Reverse<u64>,
}

/// A ticket that has not been asked about also stands for the later copies of its element.
pub(super) enum Ready {
    /// The newest goes first, so open instances end before more open.
    Newest(Vec<Ticket>),
    MostUrgent(BinaryHeap<(Urgency, Ticket)>),
}

impl Ready {
    #[inline]
    pub(super) fn push(&mut self, ticket: Ticket, urgency: impl FnOnce() -> Urgency) {
        match self {
            Self::Newest(stack) => stack.push(ticket),
            Self::MostUrgent(heap) => heap.push((urgency(), ticket)),
        }
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<Ticket> {
        match self {
            Self::Newest(stack) => stack.last().copied(),
            Self::MostUrgent(heap) => heap.peek().map(|(_, ticket)| *ticket),
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) {
        match self {
            Self::Newest(stack) => drop(stack.pop()),
            Self::MostUrgent(heap) => drop(heap.pop()),
        }
    }
}
