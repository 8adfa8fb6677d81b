//! Audits, `contains` and monitors on mined models, against what one would write by hand.
//!
//! ```text
//! cargo bench -p meronomic-tests --bench models [-- MODEL.decl LOG.traces …]
//! ```
//!
//! With no paths it runs on generated logs and the models mined from them. A `.traces` file has a line for each
//! distinct trace: a count, then the activities, split by tabs. The sides of a ratio take turns in one process,
//! each is given its best time, and their answers must agree.

mod case;
mod searching;

use std::collections::HashMap;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use meronomic::borrowed::{Audit, Computon, Monitor, Operand};
use meronomic::{Arena, Form};
use meronomic_tests::mined::Checker;
use meronomic_tests::model::{Cmp, Formula, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::table::{NOTHING, Target, duration, heading, ratio, row};
use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;

use self::case::Case;

/// The sides of one ratio take turns for this long.
const RACE: Duration = Duration::from_millis(1500);
/// The slow baseline reads only so many traces of a log.
const BASELINE_TRACES: usize = 1050;

/// The best time of each side, in seconds.
fn race<const N: usize>(mut sides: [&mut dyn FnMut() -> usize; N]) -> [f64; N] {
    let (start, mut best) = (Instant::now(), [f64::MAX; N]);
    while start.elapsed() < RACE {
        for (side, best) in sides.iter_mut().zip(&mut best) {
            let start = Instant::now();
            black_box(side());
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

/// How many traces conform, and how many rules the others break in all.
#[inline(never)]
fn tally(audit: &mut Audit<'_>, traces: &[Vec<&str>]) -> (usize, usize) {
    traces.iter().fold((0, 0), |(conforming, all), trace| {
        trace.iter().for_each(|name| _ = audit.see(*name));
        let broken = audit.finish().count();
        (conforming + usize::from(broken == 0), all + broken)
    })
}

/// The time for an event when each term's machine is run over the whole trace, and no rule has a shortcut.
/// `|| p.len() < 0` reads no element, and hides what kind a rule is.
fn rule_by_rule(case: &Case) -> f64 {
    let steps: Vec<_> = case.log.activities.iter().map(|name| Node::primitive(name.clone().leak())).collect();
    let hide = |rule| Formula::Or(Box::new(rule), Box::new(Formula::Len(Cmp::Lt, 0)));
    let rules = case.model.constraints.iter().map(|constraint| hide(constraint.formula(&steps)));
    let space = Node::seq(&steps).reduce(rules.collect()).space;
    let traces = &case.log.traces[..case.log.traces.len().min(BASELINE_TRACES)];
    let word = |trace: &Vec<u16>| Word {
        form: Form::Sequence,
        items: trace.iter().map(|activity| steps[usize::from(*activity)]).collect(),
    };
    let computons: Vec<_> = traces.iter().map(|trace| word(trace).computon()).collect();
    let [seconds] = race([&mut || computons.iter().filter(|trace| space.contains(trace)).count()]);
    seconds / traces.iter().map(Vec::len).sum::<usize>() as f64
}

fn audits(cases: &[Case]) -> [Target; 2] {
    let mut close = Target::new("Audit by name: at most 3× a look-up of each name", |ratio| ratio <= 3.0);
    let mut ahead = Target::new("Audit by name: 100× faster than rule by rule", |ratio| ratio >= 100.0);
    let columns = [
        "Model",
        "Conforming",
        "Broken rules",
        "Set-up",
        "Audit",
        "`HashMap`",
        "Ratio",
        "Rule by rule",
        "Speed-up",
    ];
    heading("Audit of a whole log by name, per event", &columns);
    for case in cases {
        let arena = Arena::new();
        let (space, traces) = (case.space(&arena, usize::MAX), case.names());
        let numbers: HashMap<&str, usize> = case.log.activities.iter().map(String::as_str).zip(0..).collect();
        let (mut audit, expected) = (space.audit().unwrap(), case.conforming().count());
        let (conforming, broken) = tally(&mut audit, &traces);
        assert_eq!(conforming, expected, "{}", case.name);
        let [set_up, ours, look_up] = race([
            &mut || space.audit().unwrap().rules().len(),
            &mut || tally(&mut audit, &traces).1,
            &mut || traces.iter().flatten().map(|name| numbers[name]).sum(),
        ]);
        let [ours, look_up] = [ours, look_up].map(|seconds| seconds / case.events() as f64);
        let baseline = rule_by_rule(case);
        let cells = [
            format!("{expected} of {}", traces.len()),
            format!("{:.1} a trace", broken as f64 / traces.len() as f64),
            duration(Some(set_up)),
            duration(Some(ours)),
            duration(Some(look_up)),
            ratio(close.record(case.name, Some(ours / look_up))),
            duration(Some(baseline)),
            ratio(ahead.record(case.name, Some(baseline / ours))),
        ];
        row(case.name, &cells);
    }
    [close, ahead]
}

fn membership(cases: &[Case]) -> Target {
    let mut close = Target::new("`contains`: at most 1.5× the checker by hand", |ratio| ratio <= 1.5);
    heading("`contains`, per trace", &["Model", "`contains`", "By hand", "Ratio"]);
    for case in cases {
        let arena = Arena::new();
        let (space, traces) = (case.space(&arena, usize::MAX), &case.log.traces);
        let computons: Vec<_> =
            case.spell(space, traces.iter()).map(|it| Computon::sequence(it).unwrap()).collect();
        let mut checker = Checker::new(case.log.activities.len());
        let mut ours = || computons.iter().filter(|trace| space.contains(trace)).count();
        let mut by_hand = || traces.iter().filter(|it| checker.conforms(&case.model.constraints, it)).count();
        assert_eq!(ours(), by_hand(), "{}", case.name);
        let [ours, by_hand] = race([&mut ours, &mut by_hand]).map(|seconds| seconds / traces.len() as f64);
        let slowdown = close.record(case.name, Some(ours / by_hand));
        row(case.name, &[duration(Some(ours)), duration(Some(by_hand)), ratio(slowdown)]);
    }
    close
}

#[inline(never)]
fn complete<'s>(monitor: &mut Monitor<'s>, traces: &[Vec<Operand<'s>>]) -> usize {
    let is_member = |trace: &&Vec<Operand<'s>>| {
        monitor.reset();
        trace.iter().all(|step| monitor.push(*step).is_ok()) && monitor.is_complete()
    };
    traces.iter().filter(is_member).count()
}

fn monitors(cases: &[Case]) -> Target {
    let mut close = Target::new("Warm monitor: at most 3× its time under one rule", |ratio| ratio <= 3.0);
    let columns = ["Model", "Set-up", "First pass", "Warm", "One rule", "Ratio", "Longest checkpoint"];
    heading("Monitor on the conforming traces, per event", &columns);
    for case in cases {
        let arena = Arena::new();
        let [all, one] = [usize::MAX, 1].map(|rules| case.space(&arena, rules));
        let [traces, same] = [all, one].map(|space| Vec::from_iter(case.spell(space, case.conforming())));
        let events = traces.iter().map(Vec::len).sum::<usize>() as f64;
        let start = Instant::now();
        let (mut monitor, set_up) = (all.monitor().unwrap(), start.elapsed());
        assert_eq!(complete(&mut monitor, &traces), traces.len(), "{}", case.name);
        let first_pass = (start.elapsed() - set_up).as_secs_f64() / events;
        let mut simple = one.monitor().unwrap();
        let [warm, one_rule] =
            race([&mut || complete(&mut monitor, &traces), &mut || complete(&mut simple, &same)]);
        let checkpoints = traces.chunks(1).take(500).map(|trace| {
            complete(&mut monitor, trace);
            monitor.checkpoint().len()
        });
        let cells = [
            duration(Some(set_up.as_secs_f64())),
            duration(Some(first_pass)),
            duration(Some(warm / events)),
            duration(Some(one_rule / events)),
            ratio(close.record(case.name, Some(warm / one_rule))),
            format!("{} bytes", checkpoints.max().unwrap_or(0)),
        ];
        row(case.name, &cells);
    }
    close
}

/// In MiB. Only Linux tells.
fn resident() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?;
    Some(kib.parse::<f64>().ok()? / 1024.0)
}

/// Random steps keep leading to new states, as real traces do not.
fn wandering(case: &Case) {
    heading(&format!("Monitor of {} on random steps", case.name), &["After", "Per step tried", "Memory"]);
    let arena = Arena::new();
    let (space, mut rng) = (case.space(&arena, usize::MAX), StdRng::seed_from_u64(1));
    let (operands, before) = (Vec::from_iter(space.operands()), resident());
    let (mut monitor, mut tried) = (space.monitor().unwrap(), 0);
    for _ in 0..4 {
        let (start, earlier) = (Instant::now(), tried);
        while start.elapsed() < 2 * RACE {
            monitor.reset();
            (0..100).for_each(|_| _ = monitor.push(*operands.choose(&mut rng).unwrap()));
            tried += 100;
        }
        let each = duration(Some(start.elapsed().as_secs_f64() / f64::from(tried - earlier)));
        let grown =
            resident().zip(before).map_or(NOTHING.into(), |(now, before)| format!("{:.0} MiB", now - before));
        row(&format!("{tried} steps"), &[each, grown]);
    }
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let cases = match Case::all(&paths) {
        Ok(cases) => cases,
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    };
    // First, while no freed memory can hide its growth.
    cases.iter().max_by_key(|case| case.model.constraints.len()).into_iter().for_each(wandering);
    let targets =
        audits(&cases).into_iter().chain([membership(&cases), monitors(&cases), searching::by_cost()]);
    let targets: Vec<_> = targets.collect();
    heading("Targets", &["Target", "Result"]);
    targets.iter().for_each(Target::print);
    ExitCode::SUCCESS
}
