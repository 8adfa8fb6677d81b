use meronomic::{Sequential, primitives, space};

primitives! { BUILD, TEST; }

const CI: Sequential = space!(seq(BUILD, #[cfg(all())] TEST));

fn main() {}
