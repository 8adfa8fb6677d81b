use meronomic::{Parallel, Sequential, primitives, space};

primitives! { BUILD, TEST, SHIP; }

const LINUX: Sequential = space!([BUILD, TEST]);
const WINDOWS: Sequential = space!(distinct([BUILD, TEST]));
#[deny(deprecated)]
const MATRIX: Parallel = space!(par(LINUX, WINDOWS, SHIP));

fn main() {}
