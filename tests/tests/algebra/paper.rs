//! The paper's worked examples, in its order.

use meronomic::{
    Aggregated, Class, Computon, Form, Parallel, Sequential, assert_space, computon, plan, primitives,
    reduce, space,
};

primitives! { S1, S2, S3, S4, S5; }

fn absent<K>(computon: &Computon, space: &meronomic::Space<K>) -> Vec<&'static str> {
    computon.absent(space).map(|operand| operand.name()).collect()
}

#[test]
fn a_primitive_space_has_one_member() {
    assert!(S1.contains(&computon!(S1)));
    for other in [computon!(S2), computon!([S1]), computon!({ S1 })] {
        assert!(!S1.contains(&other), "{other}");
    }
    assert_eq!(Computon::primitive(S1).class(&S1), Some(Class::Primitive));
    assert_space!(reduce!(S1, S1.contains(p)).is_equivalent(S1));
}

#[test]
fn the_sequencer_and_table_1() {
    const S: Sequential = space!(seq(S1, S2, S3, S4));
    for (member, class, left_out) in [
        (computon!([S2, S1, S4, S3]), Class::Bijective, vec![]),
        (computon!([S3]), Class::InjectiveNonSurjective, vec!["S1", "S2", "S4"]),
        (computon!([S1, S2, S3, S4, S1]), Class::NonInjectiveSurjective, vec![]),
        // The paper says that this class is at least as long as the list of operands.
        (computon!([S1, S1]), Class::NonInjectiveNonSurjective, vec!["S2", "S3", "S4"]),
    ] {
        assert!(S.contains(&member));
        assert_eq!((member.class(&S), absent(&member, &S)), (Some(class), left_out));
    }
    for other in [computon!([S1, S5]), computon!({ S1 }), computon!(S1)] {
        assert_eq!((S.contains(&other), other.class(&S)), (false, None));
    }
}

#[test]
fn the_paralleliser_and_table_2() {
    const S: Parallel = space!(par(S1, S2, S3, S4));
    for (member, class, left_out) in [
        (computon!({S1 * 2, S2, S3 * 3, S4}), Class::TotalNonInjective, vec![]),
        (computon!({S1 * 2, S2, S3 * 3, S4 * 4}), Class::TotalInjective, vec![]),
        (computon!({S1 * 2, S3 * 2}), Class::PartialNonInjective, vec!["S2", "S4"]),
        (computon!({ S4 * 7 }), Class::PartialInjective, vec!["S1", "S2", "S3"]),
    ] {
        assert!(S.contains(&member));
        assert_eq!((member.class(&S), absent(&member, &S)), (Some(class), left_out));
    }
    assert!(!S.contains(&computon!({S1, S5})) && !S.contains(&computon!([S1])));
}

#[test]
fn the_aggregator_makes_no_new_computons() {
    const S: Aggregated = space!(agg(S1, S2, S3, S4));
    assert!([S1, S2, S3, S4].into_iter().all(|step| S.contains(&Computon::primitive(step))));
    assert!(!S.contains(&computon!(S5)) && !S.contains(&computon!([S1, S2])));
    const NOTHING: Aggregated = space!(empty());
    assert!(!NOTHING.contains(&computon!(S1)));
}

#[test]
fn the_second_order_space() {
    const S6: Sequential = space!(seq(S1, S2));
    const S7: Aggregated = space!(agg(S3, S4));
    const S8: Parallel = space!(par(S5, S6, S7));
    assert_space!(S8.is_equivalent(par(S5, seq(S1, S2), agg(S3, S4))));
    assert!(S8.contains(&computon!({S5, S6 * 2, S7})));
    assert!(!S8.contains(&computon!({S5, S1})), "S1 lies a level deeper");
    let plan = plan!(S8, {S5, S6 [S2, S1] * 2, S7 (S4)});
    assert_eq!(
        plan.steps().map(|step| step.name()).collect::<Vec<_>>(),
        ["S5", "S2", "S1", "S2", "S1", "S4"]
    );
}

#[test]
fn the_counterexamples_to_associativity() {
    assert!(space!(seq(S1, seq(S2, S3))).contains(&computon!([S1, S1])));
    assert!(!space!(seq(seq(S1, S2), S3)).contains(&computon!([S1, S1])));
    assert!(space!(par(S1, par(S2, S3))).contains(&computon!({ S1 * 5 })));
    assert!(!space!(par(par(S1, S2), S3)).contains(&computon!({ S1 * 5 })));
}

