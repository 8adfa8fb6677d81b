//! Schedules of task graphs: `cargo bench --bench schedules [-- [--no-sleep] FILE.jsonl]`.

mod by_hand;
mod growth;
mod race;
mod workflow;

use std::convert::Infallible;
use std::hint::black_box;
use std::time::Duration;

use meronomic::Arena;
use meronomic::borrowed::Step;

use by_hand::Counters;
use race::{race, timed};
use workflow::Workflow;

const CRITICAL_PATH: Duration = Duration::from_secs(2);
const SAMPLES: usize = 1001;

fn sleeping(workflows: &[Workflow]) {
    println!(
        "Sleeping steps and no job limit, over a critical path of {CRITICAL_PATH:?}. The target is 1.05.\n"
    );
    println!(
        "| Graph | Steps | Waits | One at a time | `run` | `run_async` | `run_rayon` | By hand on that pool |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    for workflow in workflows {
        let (arena, durations) = (Arena::new(), workflow.durations(CRITICAL_PATH));
        let schedule = workflow.graph(&arena).schedule().unwrap();
        let sleep = |step: Step<'_, usize>| {
            std::thread::sleep(durations[*step.action()]);
            Ok::<_, Infallible>(())
        };
        let sleep_async = async |step: Step<'_, usize>| {
            tokio::time::sleep(durations[*step.action()]).await;
            Ok::<_, Infallible>(())
        };
        let on_threads = timed(|| schedule.run(sleep).unwrap());
        let in_future = timed(|| runtime.block_on(schedule.run_async(sleep_async)).unwrap());
        // A sleeping step holds its thread, so the pool has one for each.
        let builder = rayon::ThreadPoolBuilder::new().num_threads(durations.len());
        let (pool, counters) = (builder.build().unwrap(), Counters::new(workflow));
        // Idle threads of a pool look for work for a while, and would slow what comes next.
        let settle = || std::thread::sleep(Duration::from_millis(2 * durations.len() as u64));
        settle();
        let on_pool = timed(|| pool.install(|| schedule.run_rayon(sleep)).unwrap());
        let by_hand = timed(|| pool.install(|| counters.run(|task| std::thread::sleep(durations[task]))));
        drop(pool);
        settle();
        let [serial, on_threads, in_future, on_pool, by_hand] =
            [durations.iter().sum(), on_threads, in_future, on_pool, by_hand]
                .map(|time| time.div_duration_f64(CRITICAL_PATH));
        println!(
            "| {} | {} | {} | {serial:.1} | {on_threads:.3} | {in_future:.3} | {on_pool:.3} | {by_hand:.3} |",
            workflow.name,
            durations.len(),
            workflow.waits()
        );
    }
}

fn empty(workflows: &[Workflow]) {
    println!("\nEmpty steps on rayon: medians of {SAMPLES} interleaved runs. The target is 1.2.\n");
    println!("| Graph | `run_rayon` | By hand | Ratio | Making the schedule, once |");
    println!("|---|--:|--:|--:|--:|");
    for workflow in workflows {
        let (arena, counters) = (Arena::new(), Counters::new(workflow));
        let graph = workflow.graph(&arena);
        let schedule = graph.schedule().unwrap();
        let step = |task: usize| _ = black_box(task);
        let perform = |it: Step<'_, usize>| {
            step(*it.action());
            Ok::<_, Infallible>(())
        };
        let [ours, theirs] = race(
            SAMPLES,
            [&|| timed(|| schedule.run_rayon(perform).unwrap()), &|| timed(|| counters.run(step))],
        );
        let [making] = race(21, [&|| timed(|| drop(graph.schedule()))]);
        println!(
            "| {} | {ours:.1} µs | {theirs:.1} µs | {:.2} | {making:.0} µs |",
            workflow.name,
            ours / theirs
        );
    }
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    if let [flag, case, steps] = &arguments[..]
        && flag == growth::FLAG
    {
        return growth::row(case.parse().unwrap(), steps.parse().unwrap());
    }
    let workflows = Workflow::all();
    if !arguments.iter().any(|argument| argument == "--no-sleep") {
        sleeping(&workflows);
    }
    empty(&workflows);
    growth::table();
}
