//! The time and memory of making a schedule and running it, as it grows. Each case has its own process.

use std::convert::Infallible;
use std::process::Command;

use meronomic::{Arena, Sequential, primitives, reduce, space};

use crate::race::{race, timed};
use crate::workflow::tangle;

/// Followed by a case's number and its steps.
pub(crate) const FLAG: &str = "--grow";

const CASES: [&str; 3] =
    ["graphs of 1,000 in a graph", "`overlap` of two wide layers", "two wide groups in a row"];

primitives! { MAP, REDUCE; }
const LAYERS: Sequential = reduce!(seq(MAP, REDUCE), p.no(MAP).after(REDUCE));
const GROUPS: Sequential = space!([FIRST {MAP+}, SECOND {REDUCE+}]);

pub(crate) fn table() {
    println!(
        "\nMaking a schedule and running it on rayon, with empty steps. The target is no growth per item.\n"
    );
    println!("| Shape | Steps | Items: steps + waits | Time | Per item | Peak memory | Per item |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for case in 0..CASES.len() {
        for steps in [1000, 10_000, 100_000] {
            let arguments = [FLAG.to_owned(), case.to_string(), steps.to_string()];
            assert!(
                Command::new(std::env::current_exe().unwrap()).args(arguments).status().unwrap().success()
            );
        }
    }
}

pub(crate) fn row(case: usize, steps: usize) {
    fn empty<T>(_: T) -> Result<(), Infallible> {
        Ok(())
    }
    let half = steps / 2;
    if case == 0 {
        let (arena, parts) =
            (Arena::new(), Vec::from_iter((0..steps as u64 / 1000).map(|seed| tangle(1000, seed))));
        let graphs: Vec<_> = parts.iter().map(|part| part.graph(&arena)).collect();
        let arrows = (1..graphs.len()).map(|later| (graphs[later / 2], graphs[later]));
        let waits = arrows.len() + parts.iter().map(|part| part.waits()).sum::<usize>();
        let whole = arena.graph(graphs.iter().copied(), arrows).unwrap();
        measure(case, steps, waits, || whole.schedule().unwrap().run_rayon(empty).unwrap());
    } else if case == 1 {
        let plan = LAYERS.parse(&format!("[{}{}]", "MAP,".repeat(half), "REDUCE,".repeat(half))).unwrap();
        measure(case, steps, steps, || LAYERS.overlap(&plan).unwrap().run_rayon(empty).unwrap());
    } else {
        let plan = GROUPS.parse(&format!("[FIRST {{MAP * {half}}}, SECOND {{REDUCE * {half}}}]")).unwrap();
        measure(case, steps, 1, || plan.schedule().run_rayon(empty).unwrap());
    }
}

fn measure(case: usize, steps: usize, waits: usize, work: impl Fn()) {
    // Starts the pool, and pages in most of the code.
    space!(graph(MAP -> REDUCE)).schedule().unwrap().run_rayon(|_| Ok::<_, ()>(())).unwrap();
    let items = (steps + waits) as f64;
    let memory =
        added_kib(&work).map_or(" | ".into(), |kib| format!("{kib} KiB | {:.0} B", kib * 1024.0 / items));
    let [time] = race(11, [&|| timed(&work)]);
    println!(
        "| {} | {steps} | {items} | {time:.0} µs | {:.0} ns | {memory} |",
        CASES[case],
        time * 1e3 / items
    );
}

/// How far `work` raises the resident memory at its peak. Only Linux tells.
fn added_kib(work: impl Fn()) -> Option<f64> {
    let peak = || -> Option<f64> {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?.parse().ok()
    };
    // This resets the peak to the present.
    std::fs::write("/proc/self/clear_refs", "5").ok()?;
    let before = peak()?;
    work();
    Some(peak()? - before)
}
