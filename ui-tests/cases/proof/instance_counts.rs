use meronomic::{primitives, reduce};

primitives! { LINT, TEST; }

fn main() {
    let _checks = reduce!(par(LINT, TEST), p(LINT) >= 2 && p(TEST) > p(LINT) && p.len() <= 4);
}
