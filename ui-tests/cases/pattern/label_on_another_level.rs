use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const JOB: Sequential = space!([TEST, TEST]);
const CI: Sequential = space!([JOB [FETCH, BUILD], {JOB, TEST}]);

fn main() {}
