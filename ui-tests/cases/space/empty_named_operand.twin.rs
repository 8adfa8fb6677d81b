use meronomic::{Aggregated, Sequential, primitives, space};

primitives! { BUILD, DISK, CLOUD; }

const NOTHING: Aggregated = space!(agg(DISK, CLOUD));
const CI: Sequential = space!(seq(BUILD, NOTHING));

fn main() {}
