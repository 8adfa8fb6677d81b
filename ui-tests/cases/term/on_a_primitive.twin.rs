use meronomic::{Sequential, primitives, reduce};

primitives! { LINT, TEST; }

const ONCE: Sequential = reduce!(seq(LINT, TEST), p.len() == 1);

fn main() {}
