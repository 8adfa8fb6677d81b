//! The runners: the rules that all three keep, then what is each one's own.

macro_rules! on_each_runner {
    ($($case:ident),* $(,)?) => {$(
        mod $case {
            #[test]
            fn threads() { super::$case(super::Runner::Threads) }
            #[test]
            fn rayon() { super::$case(super::Runner::Rayon) }
            #[test]
            fn future() { super::$case(super::Runner::Future) }
        }
    )*};
}

mod ci;
mod errors;
#[path = "../support/example.rs"]
mod example;
mod future;
mod naive;
mod options;
mod overlap;
mod pool;
mod rules;
mod steps;
mod threads;

use meronomic::{Aggregated, Parallel, Sequential, primitives, space};

primitives! { FETCH, READ, SUM, LOG, LINT, TEST, DISK, CLOUD, REPORT; }

const CHECKS: Parallel = space!(par(LINT, TEST));
const SHARD: Sequential = space!(seq(READ, CHECKS, SUM));
const WORK: Parallel = space!(par(SHARD, CHECKS, LOG));
const STORE: Aggregated = space!(agg(DISK, CLOUD));
const JOB: Sequential = space!(seq(FETCH, WORK, CHECKS, STORE, REPORT));

#[derive(Clone, Copy)]
enum Runner {
    Threads,
    Rayon,
    Future,
}

type Outcome = Result<(), String>;

/// Long enough on any machine. A runner that breaks a rule fails a test after it instead of hanging.
const PATIENCE: std::time::Duration = std::time::Duration::from_secs(60);

/// Returns once all the steps that `barrier` expects have arrived.
async fn meet(barrier: &tokio::sync::Barrier) {
    tokio::time::timeout(PATIENCE, barrier.wait()).await.expect("the steps should run at the same time");
}
