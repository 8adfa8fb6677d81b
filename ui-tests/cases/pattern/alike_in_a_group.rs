use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([{[BUILD, TEST], [BUILD, TEST]}]);

fn main() {}
