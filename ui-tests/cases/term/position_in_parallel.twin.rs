use meronomic::{primitives, reduce};

primitives! { LINT, TEST; }

fn main() {
    let _checks = reduce!(seq(LINT, TEST), p(1) == LINT);
}
