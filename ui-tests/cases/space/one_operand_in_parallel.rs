use meronomic::{Parallel, primitives, space};

primitives! { WORK; }

const POOL: Parallel = space!(par(WORK));

fn main() {}
