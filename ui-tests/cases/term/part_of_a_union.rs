use meronomic::{Aggregated, Parallel, primitives, reduce, space};

primitives! { BUILD, LINT, TEST; }

const CHECKS: Parallel = space!(par(LINT, TEST));
const EITHER: Aggregated = reduce!(agg(CHECKS, seq(BUILD, TEST)), p.contains(CHECKS));

fn main() {}
