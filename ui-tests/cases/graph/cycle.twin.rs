use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!(graph(FETCH -> BUILD -> TEST));

fn main() {}
