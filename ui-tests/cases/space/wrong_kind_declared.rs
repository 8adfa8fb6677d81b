use meronomic::{Sequential, primitives, space};

primitives! { LINT, TEST; }

const CI: Sequential = space!(par(LINT, TEST));

fn main() {}
