use meronomic::{Sequential, assert_space, primitives, reduce};

primitives! { BUILD, TEST; }

const CI: Sequential = reduce!(seq(BUILD, TEST), p.every(TEST).after(BUILD));

assert_space!(reduce!(CI, p.last() == TEST, allow_empty).is_empty());

fn main() {}
