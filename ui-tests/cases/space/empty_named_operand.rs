use meronomic::{Aggregated, Sequential, primitives, space};

primitives! { BUILD, DISK, CLOUD; }

const NOTHING: Aggregated = space!(empty());
const CI: Sequential = space!(seq(BUILD, NOTHING));

fn main() {}
