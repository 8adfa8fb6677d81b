use meronomic::{Computon, Parallel, computon, primitives, space};

primitives! { LINT, TEST; }

const CHECKS: Parallel = space!(par(LINT, TEST));
const ONE: Computon = computon!([CHECKS]);

fn main() {}
