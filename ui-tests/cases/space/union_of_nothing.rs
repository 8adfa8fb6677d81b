use meronomic::{Aggregated, space};

const NONE: Aggregated = space!(agg());

fn main() {}
