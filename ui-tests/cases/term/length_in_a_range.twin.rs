use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const CI: Sequential = reduce!(seq(BUILD, TEST), p.len() >= 2 && p.len() < 5);

fn main() {}
