use meronomic::{Sequential, assert_space, primitives, reduce, space};

primitives! { FETCH, LINT, TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.contains(TEST));
const CHECK: Sequential = space!([FETCH, LINT | TEST]);

assert_space!(CHECK.follows(TESTED));

fn main() {}
