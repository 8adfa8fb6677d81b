//! Counting, sampling and monitoring beside automata-lib, OxiDD and regex-automata.
//!
//! ```text
//! cargo bench --bench explore --features peers
//! cargo bench --bench explore --features peers -- monitor grid
//! ```
//!
//! Arguments choose sections (`count`, `monitor`, `growth`) and workloads by name. It needs Python 3, and
//! counts allocations if valgrind is installed.

mod automaton;
mod bdd;
mod dense;
mod measure;
mod ours;
mod python;
mod rules;
mod table;

use std::env;
use std::process::{Command, ExitCode};

use meronomic_tests::workloads::{ADMISSION, MIRROR, SEQUENTIAL, WORKERS, Workload};

use measure::{Job, Outcome, Report, TIME_CAP, Task, Words, as_input, in_own_process};
use rules::language;
use table::{NOTHING, Target, duration, heading, memory, ratio, row, time};

/// Makes this program a contender, which reads a [`Job`] and prints a [`Report`].
const CONTEND: &str = "--contend";
/// One pair of processes varies by more than the two monitors differ, so the median pair is reported.
const MONITOR_RACES: usize = 15;

type Case = Workload<()>;
type Section = fn(&[Case]) -> Vec<Target>;

const SECTIONS: [(&str, Section); 3] = [("count", count), ("monitor", monitor), ("growth", growth)];

fn contend(Job { workload, task }: Job) -> Report {
    match task {
        Task::Count { max_length } => ours::count(&workload, max_length),
        Task::Bdd { max_length } => bdd::count(&language(&workload, max_length)),
        Task::Monitor(words) => ours::monitor(&workload, &words),
        Task::Dense(words) => dense::monitor(&language(&workload, usize::MAX), &words),
        Task::Follow(words, times) => ours::follow(&workload, &words, times),
    }
}

fn run(workload: &str, task: Task) -> Outcome {
    let job = Job { workload: workload.into(), task };
    in_own_process(Command::new(env::current_exe().unwrap()).arg(CONTEND), &job)
}

/// Our own report. Each other contender that finished must have given the same answer.
fn agreed<'o>(name: &str, ours: &'o Outcome, peers: &[&Outcome]) -> &'o Report {
    let ours = ours.report().unwrap_or_else(|| panic!("Meronomic did not finish {name}"));
    for peer in peers.iter().filter_map(|peer| peer.report()) {
        assert_eq!(ours.answer, peer.answer, "the answers for {name} differ");
    }
    ours
}

fn count(cases: &[Case]) -> Vec<Target> {
    let mut mean = Target::new("Build and count: 50× automata-lib in geometric mean", |ratio| ratio >= 50.0);
    let mut each = Target::new("Build and count: 10× automata-lib on each", |ratio| ratio >= 10.0);
    let mut ahead = Target::new("Build and count: ahead of OxiDD on each", |ratio| ratio > 1.0);
    let mut sample = Target::new("One sample: 20× `random_word` on each", |ratio| ratio >= 20.0);
    let mut small = Target::new("Memory: under 64 MiB on each", |mib| mib < 64.0);
    let (mut samples, mut memories) = (Vec::new(), Vec::new());

    heading("Build and count", &["Workload", "Meronomic", "automata-lib", "Speed-up", "OxiDD", "Speed-up"]);
    for &Case { name, max_length, count, .. } in cases {
        let ours = run(name, Task::Count { max_length });
        let automata = python::count(&language(name, max_length));
        let bdd = run(name, Task::Bdd { max_length });
        let own = agreed(name, &ours, &[&automata, &bdd]);
        assert_eq!(own.answer, count, "the count of {name} is wrong");

        let speed_up = |peer: &Outcome| Some(peer.report()?.seconds / own.seconds);
        let ratios = [each.record(name, speed_up(&automata)), ahead.record(name, speed_up(&bdd))];
        row(name, &[time(&ours), time(&automata), ratio(ratios[0]), time(&bdd), ratio(ratios[1])]);

        let (our_sample, theirs) =
            (own.seconds_per_sample, automata.report().and_then(|r| r.seconds_per_sample));
        let speed_up = sample.record(name, theirs.zip(our_sample).map(|(theirs, ours)| theirs / ours));
        samples.push((name, [duration(our_sample), duration(theirs), ratio(speed_up)]));
        small.record(name, own.peak_kib.map(|kib| kib as f64 / 1024.0));
        memories.push((name, [&ours, &automata, &bdd].map(memory)));
    }
    let means = [mean.record("the mean", each.geometric_mean()), ahead.geometric_mean()].map(ratio);
    let [over_automata, over_bdd] = means;
    row("Geometric mean", &[String::new(), String::new(), over_automata, String::new(), over_bdd]);

    heading("One sample", &["Workload", "Meronomic", "automata-lib", "Speed-up"]);
    samples.iter().for_each(|(name, cells)| row(name, cells));
    row("Geometric mean", &[String::new(), String::new(), ratio(sample.geometric_mean())]);

    heading("Peak memory of the process", &["Workload", "Meronomic", "automata-lib", "OxiDD"]);
    memories.iter().for_each(|(name, cells)| row(name, cells));
    vec![mean, each, ahead, sample, small]
}

