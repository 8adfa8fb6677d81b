//! The open bodies of one run, and how readiness spreads through them: Kahn's algorithm, nested and lazy.
//!
//! A *frame* is one instance of a body that has begun and not ended. Opening it readies the elements that
//! wait for nothing. When an element is *resolved*, by running or being skipped, whatever waited only for
//! it becomes ready, and the last one resolves the composite itself. In `[A, G {B * 2}, C]`, resolving A
//! readies G; opening G readies the first B, and taking that readies the second; resolving both readies C.
//!
//! A hindrance travels the same way, so an element is skipped only once all that it waits for is over.
//! Each element and each wait costs a constant for each instance. Memory follows the open frames, not the
//! instance counts, and nothing recurses deeper than one junction.

use core::cmp::Reverse;
use std::borrow::Cow;
use std::vec::Vec;

use super::failure::Place;
use super::layout::{LayoutId, Layouts, Spot};
use super::ready::{FrameId, Hindrance, Ready, Ticket, Urgency};
use super::waits::{Node, Waits};
use crate::model::element::{Body, Element, Tree};
use crate::model::form::Form;
use crate::model::steps::Instance;
use crate::model::trail::Trail;

#[derive(Clone, Copy)]
struct Waiting {
    unresolved: u32,
    hindrance: Hindrance,
}

pub(super) struct Frame<'p, 's> {
    body: Tree<'p, 's>,
    /// Where its elements start in the plan's storage.
    start: u32,
    layout: LayoutId,
    parent: Option<Ticket>,
    pub instance: Instance,
    pub trail: Trail<'s>,
    /// Nothing outside it can overlap with it.
    pub alone: bool,
    /// It lies in a composite that always runs, so a stop does not reach it.
    pub exempt: bool,
    /// The longest chain that waits for it, and the steps written before it.
    after: u32,
    offset: u64,
    /// Copies of its elements.
    unresolved: u64,
    /// The greatest among its resolved elements.
    hindrance: Hindrance,
    /// For each node, if its layout has waits.
    waiting: Vec<Waiting>,
}

impl Frame<'_, '_> {
    fn urgency(&self, layouts: &Layouts<'_>, ticket: Ticket) -> Urgency {
        let spot = &layouts[self.layout].spots[ticket.element as usize];
        let one = layouts.extent(spot.below);
        let within = spot.offset.saturating_add(one.steps.saturating_mul(ticket.copy.into()));
        Urgency {
            chain: self.after + spot.after + one.chain,
            offset: Reverse(self.offset.saturating_add(within)),
        }
    }
}

pub(super) struct Frames<'p, 's> {
    pub layouts: Cow<'p, Layouts<'s>>,
    pub ready: Ready,
    frames: Vec<Frame<'p, 's>>,
    vacant: Vec<FrameId>,
}

impl<'p, 's> Frames<'p, 's> {
    pub(super) fn new(plan: Tree<'p, 's>, root: Body, layouts: Cow<'p, Layouts<'s>>, ready: Ready) -> Self {
        let top = Frame {
            body: plan,
            start: root.start,
            layout: layouts.root(),
            parent: None,
            instance: Instance::ONLY,
            trail: Trail::TOP,
            alone: true,
            exempt: false,
            after: 0,
            offset: 0,
            unresolved: 0,
            hindrance: Hindrance::None,
            waiting: Vec::new(),
        };
        let mut this = Self { layouts, ready, frames: std::vec![top], vacant: Vec::new() };
        this.begin(FrameId(0), Hindrance::None);
        this
    }

    #[inline]
    pub(super) fn at(&self, ticket: Ticket) -> (&Frame<'p, 's>, &'p Element<'s>, &Spot<'s>) {
        let (frame, index) = (&self.frames[ticket.frame.0 as usize], ticket.element as usize);
        (frame, &frame.body.elements[index], &self.layouts[frame.layout].spots[index])
    }

    /// Its element's index in the plan's storage, so that an earlier one is greater.
    pub(super) fn stored_at(&self, ticket: Ticket) -> Reverse<u32> {
        Reverse(self.at(ticket).0.start + ticket.element)
    }

