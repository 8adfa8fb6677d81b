use meronomic::{Sequential, primitives, reduce};

primitives! { LINT, TEST; }

const CHECKS: Sequential = reduce!(seq(LINT, TEST), p.len() <= 4 && p.every(TEST).after(LINT));

fn main() {}
