//! Each runner beside the same plan written by hand: `cargo bench --bench runners`.

mod by_hand;
#[path = "../schedules/race.rs"]
mod race;
mod steps;

use std::convert::Infallible;
use std::time::Duration;

use meronomic::{Parallel, Plan, Sequential, plan, primitives, space};

use by_hand::Layout;
use race::timed;

primitives! { FETCH, READ, SUM, LOG, PUBLISH; }
const SHARD: Sequential = space!(seq(READ, SUM));
const WORK: Parallel = space!(par(SHARD, LOG));
const JOB: Sequential = space!(seq(FETCH, WORK, PUBLISH));

const CASES: [(Plan, Layout); 3] = [
    (plan!(JOB, [FETCH, WORK {LOG * 4}, PUBLISH]), Layout { groups: 1, width: 4, depth: 1 }),
    (plan!(JOB, [FETCH, WORK {LOG * 64}, PUBLISH]), Layout { groups: 1, width: 64, depth: 1 }),
    (
        plan!(JOB, [FETCH, WORK {SHARD [READ, SUM] * 8}, WORK {SHARD [READ, SUM] * 8}, PUBLISH]),
        Layout { groups: 2, width: 8, depth: 2 },
    ),
];

const STEP: Duration = Duration::from_micros(100);
const SAMPLES: usize = 301;

/// The median times, in microseconds, of a runner and of the code by hand.
type Medians = [f64; 2];

/// A runner, its rival, and their race on one case with steps of so many rounds of work.
type Race = (&'static str, &'static str, fn(&Plan, Layout, u64) -> Medians);

const RACES: [Race; 3] = [
    ("run", "thread::scope", |plan, layout, rounds| {
        let step = || steps::compute(rounds);
        interleave(&|| plan.run(|_| succeed(step)).unwrap(), &|| by_hand::threads(layout, step))
    }),
    ("run_rayon", "rayon::scope", |plan, layout, rounds| {
        let step = || steps::compute(rounds);
        interleave(&|| plan.run_rayon(|_| succeed(step)).unwrap(), &|| by_hand::pool(layout, step))
    }),
    ("run_async", "join_all", |plan, layout, rounds| {
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        let step = || steps::yield_then_compute(rounds);
        interleave(&|| runtime.block_on(plan.run_async(|_| step())).unwrap(), &|| {
            runtime.block_on(by_hand::futures(layout, step)).unwrap();
        })
    }),
];

fn succeed(step: impl Fn()) -> Result<(), Infallible> {
    step();
    Ok(())
}

fn interleave(runner: &dyn Fn(), by_hand: &dyn Fn()) -> Medians {
    race::race(SAMPLES, [&|| timed(runner), &|| timed(by_hand)])
}

fn main() {
    let rounds = steps::rounds_lasting(STEP);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    println!(
        "Medians of {SAMPLES} interleaved runs on {cores} cores. Steps compute for {STEP:?} or are empty. \
         The target for the ratio is 1.1.\n"
    );
    println!("| Runner | By hand | Plan | Time | By hand | Ratio | Per empty step | By hand |");
    println!("|---|---|---|--:|--:|--:|--:|--:|");
    for (runner, rival, race) in RACES {
        for (plan, layout) in &CASES {
            assert_eq!(plan.steps().count(), layout.steps(), "{plan} differs from its layout");
            let [ours, theirs] = race(plan, *layout, rounds);
            let [ours_empty, theirs_empty] = race(plan, *layout, 0).map(|time| time / layout.steps() as f64);
            println!(
                "| `{runner}` | `{rival}` | {layout} | {ours:.0} µs | {theirs:.0} µs | {:.2} \
                 | {ours_empty:.2} µs | {theirs_empty:.2} µs |",
                ours / theirs
            );
        }
    }
}
