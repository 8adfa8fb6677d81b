use meronomic::{Plan, Sequential, plan, primitives, space};

primitives! { FETCH, LINT, TEST; }

const CI: Sequential = space!(graph(FETCH -> (LINT, TEST)));
const QUICK: Plan = plan!(CI, [FETCH, TEST]);

fn main() {}
