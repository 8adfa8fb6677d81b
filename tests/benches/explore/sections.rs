//! The tables.

use std::env;
use std::process::Command;

use meronomic_tests::workloads::{ADMISSION, MIRROR, WORKERS};

use crate::case::Case;
use crate::measure::{Job, Outcome, Task, Words, as_input};
use crate::race::{Peer, Race};
use crate::table::{NOTHING, Target, duration, heading, lead, memory, ratio, row, time};
use crate::{CONTEND, ours};

/// One pair of processes varies by more than the two monitors differ, so the median pair is reported.
const MONITOR_RACES: usize = 7;

pub(crate) fn count(cases: &[Case], race: &mut Race) -> Vec<Target> {
    let mut python = Target::new("Build and count: 10× automata-lib on each", |ratio| ratio >= 10.0);
    let mut oxidd = Target::new("Build and count: ahead of OxiDD on each", |ratio| ratio > 1.0);
    let mut mean = Target::new("Build and count: 50× automata-lib in geometric mean", |ratio| ratio >= 50.0);
    let mut sample = Target::new("One sample: 20× `random_word` on each", |ratio| ratio >= 20.0);
    let mut small = Target::new("Memory: under 64 MiB on each", |mib| mib < 64.0);
    let mut finishes = Target::new("Build and count: an answer on each", |answers| answers == 1.0);
    let (mut samples, mut memories) = (Vec::new(), Vec::new());
    let [python_name, oxidd_name] = [Peer::AutomataLib, Peer::Oxidd].map(Peer::name);

    let columns = ["Case", "To length", "Meronomic", python_name, "Speed-up", oxidd_name, "Speed-up"];
    heading("Build and count", &columns);
    for case @ &Case { name, max_length, .. } in cases {
        let ours = race.run(case, Task::Count { max_length });
        if let (Some(report), Some(count)) = (ours.report(), case.count) {
            assert_eq!(report.answer, count, "the count of {name} is wrong");
        }
        finishes.record(name, Some(f64::from(ours.report().is_some())));
        let mut cells = vec![max_length.to_string(), time(&ours)];
        let peers = [(Peer::AutomataLib, &mut python), (Peer::Oxidd, &mut oxidd)].map(|(peer, target)| {
            let theirs = race.peer(peer, case, max_length);
            let speed_up = race.speed_up(name, "build and count", &ours, peer.name(), &theirs);
            cells.extend([time(&theirs), lead(target.record(name, speed_up), &ours, &theirs)]);
            let peak = |outcome: &Outcome| Some(outcome.report()?.peak_kib? as f64);
            race.compare(name, "memory", peer.name(), peak(&ours), peak(&theirs));
            theirs
        });
        row(name, &cells);

        let [own, theirs] = [&ours, &peers[0]].map(|outcome| outcome.report()?.seconds_per_sample);
        let speed_up = sample.record(name, race.compare(name, "one sample", python_name, own, theirs));
        samples.push((name, [duration(own), duration(theirs), ratio(speed_up)]));
        small.record(name, ours.peak_kib().map(|kib| kib as f64 / 1024.0));
        memories.push((name, [&ours, &peers[0], &peers[1]].map(memory)));
    }
    let [over_python, over_oxidd] =
        [mean.record("the mean", python.geometric_mean()), oxidd.geometric_mean()].map(ratio);
    let blank = String::new;
    row("Geometric mean, where both finish", &[blank(), blank(), blank(), over_python, blank(), over_oxidd]);

    heading("One sample", &["Case", "Meronomic", python_name, "Speed-up"]);
    samples.iter().for_each(|(name, cells)| row(name, cells));
    row("Geometric mean", &[blank(), blank(), ratio(sample.geometric_mean())]);

    heading("Peak memory of the process", &["Case", "Meronomic", python_name, oxidd_name]);
    memories.iter().for_each(|(name, cells)| row(name, cells));
    vec![finishes, mean, python, oxidd, sample, small]
}

