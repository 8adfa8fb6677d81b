//! What only `run_rayon` does: it stays on the current pool, whatever the instance counts.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use meronomic::{Step, plan};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{CHECKS, JOB, Outcome, WORK};

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).stack_size(256 << 10).build().unwrap()
}

#[test]
fn steps_run_on_the_current_pool() {
    for threads in [1, 3] {
        let pool = pool(threads);
        let on_pool = |_| pool.current_thread_index().map(drop).ok_or("on another thread");
        pool.install(|| plan!(JOB, [FETCH, CHECKS {TEST * 50}, REPORT]).run_rayon(on_pool)).unwrap();
    }
    let on_global_pool = |_| rayon::current_thread_index().map(drop).ok_or("on another thread");
    plan!(JOB, [FETCH, CHECKS {TEST * 50}]).run_rayon(on_global_pool).unwrap();
}

#[test]
fn runs_a_million_instances() {
    let sum = AtomicUsize::new(0);
    let add = |step: Step| {
        sum.fetch_add(step.instance().index % 10, SeqCst);
        Outcome::Ok(())
    };
    pool(2).install(|| plan!(CHECKS, { TEST * 1_000_000 }).run_rayon(add)).unwrap();
    assert_eq!(sum.into_inner(), 4_500_000);
}

#[test]
fn opens_a_trillion_instances_lazily_and_stops_at_a_failure() {
    let calls = AtomicUsize::new(0);
    let tire = |_| if calls.fetch_add(1, SeqCst) < 50_000 { Ok(()) } else { Err("enough") };
    let plan = plan!(WORK, {SHARD [READ, CHECKS {TEST * 1_000_000}] * 1_000_000});
    let failures = pool(4).install(|| plan.run_rayon(tire)).unwrap_err().into_failures();
    assert!((1..=4).contains(&failures.len()), "at most one for each thread: {failures:?}");
    assert_eq!(calls.into_inner(), 50_000 + failures.len());
}

#[test]
fn steps_may_use_rayon_and_run_plans_themselves() {
    let sum = AtomicUsize::new(0);
    let inner = |_| {
        sum.fetch_add((0..10_usize).into_par_iter().sum(), SeqCst);
        Outcome::Ok(())
    };
    let outer = |_| plan!(CHECKS, { LINT * 3 }).run_rayon(inner);
    pool(3).install(|| plan!(CHECKS, { TEST * 2000 }).run_rayon(outer)).unwrap();
    assert_eq!(sum.into_inner(), 2000 * 3 * 45);
}
