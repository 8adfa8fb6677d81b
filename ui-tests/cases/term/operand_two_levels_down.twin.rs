use meronomic::{Sequential, primitives, reduce, space};

primitives! { BUILD, LINT, UNIT, FUZZ; }

const CI: Sequential = space!(seq(BUILD, par(LINT, seq(UNIT, FUZZ))));
const SAFE: Sequential = reduce!(CI, p(1) == BUILD);

fn main() {}
