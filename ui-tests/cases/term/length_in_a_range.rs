use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const CI: Sequential = reduce!(seq(BUILD, TEST), p.len() in 2..5);

fn main() {}
