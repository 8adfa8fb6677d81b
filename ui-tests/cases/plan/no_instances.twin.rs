use meronomic::{Plan, plan, primitives};

primitives! { LINT, TEST; }

const QUICK: Plan = plan!(par(LINT, TEST), {LINT});

fn main() {}
