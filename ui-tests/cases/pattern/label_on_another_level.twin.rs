use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const JOB: Sequential = space!([TEST, TEST]);
const CI: Sequential = space!([SETUP [FETCH, TEST], {JOB, TEST}, BUILD [FETCH, BUILD]?]);

fn main() {}
