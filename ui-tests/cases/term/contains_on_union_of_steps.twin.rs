use meronomic::{Aggregated, primitives, reduce};

primitives! { DISK, CLOUD; }

const LOCAL: Aggregated = reduce!(agg(DISK, CLOUD), DISK.contains(p));

fn main() {}
