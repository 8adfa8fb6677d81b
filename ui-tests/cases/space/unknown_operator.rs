use meronomic::{Sequential, primitives, space};

primitives! { BUILD, TEST; }

const CI: Sequential = space!(sqe(BUILD, TEST));

fn main() {}
