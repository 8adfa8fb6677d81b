use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const LEVEL: usize = 3;
const CI: Sequential = reduce!(seq(BUILD, TEST), implies(const { LEVEL > 2 }, p.contains(TEST)));

fn main() {}
