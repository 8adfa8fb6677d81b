//! What is left to run of a plan or a space, as a term of a small process algebra. These terms are the nodes
//! of the control-flow graph, and an edge either takes a step or makes a choice.
//!
//! `{[A, B] * 2}` takes A and becomes `{B, [A, B]}`, which takes B and becomes `{[A, B]}`, or takes A and
//! becomes `{B * 2}`.
//!
//! Three things keep the graph small:
//!
//! - A fingerprint knows a step only by its class, and adds up the members of a group. So n steps that a
//!   rule treats alike make n + 1 nodes, whatever their order.
//! - Choices commute with other members' steps, so a group makes them first (a partial-order reduction).
//! - From above, a count past the cap is just *many* (a counter abstraction).

use super::memory::{NONE, Range, Result, Topic, spend, within};
use super::{Checker, Side};
use crate::model::id::mix;

#[derive(Clone, Copy)]
pub(super) struct ProcessId(pub u32);

pub(super) const DONE: ProcessId = ProcessId(0);

/// More instances than the cap.
const MANY: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Done,
    /// The policy's operand in `slot`.
    Step {
        slot: u32,
        class: u32,
    },
    Then {
        head: ProcessId,
        tail: ProcessId,
    },
    /// `count` instances of `head` beside `tail`, which is another such cell or done.
    Among {
        head: ProcessId,
        count: u32,
        tail: ProcessId,
    },
    /// Instances that will all run one body, whose choices are still being made. Only so many more may be.
    Shared {
        body: ProcessId,
        count: u32,
        choices: u32,
    },
    /// A level of a space, with its machines' states in the words from `states` on.
    LevelProcess {
        level: u32,
        states: u32,
        progress: u32,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Process {
    /// Equal for processes that the rule cannot tell apart.
    pub print: u128,
    pub kind: Kind,
    /// Its edges, once they are known.
    edges: Range,
    /// No edge of it takes a step that the rule heeds.
    is_silent: bool,
    /// It has choices to make, now or later.
    is_open: bool,
}

const UNKNOWN: Range = Range { start: NONE, end: NONE };

impl Process {
    pub(super) const DONE: Self = Self {
        print: 0,
        kind: Kind::Done,
        edges: Range { start: 0, end: 0 },
        is_silent: false,
        is_open: false,
    };

    pub(super) const fn open(print: u128, kind: Kind) -> Self {
        Self { print, kind, edges: UNKNOWN, is_silent: true, is_open: true }
    }
}

/// What an edge does. A counterexample is read from these.
#[derive(Clone, Copy)]
pub(super) enum Act {
    Nothing,
    /// `class` is [`NONE`] if the rule does not heed the step.
    Step {
        slot: u32,
        class: u32,
    },
    /// A level takes `count` of its operand or part in `slot`.
    Take {
        level: u32,
        slot: u32,
        count: u32,
    },
    End {
        level: u32,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub act: Act,
    pub to: ProcessId,
}

impl Edge {
    pub(super) const VACANT: Self = Self { act: Act::Nothing, to: DONE };
}

/// Reads the process with this id.
macro_rules! process {
    ($checker:expr, $id:expr) => {
        $checker.memory.processes.items[$id.0 as usize]
    };
}

impl Checker<'_, '_, '_> {
    const fn add(&mut self, print: u128, kind: Kind, is_silent: bool, is_open: bool) -> Result<ProcessId> {
        spend!(self.memory, 8);
        Ok(ProcessId(within!(self.memory.processes.push(Process {
            print,
            kind,
            edges: UNKNOWN,
            is_silent,
            is_open
        }))))
    }

    pub(super) const fn single_step(&mut self, slot: u32, class: u32) -> Result<ProcessId> {
        self.add(mix(Topic::Step as u128, class as u128).0, Kind::Step { slot, class }, class == NONE, false)
    }

    pub(super) const fn then(&mut self, head: ProcessId, tail: ProcessId) -> Result<ProcessId> {
        if head.0 == DONE.0 || tail.0 == DONE.0 {
            return Ok(ProcessId(head.0 + tail.0));
        }
        let (first, rest) = (&process!(self, head), &process!(self, tail));
        let print = mix(mix(Topic::Then as u128, first.print).0, rest.print).0;
        self.add(print, Kind::Then { head, tail }, first.is_silent, first.is_open | rest.is_open)
    }

    const fn among(&mut self, head: ProcessId, mut count: u32, tail: ProcessId) -> Result<ProcessId> {
        if count == 0 {
            return Ok(tail);
        }
        if let (Side::Above, true) = (self.mode.side, count > self.mode.cap) {
            (count, self.is_exact) = (MANY, false);
        }
        let (first, rest) = (&process!(self, head), &process!(self, tail));
        let own = match count {
            MANY => mix(Topic::Many as u128, first.print).0,
            _ => first.print.wrapping_mul(count as u128),
        };
        let (is_silent, is_open) = (first.is_silent | rest.is_silent, first.is_open | rest.is_open);
        self.add(own.wrapping_add(rest.print), Kind::Among { head, count, tail }, is_silent, is_open)
    }

    /// The group `cells` with `count` more instances of `member`.
    pub(super) const fn beside(
        &mut self,
        mut cells: ProcessId,
        member: ProcessId,
        count: u32,
    ) -> Result<ProcessId> {
        if member.0 == DONE.0
            || (cells.0 == DONE.0 && count == 1 && matches!(process!(self, member).kind, Kind::Among { .. }))
        {
            return Ok(ProcessId(cells.0 + member.0));
        }
        if let (Kind::Among { .. }, 1) = (process!(self, member).kind, count) {
            let mut inner = member;
            while let Kind::Among { head, count, tail } = process!(self, inner).kind {
                cells = within!(self.merge(cells, head, count));
                inner = tail;
            }
            return Ok(cells);
        }
        self.merge(cells, member, count)
    }

    const fn merge(&mut self, cells: ProcessId, member: ProcessId, more: u32) -> Result<ProcessId> {
        // A search from below reports its path, so it must keep the steps of one class apart.
        let (is_above, print) = (matches!(self.mode.side, Side::Above), process!(self, member).print);
        let mut cell = cells;
        while let Kind::Among { head, count, tail } = process!(self, cell).kind {
            spend!(self.memory, 1);
            if head.0 == member.0 || (is_above && process!(self, head).print == print) {
                let merged = within!(self.among(head, count.saturating_add(more), tail));
                return self.splice(cells, cell, merged);
            }
            cell = tail;
        }
        self.among(member, more, cells)
    }

    /// `count` instances that all run the same plan of `body`.
    pub(super) const fn shared(&mut self, body: ProcessId, count: u32, choices: u32) -> Result<ProcessId> {
        if count == 1 || !process!(self, body).is_open {
            return self.beside(DONE, body, count);
        }
        let print = mix(mix(Topic::Shared as u128, count as u128).0, process!(self, body).print).0;
        self.add(print, Kind::Shared { body, count, choices }, true, true)
    }

    /// A copy of the list `cells` up to `cell`, which goes on with `rest` in its place.
    const fn splice(
        &mut self,
        mut cells: ProcessId,
        cell: ProcessId,
        mut rest: ProcessId,
    ) -> Result<ProcessId> {
        let bottom = self.memory.words.len;
        while cells.0 != cell.0 {
            within!(self.memory.words.push(cells.0));
            let (Kind::Then { tail, .. } | Kind::Among { tail, .. }) = process!(self, cells).kind else {
                unreachable!()
            };
            cells = tail;
        }
        while self.memory.words.len > bottom {
            self.memory.words.len -= 1;
            let copied = ProcessId(self.memory.words.items[self.memory.words.len as usize]);
            rest = within!(match process!(self, copied).kind {
                Kind::Then { head, .. } => self.then(head, rest),
                Kind::Among { head, count, .. } => self.among(head, count, rest),
                _ => unreachable!(),
            });
        }
        Ok(rest)
    }

    pub(super) const fn edge(&mut self, act: Act, to: ProcessId) -> Result<u32> {
        self.memory.edges.push(Edge { act, to })
    }

    /// Every way for `id` to go on.
    pub(super) const fn edges(&mut self, id: ProcessId) -> Result<Range> {
        let Process { kind, edges, is_silent, .. } = process!(self, id);
        if edges.start != NONE {
            return Ok(edges);
        }
        let mut start = self.memory.edges.len;
        match kind {
            Kind::Done => {}
            Kind::Step { slot, class } => _ = within!(self.edge(Act::Step { slot, class }, DONE)),
            Kind::LevelProcess { level, states, progress } => {
                within!(self.choose(level, states as usize, progress))
            }
            Kind::Then { head, .. } => {
                let inner = within!(self.edges(head));
                start = within!(self.lift(id, id, inner));
            }
            Kind::Among { .. } if is_silent => {
                let mut cell = id;
                while let Kind::Among { head, tail, .. } = process!(self, cell).kind {
                    if process!(self, head).is_silent {
                        let inner = within!(self.edges(head));
                        start = within!(self.lift(id, cell, inner));
                        break;
                    }
                    cell = tail;
                }
            }
            Kind::Among { .. } => start = within!(self.interleave(id)),
            Kind::Shared { body, count, choices } => {
                let inner = within!(self.first_choice(body));
                start = self.memory.edges.len;
                within!(self.share(body, count, choices, inner));
            }
        }
        let edges = Range { start, end: self.memory.edges.len };
        process!(self, id).edges = edges;
        Ok(edges)
    }

    /// Appends the edges of a group in which any member may take a step, and gives the first.
    const fn interleave(&mut self, cells: ProcessId) -> Result<u32> {
        let mut cell = cells;
        while let Kind::Among { head, tail, .. } = process!(self, cell).kind {
            spend!(self.memory, 2);
            within!(self.edges(head));
            cell = tail;
        }
        // Of the members that look alike, one is enough. Those that were tried are stacked in the words.
        let (start, bottom) = (self.memory.edges.len, self.memory.words.len);
        cell = cells;
        while let Kind::Among { head, tail, .. } = process!(self, cell).kind {
            let mut tried = bottom;
            while tried < self.memory.words.len
                && process!(self, ProcessId(self.memory.words.items[tried as usize])).print
                    != process!(self, head).print
            {
                tried += 1;
            }
            spend!(self.memory, 1 + tried - bottom);
            if tried == self.memory.words.len {
                within!(self.memory.words.push(head.0));
                within!(self.lift(cells, cell, process!(self, head).edges));
            }
            cell = tail;
        }
        self.memory.words.len = bottom;
        Ok(start)
    }

    /// Appends the edges that the list `cells` has through `inner`, the edges of `cell`'s head. Gives the first.
    const fn lift(&mut self, cells: ProcessId, cell: ProcessId, mut inner: Range) -> Result<u32> {
        let start = self.memory.edges.len;
        while inner.start < inner.end {
            spend!(self.memory, 6);
            let Edge { act, to } = self.memory.edges.items[inner.start as usize];
            inner.start += 1;
            let rest = match process!(self, cell).kind {
                Kind::Among { head, count, tail } => {
                    if count == MANY {
                        let still_many = within!(self.beside(cells, to, 1));
                        within!(self.edge(act, still_many));
                    }
                    let fewer = within!(self.among(
                        head,
                        if count == MANY { self.mode.cap } else { count - 1 },
                        tail
                    ));
                    let others = within!(self.splice(cells, cell, fewer));
                    within!(self.beside(others, to, 1))
                }
                Kind::Then { tail, .. } => {
                    let rest = within!(self.then(to, tail));
                    within!(self.splice(cells, cell, rest))
                }
                _ => unreachable!(),
            };
            within!(self.edge(act, rest));
        }
        Ok(start)
    }

    /// The edges that make the first choice within the open process `id`, ahead of any step before it.
    const fn first_choice(&mut self, id: ProcessId) -> Result<Range> {
        let mut cell = id;
        let start = loop {
            spend!(self.memory, 1);
            match process!(self, cell).kind {
                Kind::Then { head, .. } | Kind::Among { head, .. } if process!(self, head).is_open => {
                    let inner = within!(self.first_choice(head));
                    break within!(self.lift(id, cell, inner));
                }
                // A sequence may end in a group, which is a list of its own.
                Kind::Then { tail, .. } if !matches!(process!(self, tail).kind, Kind::Then { .. }) => {
                    let mut inner = within!(self.first_choice(tail));
                    let start = self.memory.edges.len;
                    while inner.start < inner.end {
                        let Edge { act, to } = self.memory.edges.items[inner.start as usize];
                        let whole = within!(self.splice(id, tail, to));
                        within!(self.edge(act, whole));
                        inner.start += 1;
                    }
                    break start;
                }
                Kind::Then { tail, .. } | Kind::Among { tail, .. } => cell = tail,
                _ => return self.edges(cell),
            }
        };
        Ok(Range { start, end: self.memory.edges.len })
    }

    /// Appends the edges of instances that share `body`, whose next choice is among `inner`.
    const fn share(&mut self, body: ProcessId, count: u32, choices: u32, mut inner: Range) -> Result<()> {
        let branches = inner.end - inner.start > 1;
        if branches && choices == 0 {
            self.is_exact = false;
            if let Side::Above = self.mode.side {
                let each_its_own = within!(self.beside(DONE, body, count));
                within!(self.edge(Act::Nothing, each_its_own));
            }
            return Ok(());
        }
        while inner.start < inner.end {
            let Edge { act, to } = self.memory.edges.items[inner.start as usize];
            let rest = within!(self.shared(to, count, choices - branches as u32));
            within!(self.edge(act, rest));
            inner.start += 1;
        }
        Ok(())
    }
}
