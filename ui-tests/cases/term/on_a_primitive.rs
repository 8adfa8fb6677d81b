use meronomic::{Primitive, primitives, reduce};

primitives! { LINT, TEST; }

const ONCE: Primitive = reduce!(TEST, p.len() == 1);

fn main() {}
