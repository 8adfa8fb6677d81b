//! `p.is_injective()`. X is every operand, and the state is 0 until one repeats.

use super::machine::{FAILS, IN_X, Run, State};
use super::properties::{Among, Demand, Traits};

pub(super) const fn start() -> State {
    0
}

#[inline]
pub(super) const fn step(state: State, run: &Run) -> State {
    if run.repeats && run.role.0 & IN_X != 0 { FAILS } else { state }
}

pub(super) const fn verdict(_state: State) -> bool {
    true
}

pub(super) const fn traits() -> Traits {
    Traits {
        horizon: 0,
        reads_identity: false,
        reads_history: true,
        reads_repeats: true,
        reads_order: false,
        heeds_bystanders: false,
    }
}

pub(super) const fn demand(_state: State, holds: bool, _len: u32) -> Demand {
    match holds {
        true => Demand { forbids: Among::Seen, ..Demand::NONE },
        false => Demand { needs: Among::Anything, deficit: 1, ..Demand::NONE },
    }
}

pub(super) const fn parameters() -> u128 {
    0
}
