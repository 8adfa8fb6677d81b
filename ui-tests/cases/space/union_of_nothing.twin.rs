use meronomic::{Aggregated, space};

const NONE: Aggregated = space!(empty());

fn main() {}
