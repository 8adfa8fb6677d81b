//! Unbounded requests, limits, and spaces at the edge of them.

use std::panic::{RefUnwindSafe, catch_unwind};

use meronomic::Plan;
use meronomic::{BigUint, Cardinality, ExploreError, Limit, Parallel, Sequential, primitives, reduce, space};
use meronomic_tests::model::{Cmp, Formula, Model, Node, Relation};
use rayon::prelude::*;

use super::pruning::steps;

primitives! { A, B, C; }

fn limit<T: std::fmt::Debug>(outcome: Result<T, ExploreError>) -> Limit {
    match outcome {
        Err(ExploreError::Limit(error)) if error.found() > error.allowed() => error.limit(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn an_unbounded_request_says_what_to_bound() {
    const POOL: Parallel = space!(par(A, B));
    const STAGE: Sequential = reduce!(seq(POOL, C), p.len() == 1);
    assert_eq!(
        POOL.computons(3..).unwrap_err().to_string(),
        "this space has infinitely many members; give the lengths an upper end, as in `..=8`, or bound it \
         with a rule such as `p.len() <= 8`"
    );
    let outer = reduce!(par(STAGE, C), p.len() == 1);
    assert!(outer.plans(..).unwrap_err().to_string().starts_with("the operand `POOL` has infinitely many"));
    assert_eq!(outer.computons(..).unwrap().count(), 2_u8.into());
    assert_eq!(outer.plans(..=2).unwrap().count(), 7_u8.into());
    assert_eq!(reduce!(STAGE, !p.contains(POOL)).plans(..).unwrap().count(), 1_u8.into());
}

#[test]
fn a_finite_operand_is_taken_whole_and_an_infinite_one_may_have_no_member_short_enough() {
    const THREE: Sequential = reduce!(seq(A, B), p.len() == 3);
    const LONG: Sequential = reduce!(seq(A, B), p.len() >= 3);
    let plans = space!(seq(LONG, THREE)).plans(..=1).unwrap();
    assert_eq!(plans.count(), 8_u8.into());
    assert_eq!(
        plans.cheapest(|step| u64::from(step.name() == "A")).unwrap().to_string(),
        "[THREE [B, B, B]]"
    );
}

#[test]
fn a_hopeless_space_reaches_a_limit() {
    let steps = steps(40);
    let once = steps.iter().map(|step| Formula::Count(vec![step], Cmp::Eq, 1));
    let apart = steps.windows(2).map(|pair| Formula::No(vec![pair[0]], Relation::RightAfter, vec![pair[1]]));
    let orders = Node::seq(&steps).reduce(once.chain(apart).collect()).space;
    assert_eq!(limit(orders.with_memory_limit(1 << 20).plans(..)), Limit::Memory);
    assert_eq!(limit(orders.with_memory_limit(1 << 27).cardinality()), Limit::Work);
    assert!(orders.with_memory_limit(1 << 20).plans(..).unwrap_err().to_string().contains("shorter lengths"));
    assert_eq!(orders.is_empty(), Ok(false));

    assert_eq!(limit(space!(seq(A, B)).computons(..=usize::MAX)), Limit::Memory);
    assert_eq!(limit(space!(seq(A, B)).with_memory_limit(0).monitor()), Limit::Memory);
    assert_eq!(limit(space!(par(A, B)).computons(..=usize::MAX)), Limit::Instances);
}

#[test]
fn a_step_that_cannot_be_checked_is_refused_as_such() {
    // After a B, only 200,000 more steps can show that the sequence can be finished.
    let space = reduce!(seq(A, B), p(1) == A || p.count(A) == 200_000);
    let mut monitor = space.with_memory_limit(1 << 20).monitor().unwrap();
    assert_eq!(limit(Err::<(), _>(monitor.push(B).unwrap_err().undecided().unwrap())), Limit::Memory);
    assert!(monitor.next_steps().eq([A]) && monitor.push(A).is_ok() && monitor.is_complete());
}

/// 32 levels, on each of which two spaces share both spaces of the level below.
fn tower(length: usize) -> Model {
    let [mut left, mut right] = steps(2)[..] else { unreachable!() };
    for _ in 0..32 {
        let [seq, par] = [Node::seq, Node::par]
            .map(|join| join(&[left, right]).reduce(vec![Formula::Len(Cmp::Eq, length)]));
        (left, right) = (seq, par);
    }
    left
}

#[test]
fn shared_operands_are_explored_once() {
    let either = tower(1).space;
    let plans = either.plans(..).unwrap();
    assert_eq!((plans.count(), either.order()), (BigUint::from(1_u64 << 32), Ok(32)));
    let rank = BigUint::from(0xdead_beef_u32);
    assert_eq!(plans.rank(&plans.nth(&rank).unwrap()), Some(rank));
    let cheapest = plans.cheapest(|step| u64::from(step.name() == "P0")).unwrap();
    assert!(cheapest.steps().map(|step| step.name()).eq(["P1"]));
}

#[test]
fn a_plan_too_large_to_build_is_counted_and_refused() {
    let one_of = |operand| Formula::Count(vec![operand], Cmp::Eq, 1);
    let [mut left, mut right] = steps(2)[..] else { unreachable!() };
    for _ in 0..32 {
        let sequence = vec![one_of(left), one_of(right), Formula::At(1, vec![left])];
        let group = vec![one_of(left), one_of(right)];
        (left, right) = (Node::seq(&[left, right]).reduce(sequence), Node::par(&[left, right]).reduce(group));
    }
    let plans = left.space.plans(..).unwrap();
    assert_eq!(plans.count(), 1_u8.into());
    assert_eq!(plans.try_nth(&BigUint::ZERO).unwrap_err().limit(), Limit::PlanSize);
    assert_eq!(plans.nth(&BigUint::ZERO), None);
    assert_eq!(plans.try_cheapest(|_| 1).unwrap_err().limit(), Limit::PlanSize);
    assert_eq!(plans.try_fastest(|_| 1).unwrap_err().limit(), Limit::PlanSize);

    let loud: [&(dyn Fn() -> Option<Plan> + RefUnwindSafe); 8] = [
        &|| plans.iter().next(),
        &|| plans.iter().last(),
        &|| plans.shuffled(rand::rng()).next(),
        &|| plans.sample_by_length(&mut rand::rng()),
        &|| plans.cheapest(|_| 1),
        &|| plans.fastest(|_| 1),
        &|| plans.by_cost(|_| 1).next(),
        &|| plans.par_iter().find_first(|_| true),
    ];
    for call in loud {
        let message = catch_unwind(call).unwrap_err().downcast::<String>().unwrap();
        assert!(message.starts_with("a plan of this catalog is too large to build: found"), "{message}");
    }
    let all: Vec<_> = plans.try_iter().map(|plan| plan.map_err(|error| error.limit())).collect();
    assert_eq!(all, [Err(Limit::PlanSize)]);
}

#[test]
fn a_count_too_large_to_write_down_reaches_a_limit() {
    let squares = tower(2).space;
    assert_eq!(limit(squares.with_memory_limit(1 << 20).plans(..)), Limit::Memory);
}

#[test]
fn many_operands_and_the_largest_numbers() {
    let steps = steps(256);
    let orders = Node::seq(&steps).reduce(vec![Formula::Injective, Formula::Surjective]).space;
    assert_eq!(orders.cardinality(), Ok(Cardinality::Finite((1..=256_u32).product())));
    assert_eq!(Node::par(&steps).space.plans(2..=2).unwrap().count(), (256_u32 * 257 / 2).into());

    let wide = reduce!(par(A, B), p(A) <= 1_000_000 && p(B) == 1).plans(1_000_001..).unwrap();
    assert_eq!(wide.iter().map(|plan| plan.to_string()).collect::<Vec<_>>(), ["{A * 1000000, B}"]);
}

#[test]
fn a_table_that_cannot_fit_is_refused_before_its_states_are_built() {
    let space = reduce!(seq(A, B, C), p.count(A) <= 600 && p.count(B) <= 601 && p.count(C) <= 602);
    let Err(ExploreError::Limit(error)) = space.with_memory_limit(16 << 20).computons(..=1500) else {
        panic!()
    };
    // Running out of memory would show only a little more than the limit.
    assert!(error.limit() == Limit::Memory && error.found() > 2 * error.allowed(), "{error}");
}

/// Holes in the heap show only in the process's own peak, so this test runs again in a process of its own.
#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn growing_counts_stay_within_the_limit_on_memory() {
    const LIMIT: usize = 16 << 20;
    if std::env::var_os("ALONE").is_none() {
        let mut alone = std::process::Command::new(std::env::current_exe().unwrap());
        let output = alone.arg("growing_counts_stay_within").env("ALONE", "1").output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        return assert!(report.contains("1 passed"), "{report}");
    }
    let peak = || {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let kib = status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap();
        kib.parse::<usize>().unwrap() << 10
    };
    const POOL: Parallel = space!(par(A, B));
    const STAGE: Sequential = space!(seq(A, B));
    let nested = reduce!(seq(POOL, C, STAGE), p(1) == C).with_memory_limit(LIMIT);
    // This pages in the code.
    nested.plans(..=100).unwrap();
    let before = peak();
    assert_eq!(limit(nested.plans(..=1400)), Limit::Memory);
    assert!(peak() - before < LIMIT + LIMIT / 10, "{} bytes", peak() - before);
}
