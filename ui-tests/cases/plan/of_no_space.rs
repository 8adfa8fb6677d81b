use meronomic::{Plan, plan, primitives};

primitives! { BUILD, TEST; }

const CI: &str = "ci";
const QUICK: Plan = plan!(CI, [BUILD]);

fn main() {}
