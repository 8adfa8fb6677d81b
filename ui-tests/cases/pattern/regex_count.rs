use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([FETCH{2, 3}, BUILD]);

fn main() {}
