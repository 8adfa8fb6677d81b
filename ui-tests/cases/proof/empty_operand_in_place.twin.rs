use meronomic::{Sequential, primitives, reduce, space};

primitives! { BUILD, LINT, TEST; }

const CI: Sequential = space!(seq(BUILD, reduce!(par(LINT, TEST), p.is_total() && p.len() == 2)));

fn main() {}
