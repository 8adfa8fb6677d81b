use meronomic::{Sequential, assert_space, primitives, reduce, space};

primitives! { FETCH, LINT, TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));
const RELEASE: Sequential = space!([FETCH, LAST {LINT, CHECKS [FETCH, TEST]}, PUBLISH]);

assert_space!(RELEASE.follows(TESTED));

fn main() {}
