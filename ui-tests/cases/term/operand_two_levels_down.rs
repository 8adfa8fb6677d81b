use meronomic::{Sequential, primitives, reduce, space};

primitives! { BUILD, LINT, UNIT, FUZZ; }

const CI: Sequential = space!(seq(BUILD, par(LINT, seq(UNIT, FUZZ))));
const SAFE: Sequential = reduce!(CI, p.every(FUZZ).after(BUILD));

fn main() {}
