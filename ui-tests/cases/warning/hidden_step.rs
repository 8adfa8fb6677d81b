use meronomic::{Parallel, Sequential, primitives, reduce, space};

primitives! { BUILD, TEST, SHIP; }

const LAST: Parallel = space!(par(TEST, SHIP));
#[deny(deprecated)]
const DRY_RUN: Sequential = reduce!(seq(BUILD, SHIP, LAST), p(1) == BUILD && !p.contains(SHIP));

fn main() {}
