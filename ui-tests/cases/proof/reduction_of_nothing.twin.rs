use meronomic::{Aggregated, reduce};

const NONE: Aggregated = reduce!(empty(), p.len() <= 3, allow_empty);

fn main() {}
