use meronomic::{Sequential, primitives, reduce};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = reduce!(seq(FETCH, BUILD), p.matches([FETCH, JOB {BUILD}]));

fn main() {}
