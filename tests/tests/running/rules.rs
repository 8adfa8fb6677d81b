//! The ordering and failure rules. Every case runs on all three runners.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use meronomic::{Plan, RunError, Step, plan, primitives};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use tokio::sync::Barrier;
use tokio::time::sleep;

use super::{CHECKS, FETCH, JOB, Outcome, Runner, STORE, WORK, meet};

/// More than the steps that any case holds at a barrier.
const POOL_THREADS: usize = 80;

/// Time for a runner to see a step's end that has already been announced.
const GRACE: Duration = Duration::from_millis(300);

impl Runner {
    /// Steps are written as futures once; the two blocking runners block on them.
    fn run<A: Sync, Fut: Future<Output = Outcome>>(
        self,
        plan: &Plan<A>,
        perform: impl Fn(Step<A>) -> Fut + Sync,
    ) -> Result<(), RunError<String>> {
        let runtime =
            tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_time().build().unwrap();
        let blocking = |step| runtime.block_on(perform(step));
        match self {
            Self::Threads => plan.run(blocking),
            Self::Rayon => {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(POOL_THREADS).build().unwrap();
                pool.install(|| plan.run_rayon(blocking))
            }
            Self::Future => runtime.block_on(plan.run_async(&perform)),
        }
    }
}

on_each_runner!(
    runs_each_step_once,
    hands_each_step_its_action,
    runs_instances_at_the_same_time,
    runs_a_wide_group_after_a_narrow_one,
    finishes_an_element_before_the_next,
    lets_one_branch_run_ahead_of_another,
    ends_a_sequence_at_its_failure,
    finishes_running_steps_and_starts_none_after_a_failure,
    finishes_running_steps_and_starts_none_after_a_panic,
    carries_every_failure_in_plan_order,
    prefers_a_panic_to_a_failure,
    catches_a_panic_before_the_first_wait,
);

const NESTED: Plan = plan!(JOB, [
    FETCH,
    WORK {SHARD [READ, CHECKS {LINT, TEST * 2}, SUM] * 3, LOG},
    STORE (DISK),
    REPORT
]);

#[derive(Default)]
struct Log(Mutex<Vec<String>>);

impl Log {
    fn note(&self, event: &str, step: Step) {
        self.0.lock().unwrap().push(format!("{event} {} {}", step.name(), step.instance().index));
    }

    fn events(self) -> Vec<String> {
        self.0.into_inner().unwrap()
    }

    fn sorted(self) -> Vec<String> {
        let mut events = self.events();
        events.sort();
        events
    }
}

fn runs_each_step_once(runner: Runner) {
    let plans = [
        (NESTED, 19),
        (plan!(FETCH, FETCH), 1),
        (plan!(STORE, CLOUD), 1),
        (plan!(JOB, [FETCH, FETCH, CHECKS {TEST * 5}, CHECKS {LINT}]), 8),
        (plan!(WORK, {SHARD [READ, CHECKS {TEST * 3}] * 20, CHECKS {LINT * 2} * 2}), 84),
    ];
    let describe = |step: Step| (step.name(), step.instance().index, step.instance().count);
    for (plan, steps) in plans {
        let seen = Mutex::new(Vec::new());
        let note = async |step| {
            seen.lock().unwrap().push(describe(step));
            Ok(())
        };
        runner.run(&plan, note).unwrap();
        let (mut seen, mut expected) =
            (seen.into_inner().unwrap(), Vec::from_iter(plan.steps().map(describe)));
        seen.sort_unstable();
        expected.sort_unstable();
        assert_eq!((seen.len(), seen), (steps, expected), "{plan}");
    }
}

