use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([any(FETCH, BUILD) * 2]);

fn main() {}
