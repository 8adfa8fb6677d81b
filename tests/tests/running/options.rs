//! A schedule's options, one case at a time. `naive` tries them together, under each runner.

use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Barrier, Mutex};

use meronomic::{
    Arena, Event, Primitive, RunError, Schedule, ScheduleError, Sequential, SkipReason, Step, plan, space,
};

use super::{CHECKS, DISK, FETCH, JOB, LINT, LOG, Outcome, READ, REPORT, SHARD, SUM, TEST, WORK};

const GRAPH: Sequential = space!(graph(LOG, LINT -> REPORT, FETCH -> READ -> SUM -> REPORT));

fn serial() -> Schedule<'static> {
    GRAPH.schedule().unwrap().jobs(1)
}

fn failing(name: &str) -> impl Fn(Step) -> Outcome {
    move |step| if step.name() == name { Err("broken".into()) } else { Ok(()) }
}

/// The steps that ran, in order.
fn ran(schedule: &Schedule<'_>, perform: impl Fn(Step) -> Outcome + Sync) -> String {
    let names = Mutex::new(Vec::new());
    let _ = catch_unwind(AssertUnwindSafe(|| {
        schedule.run(|step| {
            names.lock().unwrap().push(step.name());
            perform(step)
        })
    }));
    names.into_inner().unwrap().join(" ")
}

#[test]
fn the_longest_chain_goes_first_in_each_run() {
    let schedule = serial();
    for _ in 0..2 {
        assert_eq!(ran(&schedule, |_| Ok(())), "FETCH READ LINT SUM LOG REPORT");
    }
    let nested = plan!(WORK, {SHARD [READ, SUM] * 2, CHECKS {LINT}, LOG}).schedule().jobs(1);
    assert_eq!(ran(&nested, |_| Ok(())), "READ READ SUM SUM LINT LOG");
}

#[test]
fn a_distinct_step_is_named_alone_or_with_its_primitive() {
    const FIRST: Primitive = space!(distinct(TEST));
    const SECOND: Primitive = space!(distinct(TEST));
    let serial = || space!(graph(LINT, FIRST, SECOND)).schedule().unwrap().jobs(1);
    assert_eq!(ran(&serial().when(SECOND, || false), |_| Ok(())), "LINT FIRST");
    assert_eq!(ran(&serial().when(TEST, || false).when(SECOND, || true), |_| Ok(())), "LINT");
    assert_eq!(ran(&serial().always(SECOND), failing("LINT")), "LINT SECOND");
    assert_eq!(ran(&serial().always(TEST).when(FIRST, || false), failing("LINT")), "LINT SECOND");

    let plan = plan!(seq(TEST, FIRST, SECOND), [TEST, FIRST, SECOND]);
    let equal: Vec<_> = plan.steps().map(|step| [TEST, FIRST, SECOND].map(|it| step == it)).collect();
    assert_eq!(equal, [[true, false, false], [true, true, false], [true, false, true]]);
}

#[test]
fn all_the_jobs_are_used_and_lift_the_limit_on_threads() {
    let barrier = Barrier::new(3);
    let meet = |_| Outcome::Ok(_ = barrier.wait());
    // Each thread takes a step in each round, so the last round is full.
    plan!(CHECKS, { TEST * 4200 }).schedule().jobs(3).run(meet).unwrap();
}

#[test]
fn a_failure_stops_everything_or_only_what_waits() {
    assert_eq!(
        serial().run(failing("READ")).unwrap_err().to_string(),
        "READ (position 4) failed: broken
4 steps were skipped:
  LOG (position 1) was skipped: the run had stopped
  LINT (position 2) was skipped: the run had stopped
  SUM (position 5) was skipped: READ failed
  REPORT (position 6) was skipped: READ failed"
    );
    assert_eq!(ran(&serial().keep_going(), failing("READ")), "FETCH READ LINT LOG");
}

#[test]
fn always_runs_after_a_panic_and_hides_no_failure_from_later_steps() {
    let schedule = serial().keep_going().always(SUM);
    assert_eq!(ran(&schedule, failing("FETCH")), "FETCH LINT SUM LOG");
    let panicking = |step| if step == FETCH { resume_unwind(Box::new(())) } else { Ok(()) };
    assert_eq!(ran(&schedule, panicking), "FETCH SUM");
}

#[test]
fn a_condition_is_asked_once_when_its_step_is_ready() {
    let (fetched, asked) = (AtomicBool::new(false), AtomicUsize::new(0));
    let schedule = serial().when(READ, || {
        asked.fetch_add(1, SeqCst);
        !fetched.load(SeqCst)
    });
    let perform = |step| Ok(_ = fetched.fetch_or(step == FETCH, SeqCst));
    assert_eq!(ran(&schedule, perform), "FETCH LINT LOG");
    assert!(schedule.run(perform).is_ok());
    assert_eq!(ran(&schedule, failing("FETCH")), "FETCH");
    assert_eq!(asked.load(SeqCst), 2);
}

