use meronomic::{Sequential, assert_space, primitives, reduce, space};

primitives! { ASK, ANSWER; }
const EVEN: Sequential = reduce!(seq(ASK, ANSWER), p.matches([[_, _]*]));

assert_space!(space!({[ASK, ANSWER] * (1..=4)}).follows(EVEN));

fn main() {}
