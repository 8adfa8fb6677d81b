use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const FIRST: usize = 1;
const CI: Sequential = reduce!(seq(BUILD, TEST), p(FIRST) == BUILD);

fn main() {}
