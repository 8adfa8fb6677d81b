use meronomic::{Sequential, assert_space, primitives, reduce};

primitives! { BUILD, TEST, SHIP; }

const POLICY: Sequential = reduce!(seq(BUILD, TEST, SHIP), p(1) == BUILD && p.every(SHIP).after(TEST));
const HOTFIX: Sequential = reduce!(seq(BUILD, TEST, SHIP), p(1) == BUILD && p.every(SHIP).right_after(BUILD));

assert_space!(HOTFIX.is_subset(POLICY));

fn main() {}
