use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!(seq(FETCH, BUILD, TEST));

fn main() {}
