use meronomic::primitives;

primitives! { FETCH, LOOP; }

fn main() {}
