use meronomic::{Sequential, primitives, space};

primitives! { BUILD, TEST; }

const CI: Sequential = space!(distinct(BUILD, TEST));

fn main() {}
