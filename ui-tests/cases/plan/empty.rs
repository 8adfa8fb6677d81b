use meronomic::{Plan, plan, primitives};

primitives! { BUILD, TEST; }

const IDLE: Plan = plan!(seq(BUILD, TEST), []);

fn main() {}
