use meronomic::{Plan, plan, primitives};

primitives! { BUILD, TEST; }

const TWICE: Plan = plan!(seq(BUILD, TEST), [BUILD, TEST, TEST]);

fn main() {}
