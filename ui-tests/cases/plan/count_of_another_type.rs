use meronomic::{Plan, plan, primitives};

primitives! { LINT, TEST; }

const SHARDS: u8 = 4;
const WIDE: Plan = plan!(par(LINT, TEST), {LINT, TEST * SHARDS});

fn main() {}
