use meronomic::{Parallel, primitives, space};

primitives! { LINT, TEST; }

const CI: Parallel = space!(par(TEST, TEST));

fn main() {}
