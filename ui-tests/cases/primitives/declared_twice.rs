use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, FETCH; }

const CI: Sequential = space!(seq(FETCH, BUILD));

fn main() {}
