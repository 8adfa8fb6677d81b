//! What a strategy draws, and its contract with proptest.

use std::collections::BTreeMap;

use meronomic::{Plan, Sequential, primitives, reduce, space};
use proptest::prelude::*;
use proptest::strategy::{ValueTree, check_strategy_sanity};
use proptest::test_runner::{TestError, TestRunner};

primitives! { A, B, C, D; }

fn draws<S: Strategy>(strategy: &S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

#[test]
fn each_length_with_members_is_drawn_about_as_often() {
    let catalog = reduce!(seq(A, B, C), p.len() != 4).computons(2..=12).unwrap();
    let mut tally = BTreeMap::new();
    for member in draws(&catalog.strategy(), 2000) {
        *tally.entry(member.len()).or_insert(0) += 1;
    }
    assert_eq!(tally.keys().copied().collect::<Vec<_>>(), [2, 3, 5, 6, 7, 8, 9, 10, 11, 12]);
    assert!(tally.values().all(|times| (150..250).contains(times)), "{tally:?}");
}

#[test]
fn short_bodies_and_steps_are_drawn_beside_composites_with_many_plans() {
    const LEFT: Sequential = space!(seq(A, B));
    const RIGHT: Sequential = space!(seq(A, C));
    let catalog = space!(seq(LEFT, D, RIGHT)).plans(..=12).unwrap();
    let plans = draws(&catalog.strategy(), 200);
    assert!(plans.iter().all(|plan| catalog.rank(plan).is_some()));
    let count = |test: fn(&Plan) -> bool| plans.iter().filter(|plan| test(plan)).count();
    assert!(count(|plan| plan.steps().any(|step| step.name() == "D")) >= 20);
    assert!(count(|plan| plan.steps().count() <= 6) >= 10);
    assert!(count(|plan| plan.steps().count() >= 80) >= 10);
}

#[test]
fn an_empty_catalog_aborts_the_test_with_the_reason() {
    let strategy = reduce!(seq(A, B), p.len() >= 5).plans(..=4).unwrap().strategy();
    let Err(TestError::Abort(reason)) = TestRunner::deterministic().run(&strategy, |_| Ok(())) else {
        panic!("it should abort")
    };
    assert!(reason.message().starts_with("the catalog is empty"), "{reason}");
}

#[test]
fn simplify_and_complicate_keep_proptests_contract() {
    check_strategy_sanity(reduce!(seq(A, B), p.every(A).before(B)).computons(..=3).unwrap().strategy(), None);
    let nested = space!(agg(A, par(B, reduce!(seq(C, D), p.len() == 1))));
    check_strategy_sanity(nested.plans(..=2).unwrap().strategy(), None);
}
