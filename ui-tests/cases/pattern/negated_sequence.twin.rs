use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([FETCH, !any(BUILD, TEST)]);

fn main() {}
