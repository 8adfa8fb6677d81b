use meronomic::{Aggregated, primitives, reduce};

primitives! { DISK, CLOUD; }

const LOCAL: Aggregated = reduce!(agg(DISK, CLOUD), p.contains(DISK));

fn main() {}
