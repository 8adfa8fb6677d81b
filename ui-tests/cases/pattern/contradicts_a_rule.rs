use meronomic::{Sequential, primitives, reduce};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = reduce!([FETCH, BUILD+, TEST?], p.last() == FETCH);

fn main() {}
