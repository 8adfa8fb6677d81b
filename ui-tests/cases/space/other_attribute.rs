use meronomic::{Sequential, primitives, space};

primitives! { BUILD, TEST; }

const CI: Sequential = space!(seq(BUILD, #[allow(unused)] TEST));

fn main() {}