fn hands_each_step_its_action(runner: Runner) {
    primitives! {
        DOUBLE: fn(usize) -> usize = |n| n * 2;
        ADD_THREE: fn(usize) -> usize = |n| n + 3;
    }
    let value = AtomicUsize::new(1);
    let apply = async |step: Step<fn(usize) -> usize>| {
        value.store(step.action()(value.load(SeqCst)), SeqCst);
        Ok(())
    };
    runner.run(&plan!(seq(DOUBLE, ADD_THREE), [ADD_THREE, DOUBLE, DOUBLE, ADD_THREE]), apply).unwrap();
    assert_eq!(value.into_inner(), 19);
}

fn runs_instances_at_the_same_time(runner: Runner) {
    let barrier = Barrier::new(65);
    let wait = async |_| {
        meet(&barrier).await;
        Ok(())
    };
    runner
        .run(&plan!(WORK, {SHARD [CHECKS {LINT, TEST * 7}, CHECKS {TEST * 8}] * 8, LOG}), async |step| {
            // The one `LOG` takes part in both rounds.
            if step.name() == "LOG" {
                wait(step).await?;
            }
            wait(step).await
        })
        .unwrap();
}

fn runs_a_wide_group_after_a_narrow_one(runner: Runner) {
    let barriers = [1, 2, 3, 4, 5, 6].map(Barrier::new);
    let plan =
        plan!(JOB, [CHECKS {TEST * 2}, FETCH, CHECKS {TEST * 6}, CHECKS {LINT * 3}, CHECKS {TEST * 6}]);
    let wait = async |step: Step| {
        meet(&barriers[step.instance().count - 1]).await;
        Ok(())
    };
    runner.run(&plan, wait).unwrap();
}

fn finishes_an_element_before_the_next(runner: Runner) {
    let mut arrows = vec![["FETCH 0".to_owned(), "LOG 0".into()], ["LOG 0".into(), "DISK 0".into()]];
    arrows.push(["DISK 0".into(), "REPORT 0".into()]);
    for shard in 0..3 {
        let (read, sum) = (format!("READ {shard}"), format!("SUM {shard}"));
        arrows.extend([["FETCH 0".into(), read.clone()], [sum.clone(), "DISK 0".into()]]);
        for check in
            [format!("LINT {shard}"), format!("TEST {}", 2 * shard), format!("TEST {}", 2 * shard + 1)]
        {
            arrows.extend([[read.clone(), check.clone()], [check, sum.clone()]]);
        }
    }
    for seed in 0..10 {
        let (log, delays) = (Log::default(), Mutex::new(StdRng::seed_from_u64(seed)));
        let dawdle = async |step| {
            log.note("start", step);
            let delay = delays.lock().unwrap().random_range(0..5);
            sleep(Duration::from_millis(delay)).await;
            log.note("end", step);
            Ok(())
        };
        runner.run(&NESTED, dawdle).unwrap();
        let events = log.events();
        let time = |event: String| events.iter().position(|logged| *logged == event).unwrap();
        for [earlier, later] in &arrows {
            assert!(time(format!("end {earlier}")) < time(format!("start {later}")), "{later} in {events:?}");
        }
    }
}

fn lets_one_branch_run_ahead_of_another(runner: Runner) {
    let barrier = Barrier::new(2);
    let wait = async |step: Step| {
        if step.name() != "READ" {
            meet(&barrier).await;
        }
        Ok(())
    };
    runner.run(&plan!(WORK, {SHARD [READ, READ, SUM], LOG}), wait).unwrap();
}

fn ends_a_sequence_at_its_failure(runner: Runner) {
    let log = Log::default();
    let error = runner.run(&plan!(JOB, [FETCH, FETCH, STORE(DISK), REPORT]), async |step| {
        log.note("ran", step);
        if step.name() == "DISK" { Err("full".into()) } else { Ok(()) }
    });
    assert_eq!(error.unwrap_err().to_string(), "STORE (position 3) > DISK failed: full");
    assert_eq!(log.events(), ["ran FETCH 0", "ran FETCH 0", "ran DISK 0"]);
}

