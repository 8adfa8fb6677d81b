use meronomic::{Sequential, assert_space, primitives, space};

primitives! { BUILD, TEST; }

const CI: Sequential = space!(seq(BUILD, TEST));

assert_space!(CI == seq(TEST, BUILD));

fn main() {}