/// How many more allocations a process makes if it follows the members than if it does not.
fn allocations(workload: &str, words: &Words) -> Option<u64> {
    let in_all = |times| {
        let job = Job { workload: workload.into(), task: Task::Follow(words.clone(), times) };
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--undef-value-errors=no", "--leak-check=no"]).arg(env::current_exe().ok()?);
        let output = valgrind.arg(CONTEND).stdin(as_input(&job)).output().ok()?;
        let log = String::from_utf8(output.stderr).ok().filter(|_| output.status.success())?;
        log.split_once("total heap usage: ")?.1.split_once(' ')?.0.replace(',', "").parse::<u64>().ok()
    };
    in_all(1)?.checked_sub(in_all(0)?)
}

fn monitor(cases: &[Case]) -> Vec<Target> {
    let mut close = Target::new("Monitor: within 1.2× the time of a dense DFA", |ratio| ratio <= 1.2);
    let mut frugal = Target::new("Monitor: no allocation", |allocations| allocations == 0.0);
    let columns =
        ["Workload", "Meronomic", "Dense DFA", "Ratio", "Allocations", "Our memory", "The DFA's memory"];
    heading("Monitor, per step", &columns);
    for &Case { name, max_length, .. } in cases.iter().filter(|case| case.name != WORKERS.name) {
        let words = ours::words(name, max_length);
        let race = |_| {
            let ours = run(name, Task::Monitor(words.clone()));
            // Its DFA would have 8^20 states.
            let dense = (name != MIRROR.name).then(|| run(name, Task::Dense(words.clone())));
            let own = agreed(name, &ours, &Vec::from_iter(&dense));
            let slowdown = dense.as_ref().and_then(Outcome::report).map(|dense| own.seconds / dense.seconds);
            (slowdown, ours, dense)
        };
        let mut races: Vec<_> = (0..MONITOR_RACES).map(race).collect();
        races.sort_by(|left, right| left.0.partial_cmp(&right.0).expect("times are numbers"));
        let (slowdown, ours, dense) = races.swap_remove(MONITOR_RACES / 2);
        let steps: usize = words.members.iter().map(Vec::len).sum();
        let allocated = frugal.record(name, allocations(name, &words).map(|count| count as f64));
        let cells = [
            time(&ours),
            dense.as_ref().map_or("too large".into(), time),
            ratio(close.record(name, slowdown)),
            allocated.map_or("needs valgrind".into(), |count| format!("{count} in {steps} steps")),
            memory(&ours),
            dense.as_ref().map_or(NOTHING.into(), memory),
        ];
        row(name, &cells);
    }
    vec![close, frugal]
}

fn growth(cases: &[Case]) -> Vec<Target> {
    let name = ADMISSION.name;
    if cases.iter().any(|case| case.name == name) {
        let columns =
            ["Length", "Digits", "Build and count", "One sample", "Memory", "automata-lib", "Its memory"];
        heading("Growth of `admission`", &columns);
        for max_length in [50, 125, 250, 500] {
            let (ours, automata) =
                (run(name, Task::Count { max_length }), python::count(&language(name, max_length)));
            let own = agreed(name, &ours, &[&automata]);
            let (digits, sample) = (own.answer.len().to_string(), duration(own.seconds_per_sample));
            let cells = [digits, time(&ours), sample, memory(&ours), time(&automata), memory(&automata)];
            row(&max_length.to_string(), &cells);
        }
    }
    Vec::new()
}

fn case<S>(Workload { name, max_length, count, .. }: Workload<S>) -> Case {
    Case { name, space: (), max_length, count }
}

fn main() -> ExitCode {
    let filters: Vec<_> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if filters == [CONTEND] {
        let report = contend(serde_json::from_reader(std::io::stdin().lock()).unwrap());
        println!("{}", serde_json::to_string(&report).unwrap());
        return ExitCode::SUCCESS;
    }

    let mut cases: Vec<_> = SEQUENTIAL.map(case).into_iter().chain([case(WORKERS)]).collect();
    let (sections, workloads) =
        (SECTIONS.map(|(name, _)| name), Vec::from_iter(cases.iter().map(|case| case.name)));
    let names = [&sections, &workloads[..]].concat();
    if let Some(unknown) = filters.iter().find(|filter| !names.contains(&filter.as_str())) {
        eprintln!("error: {unknown:?} is no section or workload; choose from {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    let is_named = |name: &str| filters.iter().any(|filter| filter == name);
    let is_chosen = |name, among: &[&str]| is_named(name) || !among.iter().copied().any(is_named);
    cases.retain(|case| is_chosen(case.name, &workloads));

    println!(
        "Medians. Each contender has its own process, one thread and {TIME_CAP:?}. automata-lib is version {}.",
        python::VERSION
    );
    let chosen = SECTIONS.iter().filter(|(name, _)| is_chosen(name, &sections));
    let targets: Vec<_> = chosen.flat_map(|(_, section)| section(&cases)).collect();
    if !targets.is_empty() {
        heading("Targets", &["Target", "Result"]);
        targets.iter().for_each(Target::print);
    }
    ExitCode::SUCCESS
}
