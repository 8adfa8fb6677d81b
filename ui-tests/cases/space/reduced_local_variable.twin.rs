use meronomic::{Sequential, primitives, reduce, space};

primitives! { BUILD, TEST; }

fn main() {
    const ALL: Sequential = space!(seq(BUILD, TEST));
    let _short = reduce!(ALL, p.len() <= 3);
}
