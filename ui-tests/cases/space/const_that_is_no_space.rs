use meronomic::{Sequential, primitives, space};

primitives! { BUILD, TEST, SHIP; }

const RETRIES: u32 = 3;
const CI: Sequential = space!(seq(BUILD, RETRIES, TEST));

fn main() {}
