use meronomic::{Sequential, primitives, space};

primitives! { BUILD, TEST, SHIP; }

const LINUX: Sequential = space!([BUILD, TEST]);
const WINDOWS: Sequential = space!([BUILD, TEST]);
const CI: Sequential = space!(graph((LINUX, WINDOWS) -> SHIP));

fn main() {}
