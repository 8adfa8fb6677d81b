//! What only `run_async` does: any executor, `Send` or not, cancellation, and a bound on steps in flight.

use std::cell::{Cell, RefCell};
use std::future::{pending, poll_fn, ready};
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;

use meronomic::{Plan, Step, plan};
use tokio::task::yield_now;

use super::{CHECKS, JOB, Outcome, PATIENCE, SHARD, WORK};

const CI: Plan = plan!(JOB, [FETCH, CHECKS {LINT, TEST * 4}, REPORT]);

#[derive(Default)]
struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, SeqCst);
    }
}

/// The least executor: polls for as long as the future wakes itself.
fn poll_until_idle<F: Future>(mut future: Pin<&mut F>) -> Poll<F::Output> {
    let woken = Arc::new(Woken::default());
    let waker = Waker::from(woken.clone());
    loop {
        let polled = future.as_mut().poll(&mut Context::from_waker(&waker));
        if polled.is_ready() || !woken.0.swap(false, SeqCst) {
            return polled;
        }
    }
}

#[test]
fn needs_no_runtime_and_nothing_send() {
    let names = Rc::new(RefCell::new(Vec::new()));
    let run = CI.run_async(|step| {
        let names = Rc::clone(&names);
        async move {
            yield_now().await;
            names.borrow_mut().push(step.name());
            Ok::<(), Rc<str>>(())
        }
    });
    assert!(matches!(poll_until_idle(pin!(run)), Poll::Ready(Ok(()))));
    assert_eq!(names.take(), ["FETCH", "LINT", "TEST", "TEST", "TEST", "TEST", "REPORT"]);
}

#[tokio::test(flavor = "multi_thread")]
async fn spawns_from_a_const_plan() {
    let run = CI.run_async(|step| async move {
        yield_now().await;
        if step.name() == "REPORT" { Err("late") } else { Ok(()) }
    });
    assert_eq!(tokio::spawn(run).await.unwrap().unwrap_err().to_string(), "REPORT (position 3) failed: late");
}

#[tokio::test(flavor = "multi_thread")]
async fn spawns_with_an_owned_plan_and_borrowed_closures() {
    let plan = CI.clone();
    let task = tokio::spawn(async move {
        let (calls, skipped) = (AtomicUsize::new(0), String::from("LINT"));
        let count = async |step: Step| {
            yield_now().await;
            calls.fetch_add((step.name() != skipped).into(), SeqCst);
            Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
        };
        plan.run_async(&count).await.unwrap();
        CI.run_async(count).await.unwrap();
        calls.into_inner()
    });
    assert_eq!(task.await.unwrap(), 12);
}

#[test]
fn starts_nothing_until_polled() {
    let mut calls = 0;
    drop(CI.run_async(|_| {
        calls += 1;
        ready(Outcome::Ok(()))
    }));
    assert_eq!(calls, 0);
}

#[test]
fn dropping_it_drops_the_steps_in_flight() {
    let (token, names) = (Rc::new(()), RefCell::new(Vec::new()));
    let mut run = Box::pin(CI.run_async(async |step| {
        let _held = Rc::clone(&token);
        names.borrow_mut().push(step.name());
        if step.name() == "TEST" { pending().await } else { Outcome::Ok(()) }
    }));
    assert!(poll_until_idle(run.as_mut()).is_pending());
    assert_eq!(Rc::strong_count(&token), 1 + 4);
    drop(run);
    assert_eq!(Rc::strong_count(&token), 1);
    assert_eq!(names.take(), ["FETCH", "LINT", "TEST", "TEST", "TEST", "TEST"]);
}

#[test]
fn an_immediate_failure_stops_its_later_siblings() {
    let mut calls = 0;
    let polled = poll_until_idle(pin!(plan!(CHECKS, { TEST * 100 }).run_async(|step| {
        calls += 1;
        ready(if step.instance().index == 2 { Err("third") } else { Ok(()) })
    })));
    assert!(matches!(polled, Poll::Ready(Err(error)) if error.failures().len() == 1));
    assert_eq!(calls, 3);
}

