use meronomic::{Sequential, primitives, reduce, space};

primitives! { BUILD, TEST; }

const ALL: Sequential = space!(seq(BUILD, TEST));

fn main() {
    let most = 3;
    let _short = reduce!(ALL, p.len() <= most);
}
