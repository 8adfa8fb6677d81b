//! The paper's cardinalities, orders and laws, through the run-time calls.

use meronomic::{Aggregated, Cardinality, Parallel, Sequential, Space, computon, primitives, reduce, space};
use meronomic_tests::model::{Formula, Model, Node};
use meronomic_tests::random::Generator;

primitives! { S1, S2, S3, S4, S5; }

const NOTHING: Aggregated = space!(empty());

fn finite(count: u8) -> Cardinality {
    Cardinality::Finite(count.into())
}

fn equal<K, L>(left: Space<K>, right: Space<L>) -> bool {
    let by_engine = left.with_memory_limit(1 << 28).__without_prover().is_equivalent(&right);
    assert_eq!(left.is_equivalent(&right), by_engine);
    by_engine.unwrap()
}

#[test]
fn sequences_are_a_continuum_and_groups_are_countable() {
    assert_eq!(space!(seq(S1, S2)).cardinality(), Ok(Cardinality::Continuum));
    assert_eq!(space!(seq(S1, S2, S3, S4, S5)).cardinality(), Ok(Cardinality::Continuum));
    assert_eq!(space!(par(S1, S2)).cardinality(), Ok(Cardinality::Countable));
    assert_eq!(space!(par(S1, S2, S3, S4, S5)).cardinality(), Ok(Cardinality::Countable));
    assert_eq!(space!(agg(par(S1, S2), seq(S1, S2))).cardinality(), Ok(Cardinality::Continuum));
    assert_eq!(space!(agg(S1, S2, S1)).cardinality(), Ok(finite(2)));
    assert_eq!((S1.cardinality(), NOTHING.cardinality()), (Ok(finite(1)), Ok(finite(0))));
}

#[test]
fn an_infinite_sequence_counts_when_its_long_prefixes_are_members() {
    // Only those that end in S1 forever.
    assert_eq!(reduce!(seq(S1, S2), p.last() == S1).cardinality(), Ok(Cardinality::Countable));
    assert_eq!(reduce!(seq(S1, S2), p.no(S1).after(S2)).cardinality(), Ok(Cardinality::Countable));
    assert_eq!(reduce!(seq(S1, S2), p.count(S2) <= 3).cardinality(), Ok(Cardinality::Countable));
    let alternating = reduce!(seq(S1, S2), p.no(S1).right_after(S1) && p.no(S2).right_after(S2));
    assert_eq!(alternating.cardinality(), Ok(Cardinality::Countable));
    assert_eq!(reduce!(seq(S1, S2), p.no(S1).right_after(S1)).cardinality(), Ok(Cardinality::Continuum));
    assert_eq!(reduce!(seq(S1, S2, S3), p.last() != S1).cardinality(), Ok(Cardinality::Continuum));
    assert_eq!(reduce!(seq(S1, S2, S3), p.is_injective()).cardinality(), Ok(finite(15)));
}

#[test]
fn the_second_order_example() {
    const S6: Sequential = space!(seq(S1, S2));
    const S7: Aggregated = space!(agg(S3, S4));
    const S8: Parallel = space!(par(S5, S6, S7));
    assert_eq!([S1.order(), S6.order(), S7.order(), S8.order()], [0, 1, 1, 2].map(Ok));
    assert_eq!([S8.subsumes(&S5), S8.subsumes(&S6), S7.subsumes(&S3)], [Ok(true); 3]);
    assert_eq!([S8.subsumes(&S1), S8.subsumes(&S8), S1.subsumes(&S1)], [Ok(false); 3]);

    // What no member uses is not subsumed.
    let flat = reduce!(S8, !p.contains(any(S6, S7)));
    assert_eq!((flat.subsumes(&S6), flat.order()), (Ok(false), Ok(1)));
    assert_eq!((reduce!(S7, S3.contains(p)).order(), NOTHING.order()), (Ok(0), Ok(0)));
}

