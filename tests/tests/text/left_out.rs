//! A body may be left out where only one choice exists.

use meronomic::PlanErrorKind::MissingBody;
use meronomic::{Aggregated, Parallel, Sequential, plan, reduce, space};

use super::spaces::*;
use super::{place, refused};

const PAIR: Sequential = reduce!(seq(READ, SUM), p.len() == 2 && p(1) == READ && p(2) == SUM);
const POOL: Parallel = reduce!(par(LINT, PAIR), p(PAIR) == 3 && p(LINT) == 1);
const LOCAL: Aggregated = reduce!(agg(DISK, CLOUD), DISK.contains(p));
const FLOW: Sequential = space!(seq(POOL, LOCAL, PAIR));

#[test]
fn the_only_choice_is_filled_in_at_every_level() {
    let plan = FLOW.parse("[pool, local, pool {pair * 3, lint}]").unwrap();
    let pool = "POOL {LINT, PAIR [READ, SUM] * 3}";
    assert_eq!(plan.to_string(), format!("[{pool}, LOCAL (DISK), {pool}]"));
    assert_eq!(plan, plan!(FLOW, [POOL, LOCAL, POOL]));
}

#[test]
fn a_choice_must_be_written() {
    let error = refused(CI, "[FETCH, CHECKS]", MissingBody, "`CHECKS` has more than one member");
    assert_eq!(place(&error), (1, 9));
    refused(CI, "[FETCH, STORE]", MissingBody, "as in `STORE (STEP)`");
}

#[test]
fn a_choice_further_down_is_named() {
    const ONE: Parallel = reduce!(par(SHARD, LINT), p(SHARD) == 1 && p.len() == 1);
    refused(space!(seq(ONE, FETCH)), "[ONE]", MissingBody, "`SHARD` inside `ONE` has more than one member");
}

#[test]
fn a_body_too_long_to_prove_must_be_written() {
    const LONG: Sequential = reduce!(seq(READ, SUM), p.len() == 3000 && !p.contains(SUM));
    const OUTER: Sequential = space!(seq(LONG, FETCH));
    refused(OUTER, "[LONG]", MissingBody, "too large or too hard to work out; write it out");
    let written = format!("[LONG [{}]]", "READ,".repeat(3000));
    assert_eq!(OUTER.parse(&written).unwrap().steps().count(), 3000);
}
