//! Which patterns are one operand.

use meronomic::{Operand, primitives, reduce, space};

primitives! { A, B; }

#[test]
fn a_pattern_is_the_reduction_that_it_stands_for() {
    assert_eq!(Operand::from(space!([A, B*])), Operand::from(reduce!(seq(A, B), p.matches([A, B*]))));
}

#[test]
fn patterns_that_differ_are_different_operands() {
    let patterns = [
        space!([A, B]),
        space!([B, A]),
        space!([A | B]),
        space!([A, B?]),
        space!([[A, B]?]),
        space!([A, B * (0..=2)]),
        space!([A, B * 2]),
        space!([A, !B]),
        space!([A, any(B)]),
    ]
    .map(Operand::from);
    for (index, pattern) in patterns.iter().enumerate() {
        assert!(!patterns[..index].contains(pattern), "pattern {index}");
    }
}

#[test]
fn a_label_tells_composites_apart() {
    let labels = |space: meronomic::Sequential| space.operands().map(|it| it.to_string()).collect::<Vec<_>>();
    assert_eq!(labels(space!([ONE { A, B }, TWO { A, B }, ONE { A, B }])), ["ONE", "TWO"]);
    assert_eq!(labels(space!([{A, B}, A, {A, B}])), ["par_1", "A"]);
    assert_eq!(labels(space!([A[B], self::A])), ["A", "self::A"]);
}
