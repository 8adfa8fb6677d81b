use meronomic::{Parallel, primitives, space};

primitives! { LINT, TEST; }

const CI: Parallel = space!(parallel(LINT, TEST));

fn main() {}
