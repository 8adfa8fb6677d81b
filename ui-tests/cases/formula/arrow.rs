use meronomic::{Sequential, primitives, reduce};

primitives! { TEST, SHIP; }

const CI: Sequential = reduce!(seq(TEST, SHIP), p.contains(SHIP) => p.contains(TEST));

fn main() {}
