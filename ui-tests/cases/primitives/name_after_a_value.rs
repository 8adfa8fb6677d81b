use meronomic::{Sequential, primitives, space};

primitives! { FETCH: u8 = 1, BUILD, TEST; }

const CI: Sequential = space!(seq(BUILD, TEST));

fn main() {}
