use meronomic::{Sequential, primitives, reduce, space};

primitives! { BUILD, TEST; }

const ALL: Sequential = space!(seq(BUILD, TEST));

fn main() {
    const MOST: usize = 3;
    let _short = reduce!(ALL, p.len() <= MOST);
}
