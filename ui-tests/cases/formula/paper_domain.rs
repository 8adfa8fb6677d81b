use meronomic::{Parallel, primitives, reduce};

primitives! { LINT, TEST; }

const CHECKS: Parallel = reduce!(par(LINT, TEST), LINT not in Dom(p));

fn main() {}
