use meronomic::{Aggregated, primitives, space};

primitives! { DISK, CLOUD; }

const STORE: Aggregated = space!(agg(DISK, CLOUD));

fn main() {}
