use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([FETCH * 100_000, BUILD]);

fn main() {}
