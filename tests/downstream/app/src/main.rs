//! Runs what the other crates declare, and composes spaces across them.

use meronomic::{Plan, Sequential, assert_space, computon, plan, reduce, space};

const BUILDS: Sequential<u8> =
    reduce!(seq(edition2018::BUILD, edition2021::BUILD, edition2024::CHECKS), p(1) == edition2021::BUILD);
static NARROWED: Sequential<u8> = reduce!(edition2018::CI, p.len() == 1);

assert_space!(NARROWED.is_subset(edition2018::SHORT));
assert_space!(edition2018::CI.is_disjoint(edition2021::CI));

fn actions(plan: &Plan<u8>) -> Vec<u8> {
    plan.steps().map(|step| *step.action()).collect()
}

macro_rules! check {
    ($($user:ident)*) => {$(
        assert_eq!(actions(&$user::PLAN), [1, 2, 3, 3, 2]);
        assert!($user::works_in_a_body());
    )*};
}

fn main() {
    check!(edition2018 edition2021 edition2024 facade_user no_prelude shadowing);
    assert_eq!(actions(&facade_user::WRAPPED), [0, 1]);

    assert!(BUILDS.contains(&computon!([edition2021::BUILD])));
    assert!(!BUILDS.contains(&computon!([edition2018::BUILD])));
    assert_eq!(actions(&plan!(BUILDS, [edition2021::BUILD, CHECKS])), [1, 2, 3, 3]);
    assert_eq!(space!(par(steps1::STEP, steps2::STEP)).operands().len(), 2);
}
