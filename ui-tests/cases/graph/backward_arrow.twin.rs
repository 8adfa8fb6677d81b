use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!(graph(BUILD -> TEST, FETCH));

fn main() {}
