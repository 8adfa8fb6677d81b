use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

fn bounded<const MOST: usize>() -> Sequential {
    reduce!(seq(BUILD, TEST), p.len() <= 3)
}

fn main() {}
