//! What only `run` does: a thread for each step that can run at once, within a limit.

use std::collections::HashSet;
use std::error::Error;
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Barrier, Mutex};
use std::thread;
use std::time::Duration;

use meronomic::{Limit, LimitError, Parallel, Plan, RunError, Step, plan, space};

use super::{CHECKS, FETCH, JOB, LINT, LOG, Outcome, REPORT, TEST, WORK};

fn never(step: Step) -> Outcome {
    panic!("{step:?} should not run")
}

fn threads_found(plan: &Plan) -> u64 {
    let Err(RunError::Limit(error)) = plan.run(never) else { panic!("{plan} should be refused") };
    assert_eq!((error.limit(), error.allowed()), (Limit::Threads, 4096));
    error.found()
}

fn threads_used(plan: &Plan) -> HashSet<thread::ThreadId> {
    let used = Mutex::new(HashSet::new());
    let note = |_| {
        used.lock().unwrap().insert(thread::current().id());
        Outcome::Ok(())
    };
    plan.run(note).unwrap();
    used.into_inner().unwrap()
}

#[test]
fn runs_4096_steps_at_once() {
    let (barrier, leaders) = (Barrier::new(4096), AtomicUsize::new(0));
    let wait = |_| {
        leaders.fetch_add(barrier.wait().is_leader().into(), SeqCst);
        Outcome::Ok(())
    };
    plan!(JOB, [CHECKS {LINT, TEST * 4095}, WORK {CHECKS {TEST * 64} * 64}]).run(wait).unwrap();
    assert_eq!(leaders.into_inner(), 2);
}

#[test]
fn refuses_4097_before_any_step() {
    let error = plan!(JOB, [FETCH, CHECKS {LINT, TEST * 4096}]).run(never).unwrap_err();
    assert!(error.failures().is_empty());
    assert_eq!(
        error.to_string(),
        "cannot run the plan: found 4097 threads at once, but the limit is 4096; \
         use fewer instances, `run_rayon` or `run_async`"
    );
}

#[test]
fn width_adds_in_a_group_multiplies_by_instances_and_peaks_in_a_sequence() {
    let plan = plan!(WORK, {SHARD [READ, CHECKS {LINT * 10, TEST * 40}, CHECKS {TEST * 20}] * 100, LOG * 7});
    assert_eq!(threads_found(&plan), 5007);
}

#[test]
fn width_saturates() {
    const FLEET: Parallel = space!(par(WORK, LOG));
    let plan = plan!(par(FLEET, LOG), {
        FLEET {WORK {CHECKS {TEST * 1_000_000} * 1_000_000} * 1_000_000} * 1_000_000, LOG
    });
    assert_eq!(threads_found(&plan), u64::MAX);
}

#[test]
fn a_serial_plan_stays_on_the_calling_thread() {
    let used = threads_used(&plan!(JOB, [FETCH, CHECKS { LINT }, REPORT]));
    assert_eq!(used, HashSet::from([thread::current().id()]));
}

#[test]
fn groups_share_their_threads() {
    assert!(threads_used(&plan!(JOB, [CHECKS {TEST * 3}, CHECKS {TEST * 3}, CHECKS {TEST * 3}])).len() <= 3);
}

#[test]
fn thread_locals_are_dropped_before_it_returns() {
    static DROPPED: AtomicUsize = AtomicUsize::new(0);
    struct Slow;
    impl Drop for Slow {
        fn drop(&mut self) {
            thread::sleep(Duration::from_millis(50));
            DROPPED.fetch_add(1, SeqCst);
        }
    }
    thread_local!(static LOCAL: Slow = const { Slow });
    let barrier = Barrier::new(4);
    let touch = |_| {
        LOCAL.with(|_| barrier.wait());
        Outcome::Ok(())
    };
    plan!(CHECKS, { TEST * 4 }).run(touch).unwrap();
    assert_eq!(DROPPED.load(SeqCst), 3, "every thread but the caller's has ended");
}

/// Runs itself again in a process whose threads ask for stacks larger than the address space.
#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_refused_thread_is_an_error() {
    const HUGE_STACK: &str = "1125899906842624";
    if std::env::var("RUST_MIN_STACK").as_deref() == Ok(HUGE_STACK) {
        let quit = |_| -> Outcome { std::process::exit(1) };
        let error = plan!(JOB, [FETCH, CHECKS { TEST * 4096 }]).run(quit).unwrap_err();
        assert!(matches!(error, RunError::Spawn(_)), "{error}");
        assert!(error.source().unwrap().is::<std::io::Error>());
        return println!("{error}");
    }
    let output = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["a_refused_thread_is_an_error", "--test-threads=1", "--nocapture"])
        .env("RUST_MIN_STACK", HUGE_STACK)
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && printed.contains("the system refused a thread"), "{output:?}");
}

#[test]
fn a_step_outside_any_group_stays_on_the_calling_thread() {
    let (caller, barrier) = (thread::current().id(), Barrier::new(2));
    // The caller's own step in the group ends first, which leaves a worker to find the next one ready.
    let perform = |step: Step| {
        let is_on_caller = thread::current().id() == caller;
        if step != LINT && step != TEST {
            return if is_on_caller { Ok(()) } else { Err("on a worker") };
        }
        barrier.wait();
        thread::sleep(Duration::from_millis(if is_on_caller { 0 } else { 5 }));
        Ok(())
    };
    let plan = plan!(JOB, [FETCH, CHECKS {LINT, TEST}, STORE(DISK), CHECKS {TEST * 2}, REPORT]);
    plan.run(perform).unwrap();
    plan.schedule().jobs(2).run(perform).unwrap();
    space!(graph(FETCH -> (LINT, TEST) -> REPORT)).schedule().unwrap().run(perform).unwrap();
}

#[test]
fn stack_size_reaches_every_step_that_can_overlap() {
    let deep = |_| Outcome::Ok(_ = black_box(&mut [1_u8; 12 << 20]));
    let schedule = plan!(CHECKS, {LINT, TEST * 3}).schedule().stack_size(64 << 20);
    schedule.run(deep).unwrap();
    schedule.jobs(1).run(deep).unwrap();
}

#[test]
fn the_limit_is_the_source_of_its_error() {
    let error = plan!(CHECKS, { TEST * 5000 }).run(never).unwrap_err();
    assert_eq!(error.source().unwrap().downcast_ref::<LimitError>().unwrap().found(), 5000);
}
