use meronomic::{Aggregated, Plan, plan, primitives, space};

primitives! { BUILD, DISK, CLOUD; }

const STORE: Aggregated = space!(agg(DISK, CLOUD));
const SAVE: Plan = plan!(seq(BUILD, STORE), [BUILD, STORE (BUILD)]);

fn main() {}
