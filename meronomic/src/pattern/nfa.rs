//! Thompson's construction, from the end of a pattern backwards.
//!
//! Each piece is built knowing what follows it, so nothing is patched afterwards but the fork of a loop. A
//! counted repeat is written out. `[A, B * (1..=2)]` gives:
//!
//! | Node | Is | Leads to | Distance |
//! |---|---|---|---|
//! | 0 | the end | | 0 |
//! | 1 | B | 0 | 1 |
//! | 2 | a fork | 1 or 0 | 0 |
//! | 3 | B | 2 | 1 |
//! | 4 | A, the entry | 3 | 2 |
//!
//! Every node can reach the end. Time and size are in proportion to the pattern with its repeats written out.

use super::{Kind, Piece};
use crate::model::term::UNBOUNDED;

pub(super) const MAX_NODES: usize = 8192;

/// An index into the nodes.
#[derive(Clone, Copy)]
pub(super) struct NodeId(pub(super) u16);

#[derive(Clone, Copy)]
pub(super) enum Action {
    Accept,
    /// Goes to `next` or to this node, without taking an element.
    Fork(NodeId),
    /// Takes an element that is one of the operands `pieces[from..to]`, or with `negated`, none of them.
    Take {
        from: u16,
        to: u16,
        negated: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) action: Action,
    pub(super) next: NodeId,
    /// The fewest elements from here to the end.
    pub(super) distance: u16,
}

impl Node {
    pub(super) const ACCEPT: Self = Self { action: Action::Accept, next: NodeId(0), distance: 0 };
}

pub(super) struct Nfa<'m> {
    pieces: &'m [Piece],
    nodes: &'m mut [Node],
    room: usize,
    /// Once it passes `room`, the nodes mean nothing.
    len: usize,
}

impl<'m> Nfa<'m> {
    /// Fills `nodes`, whose first is the end, and gives the entry. `None` if they do not fit.
    pub(super) const fn build(pieces: &'m [Piece], nodes: &'m mut [Node]) -> Option<NodeId> {
        let mut nfa = Self { pieces, room: nodes.len(), nodes, len: 1 };
        let entry = nfa.piece(pieces.len() - 1, NodeId(0));
        if nfa.len > nfa.room { None } else { Some(entry) }
    }

    const fn add(&mut self, action: Action, next: NodeId) -> NodeId {
        self.len += 1;
        if self.len > self.room {
            return next;
        }
        let after = self.nodes[next.0 as usize].distance;
        let distance = match action {
            Action::Fork(other) if self.nodes[other.0 as usize].distance < after => {
                self.nodes[other.0 as usize].distance
            }
            Action::Fork(_) | Action::Accept => after,
            Action::Take { .. } => after + 1,
        };
        self.nodes[self.len - 1] = Node { action, next, distance };
        NodeId(self.len as u16 - 1)
    }

    /// The entry of the piece at `index`, when `next` follows it.
    const fn piece(&mut self, index: usize, next: NodeId) -> NodeId {
        let Piece { kind, start } = self.pieces[index];
        let (from, to) = (start as u16, index as u16);
        let (mut entry, mut end) = (next, index);
        match kind {
            Kind::Operand(_) => return self.add(Action::Take { from, to: to + 1, negated: false }, next),
            Kind::Any => return self.add(Action::Take { from, to, negated: false }, next),
            Kind::Except => return self.add(Action::Take { from, to, negated: true }, next),
            Kind::Then => {
                while end > start as usize {
                    entry = self.piece(end - 1, entry);
                    end = self.pieces[end - 1].start as usize;
                }
            }
            Kind::Either => {
                while end > start as usize {
                    let branch = self.piece(end - 1, next);
                    entry = if end == index { branch } else { self.add(Action::Fork(branch), entry) };
                    end = self.pieces[end - 1].start as usize;
                }
            }
            Kind::Repeat { min, max } => {
                let mut copies = max;
                if max == UNBOUNDED {
                    let fork = self.add(Action::Fork(next), next);
                    let body = self.piece(index - 1, fork);
                    self.nodes[fork.0 as usize].action = Action::Fork(body);
                    // The loop's body serves as the last of the copies that must be there.
                    (entry, copies) = if min == 0 { (fork, 0) } else { (body, min - 1) };
                }
                while copies > 0 && self.len <= self.room {
                    let before = self.len;
                    entry = self.piece(index - 1, entry);
                    if self.len == before {
                        // The body takes nothing, as in `A * 0`, however often it stands.
                        break;
                    }
                    if copies > min {
                        entry = self.add(Action::Fork(entry), next);
                    }
                    copies -= 1;
                }
            }
        }
        entry
    }
}
