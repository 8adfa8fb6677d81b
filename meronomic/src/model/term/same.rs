//! `p(i) == p(k)`, where `first <= second`. From the first position on, the state is its operand plus one.

use super::machine::{HOLDS, Run, State, settle};
use super::properties::{Among, Demand, Traits};

pub(super) const fn start(_first: u32, _second: u32) -> State {
    0
}

#[inline]
pub(super) const fn step(first: u32, second: u32, state: State, run: &Run) -> State {
    match state {
        // One run covers both positions.
        0 if run.reaches(second) => HOLDS,
        0 if run.reaches(first) => run.operand + 1,
        1.. if run.reaches(second) => settle(state == run.operand + 1),
        _ => state,
    }
}

pub(super) const fn verdict(_first: u32, _second: u32, _state: State) -> bool {
    false
}

pub(super) const fn traits(first: u32, second: u32) -> Traits {
    Traits {
        horizon: second,
        reads_identity: first != second,
        reads_history: false,
        reads_repeats: false,
        reads_order: false,
        heeds_bystanders: true,
    }
}

pub(super) const fn demand(_first: u32, second: u32, _state: State, holds: bool, len: u32) -> Demand {
    if holds {
        Demand { needs: Among::Anything, deficit: second - len, ..Demand::NONE }
    } else {
        Demand::NONE
    }
}

pub(super) const fn parameters(first: u32, second: u32) -> u128 {
    (first as u128) << 32 | second as u128
}
