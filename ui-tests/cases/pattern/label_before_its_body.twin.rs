use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([JOB [FETCH, BUILD], TEST, JOB]);

fn main() {}
