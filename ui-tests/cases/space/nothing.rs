use meronomic::{Aggregated, space};

const NONE: Aggregated = space!();

fn main() {}