pub(crate) fn satisfy(cases: &[Case], race: &mut Race) -> Vec<Target> {
    let mut ahead = Target::new("Satisfiability: ahead of MONA on each", |ratio| ratio > 1.0);
    heading("Satisfiability, from the model's text", &["Case", "Answer", "Meronomic", "MONA", "Speed-up"]);
    for model in cases.iter().filter(|case| case.is_model()) {
        for case @ &Case { name, .. } in [Some(model), model.contradicted().as_ref()].into_iter().flatten() {
            let (ours, mona) = (race.run(case, Task::Satisfy), race.peer(Peer::Mona, case, case.max_length));
            let speed_up = ahead.record(name, race.speed_up(name, "satisfiability", &ours, "MONA", &mona));
            let answer = ours.report().or(mona.report()).map_or(NOTHING, |report| &report.answer);
            row(name, &[answer.into(), time(&ours), time(&mona), lead(speed_up, &ours, &mona)]);
        }
    }
    vec![ahead]
}

/// How many allocations a second pass over the members makes. The first fills the monitor's table.
fn allocations(case: &Case, words: &Words) -> Option<u64> {
    let in_all = |times| {
        let job = Job { subject: case.subject.clone(), task: Task::Follow(words.clone(), times) };
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--undef-value-errors=no", "--leak-check=no"]).arg(env::current_exe().ok()?);
        let output = valgrind.arg(CONTEND).stdin(as_input(&job)).output().ok()?;
        let log = String::from_utf8(output.stderr).ok().filter(|_| output.status.success())?;
        log.split_once("total heap usage: ")?.1.split_once(' ')?.0.replace(',', "").parse::<u64>().ok()
    };
    in_all(2)?.checked_sub(in_all(1)?)
}

pub(crate) fn monitor(cases: &[Case], race: &mut Race) -> Vec<Target> {
    let mut close = Target::new("Monitor: within 1.2× the time of a dense DFA", |ratio| ratio <= 1.2);
    let mut frugal = Target::new("Monitor: no allocation once warm", |allocations| allocations == 0.0);
    let columns =
        ["Case", "Meronomic", "Dense DFA", "Ratio", "Allocations", "Our memory", "The DFA's memory"];
    heading("A warm monitor, per step", &columns);
    for case @ &Case { name, .. } in cases.iter().filter(|case| !case.is_model() && case.name != WORKERS.name)
    {
        let words = ours::words(&case.subject, case.max_length);
        let pair = |_| {
            let ours = race.run(case, Task::Monitor(words.clone()));
            // Its DFA would have 8^20 states.
            let dense = (name != MIRROR.name).then(|| race.run(case, Task::Dense(words.clone())));
            let seconds = |outcome: &Outcome| Some(outcome.report()?.seconds);
            let slowdown =
                seconds(&ours).zip(dense.as_ref().and_then(seconds)).map(|(ours, dense)| ours / dense);
            (slowdown, ours, dense)
        };
        let mut pairs: Vec<_> = (0..MONITOR_RACES).map(pair).collect();
        pairs.sort_by(|left, right| left.0.partial_cmp(&right.0).expect("times are numbers"));
        let (slowdown, ours, dense) = pairs.swap_remove(MONITOR_RACES / 2);
        if let Some(dense) = &dense {
            race.speed_up(name, "a monitor's step", &ours, "regex-automata", dense);
        }
        let steps: usize = words.members.iter().map(Vec::len).sum();
        let allocated = frugal.record(name, allocations(case, &words).map(|count| count as f64));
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

pub(crate) fn growth(cases: &[Case], race: &mut Race) -> Vec<Target> {
    let Some(case) = cases.iter().find(|case| case.name == ADMISSION.name) else { return Vec::new() };
    let python = Peer::AutomataLib.name();
    let columns = ["Length", "Digits", "Build and count", "One sample", "Memory", python, "Its memory"];
    heading("Growth of `admission`", &columns);
    for max_length in [125, 250, 500] {
        let (ours, theirs) =
            (race.run(case, Task::Count { max_length }), race.peer(Peer::AutomataLib, case, max_length));
        race.speed_up(case.name, &format!("count to length {max_length}"), &ours, python, &theirs);
        let digits = ours.report().map_or(NOTHING.into(), |report| report.answer.len().to_string());
        let sample = duration(ours.report().and_then(|report| report.seconds_per_sample));
        row(
            &max_length.to_string(),
            &[digits, time(&ours), sample, memory(&ours), time(&theirs), memory(&theirs)],
        );
    }
    Vec::new()
}
