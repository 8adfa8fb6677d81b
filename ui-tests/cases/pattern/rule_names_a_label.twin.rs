use meronomic::{Sequential, primitives, reduce, space};

primitives! { FETCH, BUILD, TEST; }

const JOB: Sequential = space!([TEST, TEST]);
const CI: Sequential = reduce!([FETCH, JOB?], p.contains(JOB));

fn main() {}
