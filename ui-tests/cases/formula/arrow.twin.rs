use meronomic::{Sequential, primitives, reduce};

primitives! { TEST, SHIP; }

const CI: Sequential = reduce!(seq(TEST, SHIP), implies(p.contains(SHIP), p.contains(TEST)));

fn main() {}
