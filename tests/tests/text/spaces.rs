//! The spaces that the tests of plan text share.

use meronomic::{Aggregated, Parallel, Plan, Sequential, plan, primitives, reduce, space};

primitives! { pub FETCH, LINT, UNIT_TEST, PUBLISH, READ, SUM, DISK, CLOUD; }

pub(crate) const SHARD: Sequential = reduce!(seq(READ, SUM), p(1) == READ);
pub(crate) const CHECKS: Parallel = reduce!(par(LINT, UNIT_TEST, SHARD), p.count(LINT) <= 1);
pub(crate) const STORE: Aggregated = space!(agg(DISK, CLOUD, seq(READ, DISK), par(DISK, CLOUD)));
pub(crate) const CI: Sequential =
    reduce!(seq(FETCH, CHECKS, STORE, PUBLISH), p(1) == FETCH && p.every(PUBLISH).after(CHECKS));

pub(crate) const NIGHTLY: Plan = plan!(CI, [FETCH, CHECKS {LINT, UNIT_TEST * 4}, STORE (DISK), PUBLISH]);
pub(crate) const NIGHTLY_TEXT: &str = "[FETCH, CHECKS {LINT, UNIT_TEST * 4}, STORE (DISK), PUBLISH]";

pub(crate) mod east {
    meronomic::primitives! { pub SYNC; }
}

pub(crate) mod west {
    meronomic::primitives! { pub SYNC; }
}

/// Its labels are `east::SYNC`, `west::SYNC` and `par_3`.
pub(crate) const CLASHING: Sequential = space!(seq(east::SYNC, west::SYNC, par(READ, SUM)));
/// Its labels are `SYNC`, `READ` and `SYNC@2`.
pub(crate) const NUMBERED: Aggregated = space!(agg(seq(east::SYNC, READ), par(west::SYNC, READ)));

primitives! { pub GRÖSSE, ΟΔΟΣ, 検査, परीक्षण; }
pub(crate) const WORLD: Sequential = space!(seq(GRÖSSE, ΟΔΟΣ, 検査, परीक्षण));
