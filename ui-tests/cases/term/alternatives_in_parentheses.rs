use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, LINT, TEST; }

const CI: Sequential = reduce!(seq(BUILD, LINT, TEST), p(1) == (LINT || TEST));

fn main() {}
