use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const CI: Sequential = reduce!(seq(BUILD, TEST), p.count(BUILD) + p.count(TEST) <= 3);

fn main() {}
