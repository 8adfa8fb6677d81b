use meronomic::{assert_space, primitives};

primitives! { LINT, TEST; }

assert_space!(!seq(LINT, TEST).is_disjoint(par(LINT, TEST)));

fn main() {}
