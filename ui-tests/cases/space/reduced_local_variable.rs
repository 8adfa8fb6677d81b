use meronomic::{primitives, reduce, space};

primitives! { BUILD, TEST; }

fn main() {
    let all = space!(seq(BUILD, TEST));
    let _short = reduce!(all, p.len() <= 3);
}
