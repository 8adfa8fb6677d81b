use meronomic::{Sequential, assert_space, primitives, space};

primitives! { BUILD, TEST, SHIP; }

const CI: Sequential = space!(seq(BUILD, TEST, SHIP));

assert_space!(CI.is_subset(seq(BUILD, TEST)));

fn main() {}
