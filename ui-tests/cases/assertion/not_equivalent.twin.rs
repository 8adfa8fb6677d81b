use meronomic::{Parallel, assert_space, primitives, reduce};

primitives! { LINT, TEST; }

const FEW: Parallel = reduce!(par(LINT, TEST), p.len() <= 2);
const EACH_FEW: Parallel = reduce!(par(LINT, TEST), p.len() < 3);

assert_space!(FEW.is_equivalent(EACH_FEW));

fn main() {}
