use meronomic::{Parallel, primitives, reduce};

primitives! { LINT, TEST; }

const CHECKS: Parallel = reduce!(par(LINT, TEST), p(TEST) == 4);

fn main() {}
