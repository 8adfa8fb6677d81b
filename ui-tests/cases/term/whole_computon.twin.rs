use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const CI: Sequential = reduce!(seq(BUILD, TEST), p(1) == BUILD && p.len() == 1);

fn main() {}
