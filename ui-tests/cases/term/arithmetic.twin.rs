use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST; }

const CI: Sequential = reduce!(seq(BUILD, TEST), p.count(any(BUILD, TEST)) <= 3);

fn main() {}
