use meronomic::{assert_space, primitives};

primitives! { BUILD, TEST, SHIP; }

assert_space!(seq(BUILD, SHIP).is_subset(seq(BUILD, TEST)));

fn main() {}
