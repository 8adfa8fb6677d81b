use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const MOST: u32 = 3;
const CI: Sequential = reduce!(seq(BUILD, TEST), p.len() <= MOST);

fn main() {}
