use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([FETCH*, {BUILD, TEST}]);

fn main() {}
