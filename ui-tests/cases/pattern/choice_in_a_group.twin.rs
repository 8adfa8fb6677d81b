use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([{FETCH, agg(BUILD, TEST)}]);

fn main() {}
