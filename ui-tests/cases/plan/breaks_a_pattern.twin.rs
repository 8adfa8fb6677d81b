use meronomic::{Plan, Sequential, plan, primitives, space};

primitives! { FETCH, LINT, TEST, DOCS, SHIP; }

const CI: Sequential = space!([FETCH, {LINT, TEST}, DOCS?, SHIP]);
const QUICK: Plan = plan!(CI, [FETCH, {LINT, TEST}, DOCS, SHIP]);

fn main() {}
