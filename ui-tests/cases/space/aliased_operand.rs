use meronomic::{Plan, Primitive, Sequential, plan, primitives, reduce, space};

primitives! { LINT, TEST; }

const CHECK: Primitive = TEST;
const CI: Sequential = space!(seq(TEST, CHECK));
const SHORT: Sequential = reduce!(CI, p.len() <= 3);
const QUICK: Plan = plan!(SHORT, [TEST]);

fn main() {}
