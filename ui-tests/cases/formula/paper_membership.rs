use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const SHORT: Sequential = reduce!(seq(BUILD, TEST), p.len() <= 2);
const CI: Sequential = reduce!(seq(BUILD, TEST), p in SHORT);

fn main() {}
