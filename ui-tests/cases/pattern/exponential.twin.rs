use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([_*, FETCH, _ * 3, BUILD?]);

fn main() {}
