use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([JOB [FETCH, BUILD], JOB [FETCH, TEST]]);

fn main() {}
