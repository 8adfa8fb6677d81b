//! The subset construction (Rabin and Scott), into the rows that [`Dfa`](crate::model::term::Dfa) reads.
//!
//! A state is the set of nodes that the elements so far can have led to, without the forks. In `[A*, A, B]`
//! the start is {the looping A, the second A}. On an A both move, which gives {looping A, second A, B}.
//!
//! Two states are equal only if their sets are: a hash finds candidates and decides nothing. An unambiguous
//! pattern has a state for each element at most. An ambiguous one may have exponentially many, as
//! `[_*, A, _ * 30]` does, so the work is counted and stops at a limit.

use super::nfa::{Action, Node, NodeId};
use super::{Kind, Piece, TooLarge};
use crate::model::term::FAILS;
use crate::model::term::matches::{EDGE_COUNT, HEADER, OTHERWISE, TO_ACCEPT, TO_REJECT};

pub(super) const MAX_STATES: usize = 4096;
/// Turns of a loop. They take under a second of const evaluation.
const MAX_WORK: usize = 120_000;
/// Nodes in all the states together.
pub(super) const MAX_POOL: usize = 1 << 15;

#[derive(Clone, Copy)]
pub(super) struct Subset {
    /// Its nodes are `pool[from..to]`.
    from: u32,
    to: u32,
    distance: u32,
    /// The number, plus one, of an earlier state in the same bucket.
    earlier: u32,
    /// Where its row starts.
    row: u32,
}

impl Subset {
    pub(super) const VACANT: Self = Self { from: 0, to: 0, distance: 0, earlier: 0, row: 0 };
}

/// Cleared storage. The lengths of `states` and `pool` are the limits.
pub(super) struct Tables<'m> {
    pub(super) states: &'m mut [Subset],
    pub(super) pool: &'m mut [NodeId],
    /// The number, plus one, of the newest state with each hash. There is one for each state.
    pub(super) buckets: &'m mut [u32],
    /// By node: the last closure that reached it.
    pub(super) reached_in: &'m mut [u32],
    /// The nodes that the next closure starts from, and those that it has yet to follow.
    pub(super) pending: &'m mut [NodeId],
    /// By node: the number, plus one, of the state that is its closure.
    pub(super) closure_of: &'m mut [u16],
    /// By role.
    pub(super) mentions: &'m mut [Mention],
    /// Those that the state in hand names.
    pub(super) roles: &'m mut [u16],
}

struct Subsets<'m> {
    pieces: &'m [Piece],
    nodes: &'m [Node],
    states: &'m mut [Subset],
    state_len: usize,
    max_states: usize,
    pool: &'m mut [NodeId],
    pool_len: usize,
    max_pool: usize,
    buckets: &'m mut [u32],
    reached_in: &'m mut [u32],
    closure: u32,
    pending: &'m mut [NodeId],
    pending_len: usize,
    closure_of: &'m mut [u16],
    work: usize,
    is_full: bool,
}

/// What the nodes of the state in hand say of one role.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    /// The number, plus one, of that state.
    state: u16,
    /// The node after the only one that names the role, if there is only one.
    only_next: Option<NodeId>,
}

impl Mention {
    pub(super) const NONE: Self = Self { state: 0, only_next: None };
}

/// The number of words in the automaton. If they fit in `words`, they are now there.
pub(super) const fn determinise(
    pieces: &[Piece],
    nodes: &[Node],
    entry: NodeId,
    Tables { states, pool, buckets, reached_in, pending, closure_of, mentions, roles }: Tables<'_>,
    words: &mut [u32],
) -> Result<usize, TooLarge> {
    let mut subsets = Subsets {
        pieces,
        nodes,
        max_states: states.len(),
        states,
        state_len: 0,
        max_pool: pool.len(),
        pool,
        pool_len: 0,
        buckets,
        reached_in,
        closure: 0,
        pending,
        pending_len: 0,
        closure_of,
        work: 0,
        is_full: false,
    };
    let (room, mut len, mut state) = (words.len(), 0, 0);
    subsets.state_at(entry);
    while state < subsets.state_len {
        let (mut role_len, has_negation) = subsets.list_roles(state, mentions, roles);
        let otherwise = if has_negation { subsets.target(state, 0) } else { FAILS };
        let row = len;
        len += HEADER;
        while role_len > 0 && subsets.work <= MAX_WORK {
            role_len -= 1;
            subsets.work += 2;
            let role = roles[role_len];
            let target = match mentions[role as usize].only_next {
                Some(next) if !has_negation => subsets.state_at(next),
                _ => subsets.target(state, role),
            };
            if target != otherwise {
                len += 2;
                if len <= room {
                    words[len - 2] = role as u32;
                    words[len - 1] = target;
                }
            }
        }
        if subsets.work > MAX_WORK {
            return Err(TooLarge::Work(MAX_WORK));
        } else if subsets.is_full {
            return Err(TooLarge::States(subsets.state_len));
        }
        subsets.states[state].row = row as u32;
        if len <= room {
            let distance = subsets.states[state].distance;
            words[row + TO_ACCEPT] = distance;
            words[row + TO_REJECT] = (distance == 0) as u32;
            words[row + OTHERWISE] = otherwise;
            words[row + EDGE_COUNT] = (len - row - HEADER) as u32 >> 1;
        }
        state += 1;
    }
    if len <= room {
        subsets.link(words, len);
    }
    Ok(len)
}

