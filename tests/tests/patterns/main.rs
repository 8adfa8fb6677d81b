//! Patterns, groups and the term `p.follows`.

mod following;
mod identity;
mod naive;
mod spelling;

use meronomic::Space;

/// The members up to this length, as plan text, in rank order.
fn members<K>(space: Space<K>, max_len: usize) -> Vec<String> {
    space.plans(..=max_len).unwrap().iter().map(|plan| plan.to_string()).collect()
}
