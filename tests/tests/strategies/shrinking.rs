//! Failures shrink to the least member that fails, through members alone.

use std::cell::RefCell;
use std::collections::HashSet;

use meronomic::{Catalog, Parallel, Plan, Sequential, primitives, reduce, space};
use meronomic_tests::workloads::{ADMISSION, MIRROR};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestError, TestRunner};

primitives! { A, B, C, D; }

/// With proptest's usual limit on shrinking.
pub(crate) fn minimal<S: Strategy>(strategy: &S, seed: u64, fails: impl Fn(&S::Value) -> bool) -> S::Value {
    let config =
        ProptestConfig { rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..<_>::default() };
    let test = |value| if fails(&value) { Err(TestCaseError::fail("as planned")) } else { Ok(()) };
    match TestRunner::new(config).run(strategy, test) {
        Err(TestError::Fail(_, value)) => value,
        other => panic!("seed {seed} found no failure: {other:?}"),
    }
}

#[track_caller]
fn assert_shrinks_to(catalog: &Catalog<Plan>, seeds: u64, fails: impl Fn(&Plan) -> bool, expected: &str) {
    let strategy = catalog.strategy();
    for seed in 0..seeds {
        // Not an assertion in the test itself, which proptest would take for the failure.
        let strays = RefCell::new(Vec::new());
        let found = minimal(&strategy, seed, |plan| {
            strays.borrow_mut().extend(catalog.rank(plan).is_none().then(|| plan.clone()));
            fails(plan)
        });
        assert_eq!(strays.into_inner(), [], "seed {seed}");
        assert_eq!(found.to_string(), expected, "seed {seed}");
    }
}

fn uses(plan: &Plan, name: &str) -> usize {
    plan.steps().filter(|step| step.name() == name).count()
}

#[test]
fn elements_that_rules_tie_together_go_together() {
    let brackets = reduce!(seq(A, B, C, D), p.every(A).before_own(B) && p.every(B).after_own(A));
    assert_shrinks_to(&brackets.plans(..=40).unwrap(), 30, |plan| uses(plan, "D") >= 5, "[D, D, D, D, D]");
    let triples = reduce!(
        seq(A, B, C, D),
        p.every(A).before_own(B)
            && p.every(B).after_own(A)
            && p.every(B).before_own(C)
            && p.every(C).after_own(B)
    );
    let fails = |plan: &Plan| uses(plan, "C") >= 2;
    assert_shrinks_to(&triples.plans(..=30).unwrap(), 30, fails, "[A, B, A, C, B, C]");
}

#[test]
fn the_least_length_of_the_catalog_is_kept() {
    let catalog = space!(seq(A, B, C)).plans(6..=20).unwrap();
    assert_shrinks_to(&catalog, 30, |plan| uses(plan, "C") >= 2, "[A, A, A, A, C, C]");
}

#[test]
fn an_order_of_fixed_steps_is_sorted_as_far_as_it_fails() {
    let catalog = reduce!(seq(A, B, C, D), p.is_injective() && p.is_surjective()).plans(..).unwrap();
    assert_shrinks_to(&catalog, 30, |plan| plan.to_string().contains("D, B"), "[A, C, D, B]");
}

#[test]
fn instance_counts_come_down_alone_in_pairs_and_under_a_fixed_total() {
    let paired = reduce!(par(A, B, C), p(A) == p(B)).plans(..=300).unwrap();
    assert_shrinks_to(&paired, 20, |plan| uses(plan, "A") >= 17, "{A * 17, B * 17}");
    let total = space!(par(A, B, C)).plans(100..=100).unwrap();
    assert_shrinks_to(&total, 20, |plan| uses(plan, "C") >= 13, "{A * 87, C * 13}");
}

#[test]
fn sub_plans_shrink_at_every_level() {
    const JOB: Sequential = reduce!(seq(A, B), p(1) == A);
    const POOL: Parallel = reduce!(par(JOB, C), p.len() <= 6);
    let catalog = reduce!(seq(POOL, D), p.last() == D).plans(..=6).unwrap();
    let fails = |plan: &Plan| plan.steps().any(|step| step.name() == "B" && step.instance().count >= 3);
    assert_shrinks_to(&catalog, 20, fails, "[POOL {JOB [A, B] * 3}, D]");
}

