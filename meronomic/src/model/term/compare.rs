//! `p(A) ~ p(B)` and `p.count(A) ~ p.count(B)` in a group. With `present`, both must have instances.
//!
//! The state holds the count of the side that came first, and in its low bit which side that was.

use super::machine::{IN_X, IN_Y, Run, State, settle};
use super::properties::{Demand, Traits};

/// How X's count must compare with Y's. `>` and `>=` are stored with their sides swapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    Less,
    AtMost,
    Equal,
}

const fn compare(order: Order, present: bool, x: u32, y: u32) -> bool {
    (!present || (x > 0 && y > 0))
        && match order {
            Order::Less => x < y,
            Order::AtMost => x <= y,
            Order::Equal => x == y,
        }
}

pub(super) const fn start(_order: Order, _present: bool) -> State {
    0
}

#[inline]
pub(super) const fn step(order: Order, present: bool, state: State, run: &Run) -> State {
    match (run.role.0 & IN_X != 0, run.role.0 & IN_Y != 0) {
        (false, false) => state,
        (true, true) => settle(compare(order, present, run.times, run.times)),
        (_, in_y) if state == 0 => run.times << 1 | in_y as State,
        (true, _) => settle(compare(order, present, run.times, state >> 1)),
        (false, _) => settle(compare(order, present, state >> 1, run.times)),
    }
}

pub(super) const fn verdict(order: Order, present: bool, state: State) -> bool {
    if state & 1 == 0 {
        compare(order, present, state >> 1, 0)
    } else {
        compare(order, present, 0, state >> 1)
    }
}

pub(super) const fn traits(_order: Order, _present: bool) -> Traits {
    Traits {
        horizon: 0,
        reads_identity: false,
        reads_history: false,
        reads_repeats: false,
        reads_order: false,
        heeds_bystanders: false,
    }
}

pub(super) const fn demand(_order: Order, _present: bool, _state: State, _holds: bool, _len: u32) -> Demand {
    Demand::NONE
}

pub(super) const fn parameters(order: Order, present: bool) -> u128 {
    (order as u128) << 1 | present as u128
}