impl Subsets<'_> {
    /// Lists the roles that the nodes of `state` name. Gives how many, and whether some node is negated.
    const fn list_roles(
        &mut self,
        state: usize,
        mentions: &mut [Mention],
        roles: &mut [u16],
    ) -> (usize, bool) {
        let Subset { mut from, to, .. } = self.states[state];
        let (mut len, mut has_negation, number) = (0, false, state as u16 + 1);
        while from < to && self.work <= MAX_WORK {
            let Node { action, next, .. } = self.nodes[self.pool[from as usize].0 as usize];
            from += 1;
            let Action::Take { from: mut piece, to: end, negated } = action else { continue };
            has_negation |= negated;
            self.work += 1 + (end - piece) as usize;
            while piece < end {
                let Kind::Operand(role) = self.pieces[piece as usize].kind else { unreachable!() };
                let mention = &mut mentions[role.0 as usize];
                if mention.state == number {
                    mention.only_next = None;
                } else {
                    *mention = Mention { state: number, only_next: Some(next) };
                    roles[len] = role.0;
                    len += 1;
                }
                piece += 1;
            }
        }
        (len, has_negation)
    }

    /// The number of the state that an element in `role` leads to from `state`, or `FAILS`.
    const fn target(&mut self, state: usize, role: u16) -> u32 {
        let Subset { mut from, to, .. } = self.states[state];
        while from < to {
            let Node { action, next, .. } = self.nodes[self.pool[from as usize].0 as usize];
            from += 1;
            let Action::Take { from: mut piece, to: end, negated } = action else { continue };
            self.work += 1 + (end - piece) as usize;
            while piece < end
                && !matches!(self.pieces[piece as usize].kind, Kind::Operand(own) if own.0 == role)
            {
                piece += 1;
            }
            if (piece < end) != negated {
                self.pending[self.pending_len] = next;
                self.pending_len += 1;
            }
        }
        if self.pending_len == 0 { FAILS } else { self.close() }
    }

    /// The number of the state that is the closure of one node.
    const fn state_at(&mut self, node: NodeId) -> u32 {
        if self.closure_of[node.0 as usize] == 0 {
            self.pending[0] = node;
            self.pending_len = 1;
            self.closure_of[node.0 as usize] = self.close() as u16 + 1;
        }
        self.closure_of[node.0 as usize] as u32 - 1
    }

    /// Follows the forks from the pending nodes, and gives the number of the state that they make.
    const fn close(&mut self) -> u32 {
        let (from, closure) = (self.pool_len, self.closure + 1);
        let (mut to, mut hash, mut distance) = (from, 0, u16::MAX);
        self.closure = closure;
        self.work += 4;
        while self.pending_len > 0 {
            self.pending_len -= 1;
            let mut id = self.pending[self.pending_len].0 as usize;
            // One branch of each fork is followed at once, and the other waits.
            while self.reached_in[id] != closure {
                self.reached_in[id] = closure;
                self.work += 1;
                let node = &self.nodes[id];
                if let Action::Fork(other) = node.action {
                    self.pending[self.pending_len] = node.next;
                    self.pending_len += 1;
                    id = other.0 as usize;
                } else if to == self.max_pool {
                    self.is_full = true;
                    break;
                } else {
                    self.pool[to] = NodeId(id as u16);
                    to += 1;
                    hash += id as u64 * id as u64 + id as u64 / 2;
                    if node.distance < distance {
                        distance = node.distance;
                    }
                    break;
                }
            }
        }
        let bucket = hash as usize % self.max_states;
        let mut link = self.buckets[bucket];
        while link != 0 {
            let Subset { from: mut other, to: end, earlier, .. } = self.states[link as usize - 1];
            if (end - other) as usize == to - from {
                while other < end && self.reached_in[self.pool[other as usize].0 as usize] == self.closure {
                    (other, self.work) = (other + 1, self.work + 1);
                }
                if other == end {
                    return link - 1;
                }
            }
            (link, self.work) = (earlier, self.work + 1);
        }
        if self.state_len == self.max_states {
            self.is_full = true;
            return 0;
        }
        let (earlier, distance) = (self.buckets[bucket], distance as u32);
        self.states[self.state_len] = Subset { from: from as u32, to: to as u32, distance, earlier, row: 0 };
        (self.pool_len, self.state_len) = (to, self.state_len + 1);
        self.buckets[bucket] = self.state_len as u32;
        self.state_len as u32 - 1
    }

    /// Turns each target from the number of a state into the place of its row.
    const fn link(&self, words: &mut [u32], len: usize) {
        let (mut row, states) = (0, &*self.states);
        while row < len {
            let (mut target, mut edges) = (row + OTHERWISE, words[row + EDGE_COUNT]);
            row += HEADER;
            loop {
                let word = &mut words[target];
                if *word != FAILS {
                    *word = states[*word as usize].row;
                }
                if edges == 0 {
                    break;
                }
                target = row + 1;
                row += 2;
                edges -= 1;
            }
        }
    }
}
