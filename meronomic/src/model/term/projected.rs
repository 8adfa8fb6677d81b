//! A policy's term, as `p.follows(P)` reads it: the elements that are not P's steps are left out.
//!
//! Those are the bystanders. Every other role is one more than the inner term's. If the inner term reads
//! positions, they are positions among P's steps, so the state counts those: with `p(2) == B` and the steps
//! A and B, `[A, C, B]` takes the count to 1, leaves it for C, and settles at B.

use super::Test;
use super::machine::{FAILS, Role, Run, State};
use super::properties::{Among, Demand, Traits};

/// The low bits of a state that has a count. A term that reads positions remembers one operand at most.
pub(crate) const INNER_BITS: u32 = 11;

/// The steps so far, or 0 if they are not counted, and the inner state.
const fn split(inner: &Test<'_>, state: State) -> (u32, State) {
    if inner.traits().horizon == 0 { (0, state) } else { (state >> INNER_BITS, state % (1 << INNER_BITS)) }
}

pub(super) const fn start(inner: &Test<'_>) -> State {
    inner.start()
}

pub(super) const fn step(inner: &Test<'_>, state: State, run: &Run) -> State {
    if run.role.0 == Role::BYSTANDER.0 {
        return state;
    }
    let ((len, state), horizon) = (split(inner, state), inner.traits().horizon);
    let next = inner.step(state, &Run { position: len + 1, role: Role(run.role.0 - 1), ..*run });
    if next >= FAILS || horizon == 0 {
        return next;
    }
    debug_assert!(next < 1 << INNER_BITS && horizon < FAILS >> INNER_BITS);
    let len = len.saturating_add(run.times);
    (if len < horizon { len } else { horizon }) << INNER_BITS | next
}

pub(super) const fn verdict(inner: &Test<'_>, state: State) -> bool {
    inner.verdict(split(inner, state).1)
}

pub(super) const fn traits(inner: &Test<'_>) -> Traits {
    let Traits { horizon, reads_identity, reads_history, reads_repeats, reads_order, heeds_bystanders: _ } =
        inner.traits();
    Traits {
        horizon: 0,
        reads_identity,
        reads_history,
        reads_repeats,
        reads_order: reads_order || horizon > 0,
        heeds_bystanders: false,
    }
}

pub(super) const fn demand(inner: &Test<'_>, state: State, holds: bool, _len: u32) -> Demand {
    let (len, state) = split(inner, state);
    Demand { needs: Among::Anything, deficit: inner.demand(state, holds, len).deficit, ..Demand::NONE }
}

pub(super) const fn parameters(inner: &Test<'_>) -> u128 {
    inner.fingerprint()
}
