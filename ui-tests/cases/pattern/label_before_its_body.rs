use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([JOB, TEST, JOB [FETCH, BUILD]]);

fn main() {}
