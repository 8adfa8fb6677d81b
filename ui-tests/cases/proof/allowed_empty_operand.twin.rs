use meronomic::{Parallel, Sequential, primitives, reduce, space};

primitives! { BUILD, LINT, TEST; }

const CHECKS: Parallel = reduce!(par(LINT, TEST), p.is_total() && p.len() == 2, allow_empty);
const CI: Sequential = space!(seq(BUILD, CHECKS));

fn main() {}
