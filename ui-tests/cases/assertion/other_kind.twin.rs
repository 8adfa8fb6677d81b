use meronomic::{assert_space, primitives};

primitives! { BUILD, TEST, SHIP; }

assert_space!(par(BUILD, SHIP).is_subset(par(BUILD, TEST, SHIP)));

fn main() {}