#[test]
fn reducing_a_sequential_space() {
    const S: Sequential = space!(seq(S1, S2, S3, S4, S5));
    const MANY: Sequential = reduce!(S, p(1) == S3 && p(2) == p(4));
    assert!(MANY.contains(&computon!([S3, S2, S1, S2])) && MANY.contains(&computon!([S3, S3, S1, S3, S1])));
    assert!(!MANY.contains(&computon!([S3, S2, S1, S1])) && !MANY.contains(&computon!([S3, S2, S1])));

    const ONE: Sequential = reduce!(S, p(1) == S3 && p(2) == S2 && p(3) == S1 && p(4) == S2 && p.len() == 4);
    // A body may be left out only for a space with one member.
    assert_eq!(plan!(seq(ONE, S5), [ONE]).to_string(), "[ONE [S3, S2, S1, S2]]");
}

#[test]
fn reducing_a_parallel_space() {
    const S: Parallel = space!(par(S1, S2, S3, S4, S5));
    const MANY: Parallel = reduce!(S, p(S3) == 1 && p(S2) == p(S4));
    assert!(MANY.contains(&computon!({S1 * 7, S2 * 3, S3, S4 * 3})));
    assert!(MANY.contains(&computon!({S2 * 2, S3, S4 * 2})));
    assert!(!MANY.contains(&computon!({S2 * 2, S3, S4})) && !MANY.contains(&computon!({ S3 })));

    const ONE: Parallel =
        reduce!(S, p(S1) == 1 && p(S2) == 2 && p(S3) == 1 && !p.contains(S4) && !p.contains(S5));
    assert_eq!(plan!(seq(ONE, S5), [ONE]).to_string(), "[ONE {S1, S2 * 2, S3}]");
}

#[test]
fn reducing_an_aggregated_space() {
    const S: Aggregated = space!(agg(S1, S2, S3));
    assert_space!(reduce!(S, S1.contains(p) || S3.contains(p)).is_equivalent(agg(S1, S3)));
    // The paper writes "and" there, which leaves nothing.
    assert_space!(reduce!(S, S1.contains(p) && S3.contains(p), allow_empty).is_empty());
    const SECOND: Aggregated = reduce!(S, S2.contains(p));
    assert_space!(SECOND.is_equivalent(S2));
    assert_eq!([S1, S2, S3].map(|step| SECOND.contains(&Computon::primitive(step))), [false, true, false]);
}

const A: Parallel = reduce!(par(S1, S2), p(S1) == 1 && p(S2) == 1);

#[test]
fn the_third_order_space_with_lengths_fixed() {
    const B: Sequential = reduce!(seq(S3, S4), p(1) == S3 && p(2) == S4 && p.len() == 2);
    const C: Parallel = reduce!(par(A, B), p(A) == 2 && p(B) == 1);
    const D: Sequential = reduce!(seq(C, S5), p(1) == C && p(2) == S5 && p.len() == 2);
    assert!(D.contains(&computon!([C, S5])) && !D.contains(&computon!([C, S5, S5])));
    let plan = plan!(D, [C, S5]);
    assert_eq!(plan.to_string(), "[C {A {S1, S2} * 2, B [S3, S4]}, S5]");
    assert_eq!((plan.computon().form(), plan.steps().count()), (Form::Sequence, 7));
}

#[test]
fn the_third_order_space_as_the_paper_writes_it() {
    const B: Sequential = reduce!(seq(S3, S4), p(1) == S3 && p(2) == S4);
    const C: Parallel = reduce!(par(A, B), p(A) == 2 && p(B) == 1);
    const D: Sequential = reduce!(seq(C, S5), p(1) == C && p(2) == S5);
    assert!(B.contains(&computon!([S3, S4])) && B.contains(&computon!([S3, S4, S4])));
    assert!(D.contains(&computon!([C, S5])) && D.contains(&computon!([C, S5, C])));
    assert!(!D.contains(&computon!([S5, C])));
    assert!(D.parse("[C, S5]").is_err(), "B leaves a choice");
    assert_eq!(plan!(D, [C {A * 2, B [S3, S4, S3]}, S5]).steps().count(), 8);
}
