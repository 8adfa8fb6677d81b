use meronomic::{Parallel, Plan, plan, primitives, space};

primitives! { BUILD, LINT, TEST; }

const CHECKS: Parallel = space!(par(LINT, TEST));
const QUICK: Plan = plan!(seq(BUILD, CHECKS), [BUILD, {LINT, TEST}]);

fn main() {}
