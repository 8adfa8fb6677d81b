//! `S.follows(P)` and `plan.follows(&P)`, by example.

use meronomic::{Arena, FollowsError, Formula, Sequential, assert_space, plan, primitives, reduce, space};

primitives! { A, B, C, Z; }

const TESTED: Sequential = reduce!(seq(A, B), p.every(B).after(A));
const CLOSED: Sequential = reduce!(seq(A, B), p.every(A).before(B));
const PAIRS: Sequential = space!([[A, B]*]);
const NOTHING: meronomic::Aggregated = space!(empty());

/// Asks at compile time and at run time.
macro_rules! verdicts {
    ($($expected:tt $space:expr, $policy:expr;)*) => {$({
        verdicts!(@claim $expected $space, $policy);
        assert_eq!($space.follows(&$policy), Ok($expected), "{}", stringify!($space));
    })*};
    (@claim true $space:expr, $policy:expr) => { assert_space!($space.follows($policy)); };
    (@claim false $space:expr, $policy:expr) => { assert_space!(!$space.follows($policy)); };
}

#[test]
fn both_times_agree() {
    verdicts! {
        true space!([{A, Z+}, {B+, C}]), TESTED;
        false space!([{A?, Z}, B]), TESTED;
        false space!({A, B}), TESTED;
        true space!({[A, B]+}), TESTED;
        true space!({[A, B]+}), CLOSED;
        false space!({[A, B]+}), PAIRS;
        true space!({[A, B], Z+}), PAIRS;
        true space!([C, Z]), PAIRS;
        false space!([C, Z]), space!([A, B]);
        true A, TESTED;
        false B, TESTED;
        true NOTHING, space!([A, B]);
        true space!(graph(A -> Z, Z -> B, C -> B)), space!([A, B]);
        false space!({A * (1..=40), Z}), reduce!(seq(A, B), p.count(A) < 40);
    }
}

#[test]
fn large_counts_and_graphs_are_decided_at_run_time() -> Result<(), Box<dyn std::error::Error>> {
    assert!(space!([{ A * 1_000_000 }, { B * 1_000_000 }]).follows(&TESTED)?);
    plan!(space!([X {A+}, Y {B+}]), [X {A * 10_000}, Y {B * 10_000}]).follows(&TESTED)?;

    assert!(!space!({[A, B]+}).follows(&reduce!(seq(A, B), p.count(A) <= 1000))?);

    let arena = Arena::new();
    let tasks: Vec<_> = (0..300).map(|index| arena.primitive(format!("task {index}"), ())).collect();
    let tree = arena.graph(tasks.clone(), (1..300).map(|index| (tasks[index / 2], tasks[index])))?;
    let ordered = |first: usize, second: usize| {
        let (first, second) = (tasks[first], tasks[second]);
        arena.reduce(arena.seq([first, second])?, [Formula::every(second).after(first)])
    };
    assert!(tree.follows(&ordered(4, 299)?)?);
    assert!(!tree.follows(&ordered(5, 299)?)?);
    Ok(())
}

#[test]
fn arena_spaces_and_const_policies_mix() -> Result<(), Box<dyn std::error::Error>> {
    let arena = Arena::new();
    let group = arena.par([A, B, arena.primitive("any text", ())])?;
    assert!(!group.follows(&TESTED)?);
    assert!(arena.reduce(group, [!Formula::contains(B)])?.follows(&TESTED)?);
    assert!(group.parse("{A, B}").unwrap().follows(&TESTED).is_err());

    let policy = arena.reduce(arena.seq([A, B])?, [Formula::every(A).after(B)])?;
    assert!(space!([B, { A, Z }]).follows(&policy)?);
    Ok(())
}

#[test]
fn errors_say_what_is_wrong() {
    let error = plan!(space!([Z, ALL { A, B, C }]), [Z, ALL { A, B, C }]).follows(&TESTED).unwrap_err();
    let FollowsError::Broken { rule, order, .. } = &error else { panic!("{error}") };
    assert_eq!((rule.as_str(), order.join(" ").as_str()), ("p.every(B).after(A)", "B A"));
    assert_eq!(
        error.to_string(),
        "the plan can take the policy's steps in the order B, A, which breaks the rule `p.every(B).after(A)`"
    );

    let error = plan!(seq(C, Z), [Z]).follows(&reduce!(seq(A, B), p.contains(A))).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the plan takes none of the policy's steps, which breaks the rule `p.contains(A)`"
    );

    // It is true, but no finite graph shows it.
    let error = space!({[A, B]+}).follows(&reduce!(seq(A, B), p.matches([[_, _]*]))).unwrap_err();
    assert!(matches!(error, FollowsError::OutOfReach { rule, .. } if rule == "p.matches([[_, _]*])"));

    let error = A.follows(&space!([A, TESTED])).unwrap_err();
    assert!(matches!(error, FollowsError::NotAPolicy { operand, .. } if operand == "TESTED"));
}
