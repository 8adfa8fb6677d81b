use meronomic::{Plan, plan, primitives};

primitives! { LINT, TEST; }

const SHARDS: usize = 4;
const WIDE: Plan = plan!(par(LINT, TEST), {LINT, TEST * SHARDS});

fn main() {}
