//! `p.is_surjective()` and `p.is_total()`: `all` distinct Xs occur. The state is how many have.

use super::machine::{HOLDS, IN_X, Run, State};
use super::properties::{Among, Demand, Traits};

pub(super) const fn start(_all: u32) -> State {
    0
}

#[inline]
pub(super) const fn step(all: u32, state: State, run: &Run) -> State {
    match run.is_new && run.role.0 & IN_X != 0 {
        false => state,
        true if state + 1 == all => HOLDS,
        true => state + 1,
    }
}

pub(super) const fn verdict(_all: u32, _state: State) -> bool {
    false
}

pub(super) const fn traits(_all: u32) -> Traits {
    Traits {
        horizon: 0,
        reads_identity: false,
        reads_history: true,
        reads_repeats: false,
        reads_order: false,
        heeds_bystanders: false,
    }
}

pub(super) const fn demand(all: u32, state: State, holds: bool, _len: u32) -> Demand {
    if holds { Demand { needs: Among::X, deficit: all - state, ..Demand::NONE } } else { Demand::NONE }
}

pub(super) const fn parameters(all: u32) -> u128 {
    all as u128
}
