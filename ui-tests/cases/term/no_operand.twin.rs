use meronomic::{Sequential, primitives, reduce};

primitives! { FETCH, BUILD, TEST, SHIP; }

const CI: Sequential = reduce!(seq(FETCH, BUILD, TEST, SHIP), p.every(SHIP).after(TEST) && p.last() == SHIP);

fn main() {}