    pub(super) fn label(&self, Reverse(stored_at): Reverse<u32>) -> &'s str {
        self.frames[0].body.all[stored_at as usize].operand.name()
    }

    pub(super) fn path(&self, step: Ticket) -> Vec<Place<&'s str>> {
        let upwards = core::iter::successors(Some(step), |ticket| self.at(*ticket).0.parent);
        let mut path: Vec<_> = upwards
            .map(|ticket| Place::new(self.at(ticket).0.body, ticket.element as usize, ticket.copy))
            .collect();
        path.reverse();
        path
    }

    #[inline]
    pub(super) fn push(&mut self, ticket: Ticket) {
        self.ready.push(ticket, || self.frames[ticket.frame.0 as usize].urgency(&self.layouts, ticket));
    }

    /// Takes `ticket`, which is the first that is ready, and readies the next of its element's `copies`.
    #[inline]
    pub(super) fn take(&mut self, ticket: Ticket, copies: u32) {
        self.ready.pop();
        if ticket.answer.is_none() && ticket.copy + 1 < copies {
            self.push(Ticket { copy: ticket.copy + 1, ..ticket });
        }
    }

    /// Opens the composite of `ticket`. Its first elements get `hindrance`.
    pub(super) fn open(&mut self, ticket: Ticket, hindrance: Hindrance, exempt: bool) {
        let (outer, element, spot) = self.at(ticket);
        let (Some(body), Some(layout)) = (outer.body.below(element), spot.below) else { unreachable!() };
        let mut frame = Frame {
            body,
            start: element.body.start,
            layout,
            parent: Some(ticket),
            instance: outer.instance.nested(element, ticket.copy),
            trail: outer.trail,
            alone: outer.alone && spot.alone,
            exempt: outer.exempt || exempt,
            after: outer.after + spot.after,
            offset: outer.urgency(&self.layouts, ticket).offset.0,
            unresolved: 0,
            hindrance: Hindrance::None,
            waiting: Vec::new(),
        };
        frame.trail.enter(element.operand);
        let id = self.vacant.pop().unwrap_or(FrameId(self.frames.len() as u32));
        match self.frames.get_mut(id.0 as usize) {
            Some(vacant) => *vacant = Frame { waiting: core::mem::take(&mut vacant.waiting), ..frame },
            None => self.frames.push(frame),
        }
        self.begin(id, hindrance);
    }

    fn begin(&mut self, id: FrameId, hindrance: Hindrance) {
        let (frame, layouts) = (&mut self.frames[id.0 as usize], &*self.layouts);
        let (elements, waits) = (frame.body.elements, layouts[frame.layout].waits.as_ref());
        let is_group = frame.body.form == Form::Parallel;
        frame.unresolved = if is_group {
            elements.iter().map(|it| u64::from(it.count)).sum()
        } else {
            elements.len() as u64
        };
        frame.waiting.clear();
        if let Some(waits) = waits {
            let count = |node| waits.predecessors(node).len() as u32;
            frame.waiting.extend(waits.nodes().map(|node| Waiting { unresolved: count(node), hindrance }));
        }
        let candidates = if is_group || waits.is_some() { elements.len() } else { 1 };
        for element in (0..candidates).rev() {
            if frame.waiting.get(element).is_none_or(|waiting| waiting.unresolved == 0) {
                let ticket = Ticket::new(id, element as u32, hindrance);
                self.ready.push(ticket, || frame.urgency(layouts, ticket));
            }
        }
    }

    /// Ends so many `copies` of an element, and each body that they were the last of.
    #[inline]
    pub(super) fn resolve(&mut self, mut ticket: Ticket, mut copies: u32) {
        let layouts = &*self.layouts;
        loop {
            let frame = &mut self.frames[ticket.frame.0 as usize];
            frame.unresolved -= u64::from(copies);
            frame.hindrance = frame.hindrance.max(ticket.hindrance);
            if frame.unresolved > 0 {
                return match &layouts[frame.layout].waits {
                    Some(waits) => release(frame, layouts, waits, &mut self.ready, ticket),
                    None if frame.body.form == Form::Parallel => {}
                    None => {
                        let next = Ticket::new(ticket.frame, ticket.element + 1, ticket.hindrance);
                        self.ready.push(next, || frame.urgency(layouts, next));
                    }
                };
            }
            let Some(parent) = frame.parent else { return };
            self.vacant.push(ticket.frame);
            (ticket, copies) = (Ticket { hindrance: parent.hindrance.max(frame.hindrance), ..parent }, 1);
        }
    }
}

/// Readies what waited only for `resolved`, whose element may be a junction.
fn release(
    frame: &mut Frame<'_, '_>,
    layouts: &Layouts<'_>,
    waits: &Waits,
    ready: &mut Ready,
    resolved: Ticket,
) {
    for &node in waits.successors(Node(resolved.element)).iter().rev() {
        let waiting = &mut frame.waiting[node.index()];
        waiting.unresolved -= 1;
        if resolved.hindrance != Hindrance::None {
            waiting.hindrance = waiting.hindrance.max(resolved.hindrance);
        }
        if waiting.unresolved == 0 {
            let ticket = Ticket::new(resolved.frame, node.0, waiting.hindrance);
            if waits.is_junction(node) {
                release(frame, layouts, waits, ready, ticket);
            } else {
                ready.push(ticket, || frame.urgency(layouts, ticket));
            }
        }
    }
}
