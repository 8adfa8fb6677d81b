use meronomic::{Sequential, primitives, reduce};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = reduce!(seq(FETCH, BUILD, TEST), p.matches([FETCH, TEST]));

fn main() {}
