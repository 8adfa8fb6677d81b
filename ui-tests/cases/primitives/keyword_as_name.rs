use meronomic::primitives;

primitives! { FETCH, loop; }

fn main() {}
