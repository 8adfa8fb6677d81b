//! `p(i) == X`. The state is 0 until the position is reached.

use super::machine::{IN_X, Run, State, settle};
use super::properties::{Among, Demand, Traits};

pub(super) const fn start(_position: u32) -> State {
    0
}

#[inline]
pub(super) const fn step(position: u32, state: State, run: &Run) -> State {
    if run.reaches(position) { settle(run.role.0 & IN_X != 0) } else { state }
}

pub(super) const fn verdict(_position: u32, _state: State) -> bool {
    false
}

pub(super) const fn traits(position: u32) -> Traits {
    Traits {
        horizon: position,
        reads_identity: false,
        reads_history: false,
        reads_repeats: false,
        reads_order: false,
        heeds_bystanders: true,
    }
}

pub(super) const fn demand(position: u32, _state: State, holds: bool, len: u32) -> Demand {
    match (holds, position == len + 1) {
        (true, true) => Demand { needs: Among::X, deficit: 1, delays: Among::NotX, ..Demand::NONE },
        (true, false) => Demand { needs: Among::X, deficit: 1, ..Demand::NONE },
        (false, true) => Demand { delays: Among::X, ..Demand::NONE },
        (false, false) => Demand::NONE,
    }
}

pub(super) const fn parameters(position: u32) -> u128 {
    position as u128
}
