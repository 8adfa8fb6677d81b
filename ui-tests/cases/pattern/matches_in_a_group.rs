use meronomic::{Sequential, primitives, reduce, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([reduce!(par(FETCH, BUILD), p.matches([FETCH]))]);

fn main() {}
