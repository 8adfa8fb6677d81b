use meronomic::{Plan, plan, primitives};

primitives! { BUILD, TEST; }

const TWICE: Plan = plan!(seq(BUILD, TEST), [BUILD, TEST * 2]);

fn main() {}
