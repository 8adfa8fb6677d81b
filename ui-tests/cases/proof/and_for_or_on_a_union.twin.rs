use meronomic::{Aggregated, primitives, reduce};

primitives! { SHIP, DISK, CLOUD; }

const STORE: Aggregated = reduce!(agg(DISK, CLOUD, SHIP), DISK.contains(p) || CLOUD.contains(p));

fn main() {}
