use meronomic::{Parallel, primitives, reduce};

primitives! { LINT, TEST; }

const CHECKS: Parallel = reduce!(par(LINT, TEST), !p.contains(LINT));

fn main() {}
