use meronomic::{Parallel, primitives, space};

primitives! { LINT, TEST; }

const CHECKS: Parallel = space!(par(LINT, TEST * 4));

fn main() {}
