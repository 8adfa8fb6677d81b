//! The spaces that the tests of plan text share.

use meronomic::{Aggregated, Parallel, Plan, Sequential, plan, primitives, reduce, space};

primitives! { pub FETCH, LINT, UNIT_TEST, PUBLISH, READ, SUM, DISK, CLOUD; }

pub const SHARD: Sequential = reduce!(seq(READ, SUM), p(1) == READ);
pub const CHECKS: Parallel = reduce!(par(LINT, UNIT_TEST, SHARD), p.count(LINT) <= 1);
pub const STORE: Aggregated = space!(agg(DISK, CLOUD, seq(READ, DISK), par(DISK, CLOUD)));
pub const CI: Sequential =
    reduce!(seq(FETCH, CHECKS, STORE, PUBLISH), p(1) == FETCH && p.every(PUBLISH).after(CHECKS));

pub const NIGHTLY: Plan = plan!(CI, [FETCH, CHECKS {LINT, UNIT_TEST * 4}, STORE (DISK), PUBLISH]);
pub const NIGHTLY_TEXT: &str = "[FETCH, CHECKS {LINT, UNIT_TEST * 4}, STORE (DISK), PUBLISH]";

pub mod east {
    meronomic::primitives! { pub SYNC; }
}

pub mod west {
    meronomic::primitives! { pub SYNC; }
}

/// Its labels are `east::SYNC`, `west::SYNC` and `par_3`.
pub const CLASHING: Sequential = space!(seq(east::SYNC, west::SYNC, par(READ, SUM)));
/// Its labels are `SYNC`, `READ` and `SYNC@2`.
pub const NUMBERED: Aggregated = space!(agg(seq(east::SYNC, READ), par(west::SYNC, READ)));

primitives! { pub GRÖSSE, ΟΔΟΣ, 検査, परीक्षण; }
pub const WORLD: Sequential = space!(seq(GRÖSSE, ΟΔΟΣ, 検査, परीक्षण));
