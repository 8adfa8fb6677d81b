use meronomic::{Parallel, primitives, space};

primitives! { BUILD, LINT, TEST; }

fn main() {
    const CHECKS: Parallel = space!(par(LINT, TEST));
    let _ci = space!(seq(BUILD, CHECKS));
}
