use meronomic::{Aggregated, primitives, space};

primitives! { DISK, CLOUD; }

const STORE: Aggregated = space!(agg(DISK, String::new));

fn main() {}
