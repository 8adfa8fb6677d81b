use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!(graph(TEST <- BUILD, FETCH));

fn main() {}
