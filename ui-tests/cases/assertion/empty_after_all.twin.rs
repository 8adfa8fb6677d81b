use meronomic::{Sequential, assert_space, primitives, reduce};

primitives! { BUILD, TEST; }

const CI: Sequential = reduce!(seq(BUILD, TEST), p(1) == TEST && p.every(TEST).before(BUILD), allow_empty);

assert_space!(!CI.is_empty());

fn main() {}
