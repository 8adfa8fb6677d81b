use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD; }

const CI: Sequential = space!(seq(FETCH, BUILD));

fn main() {}
