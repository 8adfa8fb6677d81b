//! Arguments stay with their steps, and shrink too.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Debug;

use meronomic::{Parallel, Sequential, Step, primitives, reduce, space};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{TestError, TestRunner};

use crate::shrinking::minimal;

primitives! { BEGIN, PUT, DELETE, COMMIT, ROLLBACK; }

const PROTOCOL: Sequential = reduce!(
    seq(BEGIN, PUT, DELETE, COMMIT, ROLLBACK),
    p.every(BEGIN).before_own(any(COMMIT, ROLLBACK))
        && p.every(any(PUT, DELETE, COMMIT, ROLLBACK)).right_after(any(BEGIN, PUT, DELETE))
);

fn show<T: Debug>(calls: &[(Step, T)]) -> String {
    calls.iter().map(|(step, value)| format!("{}({value:?})", step.name())).collect::<Vec<_>>().join(" ")
}

/// Whether a store goes wrong whose undo log keeps only the low byte of a deleted value.
fn loses_data(calls: &[(Step, (u8, u16))]) -> bool {
    let (mut store, mut saved, mut undone) = (HashMap::new(), HashMap::new(), HashMap::new());
    calls.iter().any(|(step, (key, value))| {
        match step.name() {
            "BEGIN" => (saved, undone) = (store.clone(), store.clone()),
            "PUT" => drop(store.insert(*key, *value)),
            "DELETE" if store.remove(key).is_some() => drop(undone.entry(*key).and_modify(|old| *old &= 255)),
            "ROLLBACK" => store.clone_from(&undone),
            _ => {}
        }
        step.name() == "ROLLBACK" && store != saved
    })
}

#[test]
fn a_bug_that_needs_equal_keys_and_a_large_value_reaches_its_minimum_from_every_seed() {
    let strategy = PROTOCOL.plans(..=40).unwrap().strategy_with(|_| (0..8_u8, any::<u16>()));
    for seed in 0..40 {
        let found = minimal(&strategy, seed, |calls| loses_data(calls));
        let key = found[1].1.0;
        let put = format!("BEGIN((0, 0)) PUT(({key}, 256)) COMMIT((0, 0))");
        assert_eq!(
            show(&found),
            format!("{put} BEGIN((0, 0)) DELETE(({key}, 0)) ROLLBACK((0, 0))"),
            "{seed}"
        );
    }
}

#[test]
fn each_step_keeps_a_value_of_its_own_strategy_in_a_legal_plan() {
    let strategy = PROTOCOL.plans(..=30).unwrap().strategy_with(|step| {
        let name = step.name();
        (10..1000).prop_map(move |number| (name, number)).boxed()
    });
    for seed in 0..40 {
        let strays = RefCell::new(Vec::new());
        let found = minimal(&strategy, seed, |calls| {
            let names: Vec<_> = calls.iter().map(|(step, _)| step.name()).collect();
            let is_legal = PROTOCOL.parse(&format!("[{}]", names.join(", "))).is_ok();
            if !is_legal || calls.iter().any(|(step, (name, _))| step.name() != *name) {
                strays.borrow_mut().push(show(calls));
            }
            calls.iter().any(|(_, value)| matches!(value, ("DELETE", 900..)))
        });
        assert_eq!(strays.into_inner(), [""; 0]);
        assert_eq!(show(&found), r#"BEGIN(("BEGIN", 10)) DELETE(("DELETE", 900)) COMMIT(("COMMIT", 10))"#);
    }
}

#[test]
fn any_instance_of_a_group_can_go_at_any_depth() {
    const JOB: Sequential = reduce!(seq(PUT, DELETE), p.len() <= 3);
    const POOL: Parallel = space!(par(JOB, COMMIT));
    let strategy = space!(seq(BEGIN, POOL)).plans(..=9).unwrap().strategy_with(|_| 0..100);
    for seed in 0..40 {
        let found = minimal(&strategy, seed, |calls| {
            calls.iter().any(|(step, value)| step.name() == "DELETE" && *value >= 97)
        });
        assert_eq!(show(&found), "DELETE(97)", "seed {seed}");
    }
}

#[test]
fn giving_up_at_any_point_goes_back_to_the_last_failure() {
    let strategy = PROTOCOL.plans(10..=12).unwrap().strategy_with(|_| 0..1000);
    for shrinks in 0..60 {
        let mut tree = strategy.new_tree(&mut TestRunner::deterministic()).unwrap();
        let mut failure = String::new();
        for _ in 0..=shrinks {
            failure = show(&tree.current());
            tree.simplify();
        }
        assert!(std::iter::from_fn(|| tree.complicate().then_some(())).count() < 40);
        assert_eq!(show(&tree.current()), failure);
    }
}

#[test]
fn a_plan_with_too_many_steps_aborts_the_test_with_the_reason() {
    const WIDE: Parallel = reduce!(par(PUT, DELETE), p(PUT) == 10_000 && p(DELETE) == 1);
    let plans = reduce!(par(WIDE, COMMIT), p(WIDE) == 1000 && p(COMMIT) == 1).plans(..).unwrap();
    let outcome = TestRunner::deterministic().run(&plans.strategy_with(|_| 0..2), |_| Ok(()));
    let Err(TestError::Abort(reason)) = outcome else { panic!("it should abort") };
    assert!(reason.message().starts_with("found 10001001 or more elements"), "{reason}");
}
