use meronomic::{Parallel, Sequential, primitives, reduce, space};

primitives! { BUILD, LINT, TEST; }

const CHECKS: Parallel = space!(par(LINT, TEST));
const CI: Sequential = reduce!(seq(BUILD, CHECKS), p.contains(LINT));

fn main() {}
