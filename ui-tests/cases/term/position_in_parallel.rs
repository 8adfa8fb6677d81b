use meronomic::{primitives, reduce};

primitives! { LINT, TEST; }

fn main() {
    let _checks = reduce!(par(LINT, TEST), p(1) == LINT);
}
