//! `RunError` as a caller meets it.

use std::error::Error;
use std::sync::Barrier;
use std::{fmt, io};

use meronomic::{Plan, Primitive, RunError, plan, primitives};

use super::{CHECKS, FETCH, JOB};

type Boxed = Box<dyn Error + Send + Sync>;

fn failing_with<E: Send>(error: fn() -> E) -> RunError<E> {
    plan!(FETCH, FETCH).run(|_| Err(error())).unwrap_err()
}

#[test]
fn converts_to_a_boxed_error_whatever_the_steps_return() {
    let errors: [Boxed; 5] = [
        failing_with(|| "gone").into(),
        failing_with(|| String::from("gone")).into(),
        failing_with(|| Boxed::from("gone")).into(),
        failing_with(|| io::Error::other("gone")).into(),
        failing_with(|| "gone").into_failures().remove(0).into(),
    ];
    assert_eq!(errors.map(|error| error.to_string()), ["FETCH failed: gone"; 5]);
}

#[test]
fn gives_the_error_back_by_value() {
    let failure = failing_with(|| io::Error::from(io::ErrorKind::NotFound)).into_failures().remove(0);
    assert_eq!(failure.into_error().kind(), io::ErrorKind::NotFound);
}

#[test]
fn a_path_has_labels_positions_and_instances() {
    const PLAN: Plan = plan!(JOB, [FETCH, WORK {SHARD [READ, READ, CHECKS {TEST * 4}] * 3}]);
    let error = PLAN.run(|step| if step.instance().index == 9 { Err(()) } else { Ok(()) }).unwrap_err();
    let [failure] = error.failures() else { panic!("{error:?}") };
    let path =
        failure.path().iter().map(|at| (at.name(), at.position(), at.instance().index, at.instance().count));
    assert_eq!(
        path.collect::<Vec<_>>(),
        [("WORK", Some(2), 0, 1), ("SHARD", None, 2, 3), ("CHECKS", Some(3), 0, 1), ("TEST", None, 1, 4)]
    );
    assert_eq!(failure.name(), "TEST");
    assert_eq!(format!("{:?}", failure.path()[1]), "SHARD (instance 3 of 3)");
}

#[test]
fn a_path_uses_the_label_in_the_parent() {
    primitives! { OTHER; }
    const DOWNLOAD: Primitive = FETCH;
    let error = plan!(seq(DOWNLOAD, OTHER), [DOWNLOAD]).run(|_| Err("gone")).unwrap_err();
    assert_eq!(error.to_string(), "DOWNLOAD (position 1) failed: gone");
}

#[test]
fn the_message_lists_ten_failures_and_the_error_keeps_all() {
    for (plan, count, last_line) in [
        (plan!(CHECKS, { TEST * 10 }), 10, "  TEST (instance 10 of 10) failed: 9"),
        (plan!(CHECKS, { TEST * 13 }), 13, "  and 3 more"),
    ] {
        let barrier = Barrier::new(count);
        let error = plan.run(|step| {
            barrier.wait();
            Err(step.instance().index)
        });
        let error = error.unwrap_err();
        assert!(error.failures().iter().map(|failure| *failure.error()).eq(0..count));
        let message = error.to_string();
        assert_eq!(message.lines().filter(|line| line.contains("TEST")).count(), 10);
        assert_eq!(message.lines().last(), Some(last_line));
    }
}

#[test]
fn a_steps_message_stays_text() {
    let error = failing_with(|| "one\r\ntwo \u{1b}[2J\u{7} é\n");
    assert_eq!(error.to_string(), "FETCH failed: one\n    two \\u{1b}[2J\\u{7} é");
}

#[test]
fn the_alternate_flag_reaches_the_steps_error() {
    #[derive(Debug)]
    struct Chained;
    impl fmt::Display for Chained {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(if f.alternate() { "effect: cause" } else { "effect" })
        }
    }
    let error = failing_with(|| Chained);
    assert_eq!(format!("{error} / {error:#}"), "FETCH failed: effect / FETCH failed: effect: cause");
}
