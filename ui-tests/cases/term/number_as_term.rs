use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const MOST: usize = 3;
const CI: Sequential = reduce!(seq(BUILD, TEST), MOST);

fn main() {}
