use meronomic::{Parallel, primitives, reduce};

primitives! { LINT, TEST; }

const QUICK: Parallel = reduce!(par(LINT, TEST), p(TEST) == 0);

fn main() {}
