//! `min <= p.count(X) <= max`, which is also `p.len()`, `p.contains(X)` and `p(A) ~ n`. The state is the count.

use super::machine::{FAILS, HOLDS, IN_X, Run, State, UNBOUNDED};
use super::properties::{Among, Demand, Traits};

pub(super) const fn start(min: u32, max: u32) -> State {
    match (min, max) {
        _ if min > max => FAILS,
        (0, UNBOUNDED) => HOLDS,
        _ => 0,
    }
}

#[inline]
pub(super) const fn step(min: u32, max: u32, state: State, run: &Run) -> State {
    match state as u64 + run.times as u64 {
        _ if run.role.0 & IN_X == 0 => state,
        count if max == UNBOUNDED && count >= min as u64 => HOLDS,
        count if count > max as u64 => FAILS,
        count => count as State,
    }
}

pub(super) const fn verdict(min: u32, _max: u32, state: State) -> bool {
    state >= min
}

pub(super) const fn traits(_min: u32, _max: u32) -> Traits {
    Traits {
        horizon: 0,
        reads_identity: false,
        reads_history: false,
        reads_repeats: false,
        reads_order: false,
        heeds_bystanders: false,
    }
}

pub(super) const fn demand(min: u32, max: u32, state: State, holds: bool, _len: u32) -> Demand {
    match (holds, state >= min) {
        (true, true) if state == max => Demand { forbids: Among::X, ..Demand::NONE },
        (true, false) => Demand { needs: Among::X, deficit: min - state, ..Demand::NONE },
        (false, true) => Demand { needs: Among::X, deficit: max - state + 1, ..Demand::NONE },
        _ => Demand::NONE,
    }
}

pub(super) const fn parameters(min: u32, max: u32) -> u128 {
    (min as u128) << 32 | max as u128
}

/// The negation of a one-sided count is another count.
#[inline]
pub(super) const fn bounds(min: u32, max: u32, holds: bool) -> Option<(u32, u32)> {
    match (min, max) {
        _ if holds => Some((min, max)),
        (1.., UNBOUNDED) => Some((0, min - 1)),
        (0, _) if max != UNBOUNDED => Some((max + 1, UNBOUNDED)),
        _ => None,
    }
}
