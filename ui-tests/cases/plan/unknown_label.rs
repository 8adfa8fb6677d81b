use meronomic::{Plan, Sequential, plan, primitives, space};

primitives! { BUILD, TEST; }

const CI: Sequential = space!(seq(BUILD, TEST));
const QUICK: Plan = plan!(CI, [BUILD, TSET]);

fn main() {}
