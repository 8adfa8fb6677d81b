use meronomic::{Plan, Sequential, plan, primitives, reduce};

primitives! { BUILD, TEST, SHIP; }

const CI: Sequential = reduce!(
    seq(BUILD, TEST, SHIP),
    p(1) == BUILD && p.every(SHIP).after(TEST) && p.len() <= 5 && p.last() == SHIP
);
const HASTY: Plan = plan!(CI, [BUILD, TEST, SHIP]);

fn main() {}
