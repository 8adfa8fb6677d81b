use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, LINT, TEST; }

const CI: Sequential = reduce!(seq(BUILD, LINT, TEST), p.contains(LINT, TEST));

fn main() {}
