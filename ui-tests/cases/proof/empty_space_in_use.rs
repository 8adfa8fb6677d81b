use meronomic::{Parallel, Plan, Sequential, assert_space, plan, primitives, reduce};

primitives! { BUILD, LINT, TEST; }

const CHECKS: Parallel = reduce!(par(LINT, TEST), p(TEST) >= 2 && p.len() == 1);
const CI: Sequential = reduce!(seq(BUILD, CHECKS), p.contains(CHECKS));
const QUICK: Plan = plan!(CI, [BUILD, CHECKS]);

assert_space!(!CI.is_empty());

fn main() {}
