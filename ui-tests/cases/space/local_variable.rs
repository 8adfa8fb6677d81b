use meronomic::{primitives, space};

primitives! { BUILD, LINT, TEST; }

fn main() {
    let checks = space!(par(LINT, TEST));
    let _ci = space!(seq(BUILD, checks));
}
