use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD; }

fn fetch() {}

const CI: Sequential = space!(seq(FETCH, BUILD));

fn main() {}
