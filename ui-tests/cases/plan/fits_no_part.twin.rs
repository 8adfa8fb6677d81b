use meronomic::{Aggregated, Plan, plan, primitives, space};

primitives! { BUILD, TEST, SIGN, SHIP; }

const EITHER: Aggregated = space!(agg(seq(BUILD, TEST), seq(SIGN, SHIP)));
const MIXED: Plan = plan!(EITHER, [SIGN, SHIP]);

fn main() {}
