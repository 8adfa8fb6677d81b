//! A const `bool` as a term.

use meronomic::{Aggregated, Sequential, assert_space, computon, primitives, reduce};

use super::graphs::plans;

primitives! { A, B; }

const STRICT: bool = true;

mod settings {
    pub(super) const LAX: bool = false;
}

#[test]
fn a_const_turns_a_rule_on_or_off() {
    const ONE: Sequential = reduce!(seq(A, B), p.len() == 1);
    assert_eq!(plans(reduce!(ONE, implies(STRICT, p(1) == B))), ["[B]"]);
    assert_eq!(plans(reduce!(ONE, implies(settings::LAX, p(1) == B))), ["[A]", "[B]"]);
    assert_eq!(plans(reduce!(ONE, cfg!(any()) || const { 2 < 1 } || false || p(1) == A)), ["[A]"]);
    assert_eq!(plans(reduce!(ONE, cfg!(all()) && const { 1 < 2 } && true && !settings::LAX)).len(), 2);
    assert_space!(reduce!(ONE, !STRICT, allow_empty).is_empty());
}

#[test]
fn it_is_as_true_of_a_single_step() {
    const ALL: Aggregated = reduce!(agg(A, seq(A, B), par(A, B)), STRICT);
    const NONE: Aggregated = reduce!(ALL, settings::LAX, allow_empty);
    for member in [computon!(A), computon!([A]), computon!({ A })] {
        assert!(ALL.contains(&member) && !NONE.contains(&member));
    }
}

#[test]
fn it_holds_in_a_policy_with_no_step_left() {
    primitives! { OTHER; }
    const POLICY: Sequential = reduce!(seq(A, B), STRICT && implies(settings::LAX, p.contains(A)));
    assert_eq!(plans(reduce!(seq(A, OTHER), p.follows(POLICY) && p.len() == 1)), ["[A]", "[OTHER]"]);
}
