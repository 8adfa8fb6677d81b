use meronomic::{Parallel, primitives, reduce};

primitives! { LINT, TEST; }

const CHECKS: Parallel = reduce!(par(LINT, TEST), p(TEST) <= 1_000_000);

fn main() {}