#[test]
fn the_watcher_hears_what_happens_and_why() {
    let heard = Mutex::new(Vec::new());
    let schedule = serial().keep_going().when(READ, || false);
    let schedule = schedule.watch(|event| heard.lock().unwrap().push(format!("{event:?}")));
    let error = schedule.run(failing("LINT")).unwrap_err();
    assert_eq!(
        heard.lock().unwrap().join(" "),
        "Started(FETCH) Finished(FETCH) Skipped(READ, Condition(\"READ\")) Started(LINT) Failed(LINT, \"broken\") \
         Skipped(SUM, Condition(\"READ\")) Started(LOG) Finished(LOG) Skipped(REPORT, Failure(\"LINT\"))"
    );
    assert_eq!(error.skipped()[0].reason(), &SkipReason::Condition("READ"));
}

#[test]
fn an_event_displays_as_one_line() {
    let heard = Mutex::new(Vec::new());
    let schedule = plan!(JOB, [FETCH, CHECKS { TEST * 2 }]).schedule().jobs(1);
    let schedule = schedule.watch(|event| heard.lock().unwrap().push(format!("{event}")));
    schedule.run(|step| if step == TEST { Err("one\ntwo") } else { Ok(()) }).unwrap_err();
    assert_eq!(
        *heard.lock().unwrap(),
        [
            "FETCH started",
            "FETCH finished",
            "TEST (instance 1 of 2) started",
            "TEST (instance 1 of 2) failed: one\\ntwo",
            "TEST (instance 2 of 2) was skipped: the run had stopped"
        ]
    );
}

#[test]
fn a_panic_in_a_condition_or_the_watcher_still_cleans_up() {
    assert_eq!(
        ran(&serial().always(REPORT).when(READ, || resume_unwind(Box::new(()))), |_| Ok(())),
        "FETCH REPORT"
    );

    let names = Mutex::new(Vec::new());
    let schedule = serial().always(REPORT).watch(|_: Event<'_, String>| resume_unwind(Box::new(7_u8)));
    let run = || {
        schedule.run(|step| {
            names.lock().unwrap().push(step.name());
            Ok(())
        })
    };
    assert_eq!(catch_unwind(AssertUnwindSafe(run)).unwrap_err().downcast_ref(), Some(&7_u8));
    assert_eq!(names.into_inner().unwrap(), ["FETCH", "REPORT"]);
}

#[test]
fn options_that_cannot_work_are_refused_before_any_step() {
    let refusal = |schedule: Schedule<'_>| match schedule.run(|_| Err("it ran")) {
        Err(RunError::Options(refusal)) => refusal,
        other => panic!("{other:?}"),
    };
    assert_eq!(refusal(serial().jobs(0)), ScheduleError::NoJobs);
    assert!(refusal(serial().always(DISK)).to_string().contains("names `DISK`, which is no operand"));
    let unknown = refusal(serial().when(CHECKS, || true));
    assert!(matches!(unknown, ScheduleError::UnknownOperand { label, .. } if label == "par(LINT, TEST)"));

    let error = serial().jobs(0).run(failing("")).unwrap_err();
    assert_eq!(error.source().unwrap().downcast_ref(), Some(&ScheduleError::NoJobs));
}

#[test]
fn an_option_may_name_what_this_plan_leaves_out() {
    let plan = plan!(JOB, [FETCH]);
    assert_eq!(ran(&plan.schedule().always(TEST).always(SHARD), |_| Ok(())), "FETCH");
    assert_eq!(ran(&plan!(FETCH, FETCH).schedule().when(FETCH, || false), |_| Ok(())), "");
    assert_eq!(ran(&JOB.overlap(&plan).unwrap().when(SHARD, || false), |_| Ok(())), "FETCH");
}

#[test]
fn a_trillion_skipped_steps_are_counted_and_not_visited() {
    let plan = plan!(JOB, [FETCH, WORK {CHECKS {TEST * 1_000_000} * 1_000_000}, REPORT]);
    let cleaned = AtomicBool::new(false);
    let perform = |step| if step == REPORT { Ok(_ = cleaned.swap(true, SeqCst)) } else { Err("early") };
    let error = plan.schedule().jobs(2).always(REPORT).run(perform).unwrap_err();
    assert!(cleaned.into_inner());
    assert_eq!(error.skipped().len(), 100_000);
    assert_eq!(error.to_string().lines().nth(1), Some("1000000000000 steps were skipped:"));
}

#[test]
fn an_owned_error_outlives_its_arena() {
    fn run() -> Result<(), Box<dyn Error + Send + Sync>> {
        let arena = Arena::new();
        let [build, ship] = ["build it", "ship it"].map(|label| arena.primitive(label, ()));
        let schedule = arena.graph([build, ship], [(build, ship)])?.schedule()?;
        Ok(schedule.run(|_| Err(7)).map_err(RunError::into_owned)?)
    }
    let error = *run().unwrap_err().downcast::<RunError<i32, String>>().unwrap();
    assert_eq!((error.failures()[0].label(), error.skipped()[0].label()), ("build it", "ship it"));
    assert!(error.to_string().ends_with("(position 2) was skipped: build it failed"), "{error}");
    assert_eq!(error.into_failures().remove(0).into_parts().1, 7);
}
