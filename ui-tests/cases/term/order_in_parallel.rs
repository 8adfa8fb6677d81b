use meronomic::{Parallel, primitives, reduce};

primitives! { LINT, TEST; }

const CHECKS: Parallel = reduce!(par(LINT, TEST), p.len() <= 4 && p.every(TEST).after(LINT));

fn main() {}
