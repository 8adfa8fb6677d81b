//! Schedules beside dagrs and dagx, with empty steps:
//! `cargo run --release --manifest-path tests/dag-peers/Cargo.toml [FILE.jsonl]`.

#[path = "../../benches/schedules/race.rs"]
mod race;
mod with_dagrs;
mod with_dagx;
#[expect(dead_code, reason = "nothing sleeps here")]
#[path = "../../benches/schedules/workflow.rs"]
mod workflow;

use std::convert::Infallible;
use std::future::ready;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use meronomic::Arena;

use race::{race, timed};
use workflow::Workflow;

const SAMPLES: usize = 101;

static STEPS: AtomicUsize = AtomicUsize::new(0);

/// All that a step does, so that a side which leaves one out is caught.
fn step() {
    STEPS.fetch_add(1, Relaxed);
}

fn checked(workflow: &Workflow, run: impl FnOnce()) -> Duration {
    let time = timed(run);
    assert_eq!(STEPS.swap(0, Relaxed), workflow.needs.len());
    time
}

fn main() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let perform = || {
        step();
        Ok::<_, Infallible>(())
    };
    for counts_building in [false, true] {
        let what =
            if counts_building { "Building a graph and running it" } else { "Running a graph that is built" };
        println!("{what}: medians of {SAMPLES} interleaved runs. The target is a ratio below 1.\n");
        println!("| Graph | `run_rayon` | `run_async` | dagrs | dagx | Our slower to their faster |");
        println!("|---|--:|--:|--:|--:|--:|");
        for workflow in &Workflow::all() {
            let order = workflow.order();
            let measure = |build_and_run: &dyn Fn() -> Duration| {
                let mut running = Duration::ZERO;
                let whole = timed(|| running = build_and_run());
                if counts_building { whole } else { running }
            };
            let ours = |is_async| {
                let arena = Arena::new();
                let schedule = workflow.graph(&arena).schedule().unwrap();
                checked(workflow, || match is_async {
                    true => runtime.block_on(schedule.run_async(|_| ready(perform()))).unwrap(),
                    false => schedule.run_rayon(|_| perform()).unwrap(),
                })
            };
            let dagrs = || {
                let mut graph = with_dagrs::build(workflow);
                checked(workflow, || drop(runtime.block_on(graph.async_start()).unwrap()))
            };
            let dagx = || {
                let dag = with_dagx::build(workflow, &order);
                checked(workflow, || runtime.block_on(dag.run(|task| drop(tokio::spawn(task)))).unwrap())
            };
            let [pool, future, dagrs, dagx] = race(
                SAMPLES,
                [&|| measure(&|| ours(false)), &|| measure(&|| ours(true)), &|| measure(&dagrs), &|| {
                    measure(&dagx)
                }],
            );
            let ratio = pool.max(future) / dagrs.min(dagx);
            println!(
                "| {} | {pool:.0} µs | {future:.0} µs | {dagrs:.0} µs | {dagx:.0} µs | {ratio:.2} |",
                workflow.name
            );
        }
        println!();
    }
}
