use meronomic::{Parallel, primitives, reduce};

primitives! { LINT, TEST; }

const QUICK: Parallel = reduce!(par(LINT, TEST), !p.contains(TEST));

fn main() {}
