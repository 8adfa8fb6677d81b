use meronomic::{Plan, plan, primitives};

primitives! { BUILD, TEST; }

const QUICK: Plan = plan!(seq(BUILD, TEST), [BUILD, TEST]);

fn main() {}
