use meronomic::{Plan, plan, primitives};

primitives! { LINT, TEST; }

const TWICE: Plan = plan!(par(LINT, TEST), {LINT, TEST, TEST});

fn main() {}
