use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD: u8 = 1; }

const CI: Sequential<u8> = space!(seq(FETCH, BUILD));

fn main() {}
