//! `p.last() == X`. The state is 1 if the latest element was an X.

use super::machine::{IN_X, Run, State};
use super::properties::{Among, Demand, Traits};

pub(super) const fn start() -> State {
    0
}

#[inline]
pub(super) const fn step(_state: State, run: &Run) -> State {
    (run.role.0 & IN_X) as State
}

pub(super) const fn verdict(state: State) -> bool {
    state == 1
}

pub(super) const fn traits() -> Traits {
    Traits {
        horizon: 0,
        reads_identity: false,
        reads_history: false,
        reads_repeats: false,
        reads_order: true,
        heeds_bystanders: true,
    }
}

pub(super) const fn demand(state: State, holds: bool, _len: u32) -> Demand {
    match (holds, state) {
        (true, 0) => Demand { needs: Among::X, deficit: 1, ..Demand::NONE },
        (false, 1) => Demand { needs: Among::NotX, deficit: 1, ..Demand::NONE },
        _ => Demand::NONE,
    }
}

pub(super) const fn parameters() -> u128 {
    0
}
