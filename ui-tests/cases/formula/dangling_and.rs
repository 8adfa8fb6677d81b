use meronomic::{Plan, Sequential, plan, primitives, reduce};

primitives! { BUILD, TEST; }

const CI: Sequential = reduce!(seq(BUILD, TEST), p(1) == BUILD &&);
const QUICK: Plan = plan!(CI, [BUILD]);

fn main() {}
