use meronomic::{Sequential, primitives, reduce};

primitives! { BUILD, TEST, SHIP; }

#[deny(deprecated)]
const CI: Sequential = reduce!(
    seq(BUILD, TEST, SHIP),
    p(1) == BUILD && p.every(SHIP).after(TEST) && p.every(TEST).before(SHIP)
);

fn main() {}