#[test]
fn the_third_order_example() {
    const A: Parallel = reduce!(par(S1, S2), p(S1) == 1 && p(S2) == 1);
    const B: Sequential = reduce!(seq(S3, S4), p(1) == S3 && p(2) == S4 && p.len() == 2);
    const C: Parallel = reduce!(par(A, B), p(A) == 2 && p(B) == 1);
    const D: Sequential = reduce!(seq(C, S5), p(1) == C && p(2) == S5 && p.len() == 2);
    assert_eq!([A.order(), B.order(), C.order(), D.order()], [1, 1, 2, 3].map(Ok));
    for cardinality in [A.cardinality(), B.cardinality(), C.cardinality(), D.cardinality()] {
        assert_eq!(cardinality, Ok(finite(1)));
    }
    let plans: Vec<_> = D.plans(..).unwrap().iter().map(|plan| plan.to_string()).collect();
    assert_eq!(plans, ["[C {A {S1, S2} * 2, B [S3, S4]}, S5]"]);

    // As the paper writes them, with no length, B and D are not singletons.
    assert_eq!(reduce!(seq(S3, S4), p(1) == S3 && p(2) == S4).cardinality(), Ok(Cardinality::Continuum));
    let open = reduce!(seq(C, S5), p(1) == C && p(2) == S5);
    assert_eq!((open.cardinality(), open.order()), (Ok(Cardinality::Continuum), Ok(3)));
}

#[test]
fn identity_commutativity_and_associativity() {
    assert!(equal(space!(agg(seq(S1, S2), empty())), space!(seq(S1, S2))));
    assert!(equal(space!(seq(S1, S2)), space!(seq(S2, S1))));
    assert!(equal(space!(par(S1, S2)), space!(par(S2, S1))));
    assert!(equal(space!(agg(S1, S2)), space!(agg(S2, S1))));
    assert!(equal(space!(agg(S1, agg(S2, S3))), space!(agg(agg(S1, S2), S3))));

    let (right, left) = (space!(seq(S1, seq(S2, S3))), space!(seq(seq(S1, S2), S3)));
    assert!(!equal(right, left) && right.is_disjoint(&left) == Ok(true));
    assert!(right.computons(2..=2).unwrap().rank(&computon!([S1, S1])).is_some());
    let (right, left) = (space!(par(S1, par(S2, S3))), space!(par(par(S1, S2), S3)));
    assert!(!equal(right, left) && right.is_disjoint(&left) == Ok(true));
    assert!(right.computons(5..=5).unwrap().rank(&computon!({ S1 * 5 })).is_some());
}

#[test]
fn the_eight_reductor_laws_hold_for_random_formulas() {
    let only = |space: Model, formula: &Formula| space.reduce(vec![formula.clone()]);
    let meet = |left: Model, right: Model| only(left, &Formula::In(right));
    let join = |left: Model, right: Model| Node::agg(&[left, right]);
    for seed in 0..40 {
        let mut generator = Generator::flat(seed);
        let operands = generator.alphabet.clone();
        let bases = [Node::seq(&operands), Node::par(&operands)];
        let base = [bases[0], bases[1], Node::agg(&bases)][seed as usize % 3];
        let [s, t] = [(); 2].map(|()| only(base, &generator.formula(base, 1)));
        let [f, g] = [(); 2].map(|()| generator.formula(base, 1));
        let h = Formula::In(only(base, &f));
        let (f_box, g_box) = (Box::new(f.clone()), Box::new(g.clone()));
        let laws = [
            (only(s, &Formula::And(f_box.clone(), g_box.clone())), meet(only(s, &f), only(s, &g))),
            (only(s, &Formula::Or(f_box.clone(), g_box)), join(only(s, &f), only(s, &g))),
            (only(s, &Formula::Not(f_box)), only(s, &Formula::Not(Box::new(Formula::In(only(s, &f)))))),
            (only(join(s, t), &h), join(only(s, &f), only(t, &f))),
            (only(meet(s, t), &f), meet(only(s, &f), only(t, &f))),
            (only(meet(s, t), &f), meet(only(s, &f), t)),
            (only(meet(s, t), &f), meet(s, only(t, &f))),
            (only(only(s, &g), &f), only(only(s, &f), &g)),
        ];
        for (law, (left, right)) in (1..).zip(laws) {
            assert!(equal(left.space, right.space), "law {law}, seed {seed}: {left} and {right}");
            assert_eq!(left.space.cardinality(), right.space.cardinality(), "law {law}, seed {seed}");
        }
    }
}
