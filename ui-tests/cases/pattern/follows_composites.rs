use meronomic::{Sequential, primitives, reduce};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = reduce!(seq(FETCH, BUILD), p.follows([FETCH, JOB {BUILD}]));

fn main() {}
