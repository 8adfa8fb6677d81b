//! Waits.

use meronomic::{Sequential, plan, primitives, reduce, space};

use super::{FETCH, LINT, PUBLISH, RELEASE, TEST, arrows, captions};

#[test]
fn a_plans_own_schedule_is_drawn_as_the_plan() {
    let plan = plan!(RELEASE, [FETCH, CHECKS {LINT, TEST * 4}, PUBLISH]);
    assert_eq!(plan.schedule().to_mermaid(), plan.to_mermaid());
}

#[test]
fn only_the_needed_arrows_are_drawn_and_options_are_marked() {
    let schedule = space!(graph(FETCH -> (LINT, TEST) -> PUBLISH, FETCH -> PUBLISH)).schedule().unwrap();
    assert_eq!(
        arrows(&schedule.when(LINT, || true).always(PUBLISH).to_dot()),
        [
            "FETCH -> LINT (conditional)",
            "FETCH -> TEST",
            "LINT (conditional) -> PUBLISH (always)",
            "TEST -> PUBLISH (always)"
        ]
    );
}

#[test]
fn a_nested_graph_forks_and_joins_where_it_has_several_ends() {
    primitives! { PACK; }
    const INNER: Sequential = space!(graph((LINT, TEST) -> PACK));
    let dot = space!([FETCH, INNER, PUBLISH]).schedule().unwrap().to_dot();
    assert_eq!(captions(&dot), ["FETCH", "INNER", "LINT", "TEST", "PACK", "", "PUBLISH"]);
    assert_eq!(
        arrows(&dot),
        ["LINT -> PACK", "TEST -> PACK", "n5 -> LINT", "n5 -> TEST", "FETCH -> n5", "PACK -> PUBLISH"]
    );
}

#[test]
fn two_wide_layers_have_their_sum_of_arrows() {
    let space = reduce!(seq(LINT, TEST), p.no(LINT).after(TEST));
    let plan = space.parse(&format!("[{}{}]", "LINT,".repeat(3000), "TEST,".repeat(3000))).unwrap();
    assert_eq!(arrows(&space.overlap(&plan).unwrap().to_dot()).len(), 6000);
}
