//! What a step knows of itself: its primitive, and the composites around it.

use std::sync::Mutex;

use meronomic::{Plan, Primitive, Step, plan};

use super::{FETCH, JOB, LINT, Outcome, READ};

#[test]
fn equals_its_primitive_under_any_label() {
    const DOWNLOAD: Primitive = FETCH;
    let step = plan!(seq(DOWNLOAD, READ), [DOWNLOAD]).steps().next().unwrap();
    assert_eq!(step.name(), "DOWNLOAD");
    assert_eq!(step, FETCH);
    assert_eq!(DOWNLOAD, step);
    assert_ne!(step, READ);
}

#[test]
fn differs_from_another_primitive_of_the_same_name() {
    mod other {
        meronomic::primitives! { pub LINT; }
    }
    let step = plan!(LINT, LINT).steps().next().unwrap();
    assert!(step == LINT && step != other::LINT);
}

#[test]
fn has_the_same_path_in_a_loop_and_in_a_run() {
    const PLAN: Plan =
        plan!(JOB, [FETCH, WORK {SHARD [CHECKS {LINT}, SUM], CHECKS {TEST}}, STORE(DISK), REPORT]);
    let spell = |step: Step| step.path().chain([step.name()]).collect::<Vec<_>>().join("/");
    let mut expected =
        ["FETCH", "WORK/SHARD/CHECKS/LINT", "WORK/SHARD/SUM", "WORK/CHECKS/TEST", "STORE/DISK", "REPORT"];
    assert_eq!(PLAN.steps().map(spell).collect::<Vec<_>>(), expected);

    let seen = Mutex::new(Vec::new());
    let note = |step| {
        seen.lock().unwrap().push(spell(step));
        Outcome::Ok(())
    };
    PLAN.run(note).unwrap();
    let mut seen = seen.into_inner().unwrap();
    seen.sort();
    expected.sort_unstable();
    assert_eq!(seen, expected);
}

#[test]
fn keeps_its_path_after_the_plan_is_gone() {
    let step = JOB.parse("[WORK {SHARD [READ]}]").unwrap().steps().next().unwrap();
    assert!(step.path().rev().eq(["SHARD", "WORK"]));
}

#[test]
fn debugs_as_one_short_line() {
    let steps: Vec<_> =
        plan!(JOB, [FETCH, CHECKS { TEST * 2 }]).steps().map(|it| format!("{it:#?}")).collect();
    assert_eq!(steps, ["FETCH", "TEST (instance 1 of 2)", "TEST (instance 2 of 2)"]);
}
