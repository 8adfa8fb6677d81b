use meronomic::{Sequential, assert_space, primitives, reduce};

primitives! { TEST, SHIP; }

const TESTED: Sequential = reduce!(seq(TEST, SHIP), p(1) == TEST);
const SHIPPED: Sequential = reduce!(seq(TEST, SHIP), p.last() == SHIP);

fn main() {
    assert_space!(TESTED.is_disjoint(SHIPPED));
}
