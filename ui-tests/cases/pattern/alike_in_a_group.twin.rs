use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!([{LINUX [BUILD, TEST], WINDOWS [BUILD, TEST]}]);

fn main() {}
