use meronomic::{assert_space, primitives};

primitives! { BUILD, TEST, SHIP; }

assert_space!(par(BUILD, SHIP).is_subset(seq(BUILD, TEST, SHIP)));

fn main() {}
