use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const CI: Sequential = reduce!(seq(BUILD, TEST), p.count(BUILD) <= 2);

fn main() {}