/// `LOG` ends as `ending` says while two `READ`s are running. They must finish, and nothing else start.
fn interrupt(runner: Runner, ending: fn() -> Outcome) -> std::thread::Result<Result<(), RunError<String>>> {
    let (log, barrier) = (Log::default(), Barrier::new(3));
    let perform = async |step: Step| {
        log.note("start", step);
        meet(&barrier).await;
        if step.name() == "LOG" {
            return ending();
        }
        sleep(GRACE).await;
        log.note("end", step);
        Ok(())
    };
    let plan = plan!(JOB, [WORK {SHARD [READ, SUM] * 2, LOG}, REPORT]);
    let ended = catch_unwind(AssertUnwindSafe(|| runner.run(&plan, perform)));
    assert_eq!(log.sorted(), ["end READ 0", "end READ 1", "start LOG 0", "start READ 0", "start READ 1"]);
    ended
}

fn finishes_running_steps_and_starts_none_after_a_failure(runner: Runner) {
    let error = interrupt(runner, || Err("no space".into())).unwrap().unwrap_err();
    assert_eq!(error.to_string(), "WORK (position 1) > LOG failed: no space");
}

fn finishes_running_steps_and_starts_none_after_a_panic(runner: Runner) {
    let payload = interrupt(runner, || resume_unwind(Box::new(42_u8))).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&42_u8));
}

fn carries_every_failure_in_plan_order(runner: Runner) {
    let barrier = Barrier::new(7);
    let plan = plan!(JOB, [FETCH, WORK {SHARD [READ, CHECKS {LINT, TEST * 2}] * 2, LOG}]);
    let error = runner.run(&plan, async |step| {
        if matches!(step.name(), "FETCH" | "READ") {
            return Ok(());
        }
        meet(&barrier).await;
        // Later instances fail first.
        let index = step.instance().index;
        sleep(Duration::from_millis(20 - 5 * index as u64)).await;
        if (step.name(), index) == ("TEST", 0) { Ok(()) } else { Err(format!("#{index}")) }
    });
    let expected = "6 steps failed:
  WORK (position 2) > SHARD (instance 1 of 2) > CHECKS (position 2) > LINT failed: #0
  WORK (position 2) > SHARD (instance 1 of 2) > CHECKS (position 2) > TEST (instance 2 of 2) failed: #1
  WORK (position 2) > SHARD (instance 2 of 2) > CHECKS (position 2) > LINT failed: #1
  WORK (position 2) > SHARD (instance 2 of 2) > CHECKS (position 2) > TEST (instance 1 of 2) failed: #2
  WORK (position 2) > SHARD (instance 2 of 2) > CHECKS (position 2) > TEST (instance 2 of 2) failed: #3
  WORK (position 2) > LOG failed: #0";
    assert_eq!(error.unwrap_err().to_string(), expected);
}

fn prefers_a_panic_to_a_failure(runner: Runner) {
    let barrier = Barrier::new(3);
    let perform = async |step: Step| {
        meet(&barrier).await;
        if step.name() == "LINT" {
            return Err("failed".into());
        }
        let index = step.instance().index;
        sleep(GRACE * index as u32).await;
        resume_unwind(Box::new(index))
    };
    let payload = catch_unwind(AssertUnwindSafe(|| runner.run(&plan!(CHECKS, {LINT, TEST * 2}), perform)));
    assert_eq!(payload.unwrap_err().downcast_ref(), Some(&0_usize), "the first panic goes on");
}

fn catches_a_panic_before_the_first_wait(runner: Runner) {
    let calls = AtomicUsize::new(0);
    let perform = |_| -> std::future::Ready<Outcome> {
        calls.fetch_add(1, SeqCst);
        panic!("step gave up")
    };
    let payload = catch_unwind(AssertUnwindSafe(|| runner.run(&NESTED, perform))).unwrap_err();
    assert_eq!((payload.downcast_ref(), calls.into_inner()), (Some(&"step gave up"), 1));
}
