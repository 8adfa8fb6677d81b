//! `p.matches([…])`: a deterministic finite automaton, stored as sparse rows of edges.
//!
//! A state is the place where its row starts. `[A, B?]`, with A in role 1 and B in role 2, is:
//!
//! | State | To accept | To reject | Other roles | Edges |
//! |---|---|---|---|---|
//! | 0 | 1 | 0 | fails | 1 → 6 |
//! | 6 | 0 | 1 | fails | 2 → 12 |
//! | 12 | 0 | 1 | fails | |
//!
//! Every row can reach acceptance, so the term fails at the first element that puts it beyond repair.

use super::machine::{FAILS, Run, State};
use super::properties::{Among, Demand, Traits};

/// The rows of an automaton, end to end. State 0 is the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dfa<'s>(pub &'s [u32]);

/// In a row: the fewest elements that lead to acceptance.
pub(crate) const TO_ACCEPT: usize = 0;
/// In a row: a lower bound on the elements that lead to rejection.
pub(crate) const TO_REJECT: usize = 1;
/// In a row: the target for a role that has no edge.
pub(crate) const OTHERWISE: usize = 2;
/// In a row: the number of edges. They follow, each as a role and a target.
pub(crate) const EDGE_COUNT: usize = 3;
/// The words of a row before its edges.
pub(crate) const HEADER: usize = 4;

pub(super) const fn start(dfa: Dfa<'_>) -> State {
    if dfa.0.is_empty() { FAILS } else { 0 }
}

#[inline]
pub(super) const fn step(Dfa(words): Dfa<'_>, mut state: State, run: &Run) -> State {
    let mut times = run.times;
    loop {
        let row = state as usize;
        let (mut edge, end) = (row + HEADER, row + HEADER + 2 * words[row + EDGE_COUNT] as usize);
        while edge < end && words[edge] != run.role.0 as u32 {
            edge += 2;
        }
        let next = words[if edge < end { edge + 1 } else { row + OTHERWISE }];
        if times <= 1 || next == state || next >= FAILS {
            return next;
        }
        (state, times) = (next, times - 1);
    }
}

pub(super) const fn verdict(dfa: Dfa<'_>, state: State) -> bool {
    dfa.0[state as usize + TO_ACCEPT] == 0
}

pub(super) const fn traits(_dfa: Dfa<'_>) -> Traits {
    Traits {
        horizon: 0,
        reads_identity: false,
        reads_history: false,
        reads_repeats: false,
        reads_order: true,
        heeds_bystanders: true,
    }
}

pub(super) const fn demand(dfa: Dfa<'_>, state: State, holds: bool, _len: u32) -> Demand {
    let deficit = dfa.0[state as usize + if holds { TO_ACCEPT } else { TO_REJECT }];
    Demand { needs: Among::Anything, deficit, ..Demand::NONE }
}

/// The pattern's fingerprint comes with its operands, since roles mean nothing without them.
pub(super) const fn parameters(_dfa: Dfa<'_>) -> u128 {
    0
}
