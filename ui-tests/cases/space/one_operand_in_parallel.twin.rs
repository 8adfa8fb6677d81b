use meronomic::{Parallel, primitives, space};

primitives! { WORK; }

const POOL: Parallel = space!({WORK+});

fn main() {}
