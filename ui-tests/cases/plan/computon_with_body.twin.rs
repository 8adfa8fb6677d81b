use meronomic::{Computon, Parallel, computon, primitives, space};

primitives! { BUILD, LINT, TEST; }

const CHECKS: Parallel = space!(par(LINT, TEST));
const ONE: Computon = computon!([BUILD, CHECKS]);

fn main() {}
