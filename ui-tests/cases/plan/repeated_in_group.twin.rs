use meronomic::{Plan, plan, primitives};

primitives! { LINT, TEST; }

const TWICE: Plan = plan!(par(LINT, TEST), {LINT, TEST * 2});

fn main() {}
