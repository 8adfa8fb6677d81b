use meronomic::{Sequential, assert_space, primitives, reduce};

primitives! { BUILD, TEST; }

const CI: Sequential = reduce!(seq(BUILD, TEST), p.every(TEST).after(BUILD));

assert_space!(CI.is_equivalent(reduce!(seq(BUILD, TEST), p(1) == BUILD)));

fn main() {}