#[test]
fn keeps_65536_of_a_trillion_in_flight_and_refills() {
    const HUGE: Plan = plan!(WORK, {CHECKS {TEST * 1_000_000} * 1_000_000});
    let (started, permits) = (Cell::new(0), tokio::sync::Semaphore::new(0));
    let mut run = pin!(HUGE.run_async(async |_| {
        started.set(started.get() + 1);
        permits.acquire().await.map(tokio::sync::SemaphorePermit::forget)
    }));
    assert!(poll_until_idle(run.as_mut()).is_pending());
    assert_eq!(started.get(), 65_536);
    permits.add_permits(10);
    assert!(poll_until_idle(run.as_mut()).is_pending());
    assert_eq!(started.get(), 65_546);
    permits.close();
    assert!(matches!(poll_until_idle(run), Poll::Ready(Err(error)) if error.failures().len() == 65_536));
}

#[tokio::test]
async fn steps_that_never_wait_leave_room_for_other_tasks() {
    const LONG: Plan = plan!(WORK, {SHARD [READ, SUM] * 1_000_000});
    let other_task = tokio::spawn(async {});
    let run = LONG.run_async(|_| ready(if other_task.is_finished() { Err("it ran") } else { Ok(()) }));
    let ended = tokio::time::timeout(PATIENCE, run).await.unwrap();
    assert_eq!(*ended.unwrap_err().failures()[0].error(), "it ran");
}

/// How often `future` is polled before it ends.
async fn polls(future: impl Future) -> usize {
    let (mut future, mut polls) = (pin!(future), 0);
    poll_fn(|context| {
        polls += 1;
        future.as_mut().poll(context).map(|_| polls)
    })
    .await
}

#[tokio::test]
async fn each_yield_reaches_the_runtime() {
    let yield_twice = async |_| {
        yield_now().await;
        yield_now().await;
        Outcome::Ok(())
    };
    assert_eq!(polls(plan!(SHARD, [READ, READ, SUM]).run_async(yield_twice)).await, 7);
}

#[tokio::test]
async fn a_timeout_fires_among_steps_that_yield_and_then_block() {
    let serial = SHARD.parse(&format!("[{}]", ["READ"; 100].join(","))).unwrap();
    for plan in [serial, plan!(CHECKS, { TEST * 100 })] {
        let ran = Cell::new(0);
        let run = plan.run_async(async |_| {
            yield_now().await;
            ran.set(ran.get() + 1);
            std::thread::sleep(Duration::from_millis(5));
            Outcome::Ok(())
        });
        assert!(tokio::time::timeout(Duration::from_millis(20), run).await.is_err());
        // A slow machine only makes it fewer.
        assert!(ran.get() <= 7, "{} steps of {plan} ran", ran.get());
    }
}

#[tokio::test]
async fn a_wide_group_takes_a_few_polls_for_each_step_under_a_budget() {
    const STEPS: usize = 20_000;
    let (started, polled, permits) = (Cell::new(0), Cell::new(0), tokio::sync::Semaphore::new(0));
    let plan = plan!(CHECKS, { TEST * STEPS });
    let run = plan.run_async(async |_| {
        started.set(started.get() + 1);
        permits.add_permits(if started.get() == STEPS { 3 * STEPS } else { 0 });
        let mut step = pin!(async {
            for _ in 0..3 {
                permits.acquire().await.unwrap().forget();
            }
        });
        poll_fn(|context| {
            polled.set(polled.get() + 1);
            step.as_mut().poll(context).map(Outcome::Ok)
        })
        .await
    });
    run.await.unwrap();
    assert!(polled.get() < 8 * STEPS, "{} polls", polled.get());
}

#[tokio::test(flavor = "multi_thread")]
async fn spawns_with_steps_that_share_an_arc() {
    let calls = Arc::new(AtomicUsize::new(0));
    let shared = Arc::clone(&calls);
    let count = move |_| {
        let calls = Arc::clone(&shared);
        async move { Outcome::Ok(_ = calls.fetch_add(1, SeqCst)) }
    };
    tokio::spawn(CI.run_async(count.clone())).await.unwrap().unwrap();

    let heard = Arc::clone(&calls);
    let schedule = CI.schedule().jobs(2).when(super::REPORT, || false);
    let schedule = schedule.watch(move |_| _ = heard.fetch_add(100, SeqCst));
    tokio::spawn(async move { schedule.run_async(count).await }).await.unwrap().unwrap();
    assert_eq!(calls.load(SeqCst), 7 + 6 + 1300);
}
