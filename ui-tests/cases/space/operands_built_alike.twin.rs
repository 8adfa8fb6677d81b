use meronomic::{Sequential, primitives, space};

primitives! { LINT, TEST; }

const CI: Sequential = space!(seq(par(LINT, TEST), seq(TEST, LINT)));

fn main() {}
