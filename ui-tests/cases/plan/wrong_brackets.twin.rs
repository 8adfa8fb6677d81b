use meronomic::{Parallel, Plan, plan, primitives, space};

primitives! { LINT, TEST; }

const CHECKS: Parallel = space!(par(LINT, TEST));
const QUICK: Plan = plan!(CHECKS, {LINT, TEST});

fn main() {}