#[test]
fn a_union_shrinks_to_another_form() {
    let catalog = space!(agg(par(A, B), seq(B, C), C)).plans(..=9).unwrap();
    assert_shrinks_to(&catalog, 20, |plan| uses(plan, "C") >= 1, "C");
}

#[test]
fn a_large_space_shrinks_to_its_first_failing_member() {
    let catalog = ADMISSION.space.plans(..=50).unwrap();
    let fails = |plan: &Plan| uses(plan, "EVALUATE") >= 1 && uses(plan, "REJECT") >= 1;
    assert_shrinks_to(&catalog, 10, fails, &catalog.iter().find(fails).unwrap().to_string());
}

#[test]
fn positions_that_must_be_equal_are_replaced_together() {
    let strategy = MIRROR.space.plans(..).unwrap().strategy();
    for seed in 0..3 {
        let found = minimal(&strategy, seed, |plan| uses(plan, "M8") >= 4);
        assert_eq!((uses(&found, "M1"), uses(&found, "M8")), (36, 4), "{found}");
    }
}

#[test]
fn every_shrink_is_in_the_space_and_is_tried_once() {
    let strategy = ADMISSION.space.computons(10..=20).unwrap().strategy();
    for seed in 0..5 {
        let tried = RefCell::new(Vec::new());
        minimal(&strategy, seed, |member| {
            let mut tried = tried.borrow_mut();
            tried.push(member.clone());
            // Nothing but the first fails, so every candidate is offered.
            *member == tried[0]
        });
        let tried = tried.into_inner();
        let shrinks: Vec<_> = tried.iter().filter(|member| **member != tried[0]).collect();
        assert!(shrinks.len() > 50);
        assert!(shrinks.iter().all(|member| member.len() >= 10 && ADMISSION.space.contains(member)));
        assert_eq!(shrinks.iter().collect::<HashSet<_>>().len(), shrinks.len());
    }
}

#[test]
fn it_shrinks_inside_other_strategies() {
    let plans = space!(seq(A, B)).plans(..=20).unwrap().strategy();
    let strategy = (plans.clone().prop_filter("two steps", |plan| plan.steps().count() >= 2), 0..100, plans);
    for seed in 0..10 {
        let (first, number, second) = minimal(&strategy, seed, |(first, n, second)| {
            uses(first, "B") > 0 && *n > 6 && uses(second, "A") > 1
        });
        assert_eq!(format!("{first} {number} {second}"), "[A, B] 7 [A, A]");
    }
}

#[test]
fn thousands_of_steps_shrink_within_the_usual_limit() {
    let catalog = reduce!(seq(A, B, C), p(1) == B).plans(..=2000).unwrap();
    assert_shrinks_to(&catalog, 3, |plan| uses(plan, "C") >= 3, "[B, C, C, C]");
}

#[test]
fn turns_of_a_pattern_go_whole_however_long_the_plan() {
    let catalog = space!([D, [A, B | C, A, D, D]+]).plans(200..=600).unwrap();
    let expected = catalog.iter().find(|plan| uses(plan, "C") >= 2).unwrap();
    assert_shrinks_to(&catalog, 2, |plan| uses(plan, "C") >= 2, &expected.to_string());
}

#[test]
fn giving_up_goes_back_to_the_failure_within_a_few_calls() {
    let strategy = reduce!(seq(A, B, C), p(1) == A && p.last() == C).plans(128..=128).unwrap().strategy();
    let mut tree = strategy.new_tree(&mut TestRunner::deterministic()).unwrap();
    let failure = tree.current();
    assert!(tree.simplify());
    // This is how proptest stops at `max_shrink_time`.
    let calls = std::iter::from_fn(|| tree.complicate().then_some(())).count();
    assert!(calls <= 16, "{calls}");
    assert_eq!(tree.current(), failure);
}
