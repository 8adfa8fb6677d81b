//! Meronomic as a contender.

use std::convert::identity;
use std::hint::black_box;

use meronomic::borrowed::{self, Catalog, Computon};
use meronomic::{Arena, Monitor, Operand, Sequential};
use meronomic_tests::workloads::{SEQUENTIAL, WORKERS};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::case::Subject;
use crate::measure::{self, Report, Words, repeat, timed};

const SAMPLES_PER_RUN: u32 = 100;
const WORDS: usize = 200;

fn sequential(subject: &Subject) -> Option<Sequential> {
    let Subject::Workload(name) = subject else { return None };
    SEQUENTIAL.iter().find(|workload| workload.name == name).map(|workload| workload.space)
}

/// A model is read from its text each time, so that nothing is worked out beforehand.
fn catalog<'s>(arena: &'s Arena, subject: &Subject, max_length: usize) -> Option<Catalog<'s, Computon<'s>>> {
    match (subject, sequential(subject)) {
        (Subject::Model(text), _) => arena.declare(text).unwrap().computons(..=max_length).ok(),
        (_, Some(space)) => identity::<borrowed::Sequential<'s>>(space).computons(..=max_length).ok(),
        (_, None) => identity::<borrowed::Parallel<'s>>(WORKERS.space).computons(..=max_length).ok(),
    }
}

pub(crate) fn count(subject: &Subject, max_length: usize) -> Option<Report> {
    let (arena, mut latest, mut seconds_per_sample) = (Arena::new(), None, None);
    let report = repeat(|| {
        latest = None;
        let (counted, time) = timed(|| catalog(&arena, subject, max_length).map(|it| (it.count(), it)));
        let (count, catalog) = counted?;
        latest = Some(catalog);
        Some((count.to_string(), time))
    })?;
    if let (Some(catalog), false) = (latest, report.answer == "0") {
        let mut rng = rand::rng();
        let mut sample = || (0..SAMPLES_PER_RUN).for_each(|_| drop(black_box(catalog.sample(&mut rng))));
        let sampling = repeat(|| Some((String::new(), timed(&mut sample).1)))?;
        seconds_per_sample = Some(sampling.seconds / f64::from(SAMPLES_PER_RUN));
    }
    Some(Report { seconds_per_sample, ..report })
}

pub(crate) fn satisfy(subject: &Subject) -> Option<Report> {
    let Subject::Model(text) = subject else { unreachable!("a const space is decided at compile time") };
    repeat(|| {
        let (is_empty, time) = timed(|| Arena::new().declare(text).unwrap().is_empty());
        Some((if is_empty.ok()? { "empty" } else { "satisfiable" }.into(), time))
    })
}

pub(crate) fn words(subject: &Subject, max_length: usize) -> Words {
    let space = sequential(subject).unwrap();
    let operands: Vec<_> = space.operands().collect();
    let (catalog, mut rng) = (space.computons(..=max_length).unwrap(), StdRng::seed_from_u64(1));
    let number = |(step, _)| operands.iter().position(|operand| *operand == step).unwrap() as u8;
    let members: Vec<Vec<_>> =
        (0..WORDS).map(|_| catalog.sample(&mut rng).unwrap().elements().map(number).collect()).collect();
    let mut altered = members.clone();
    for word in &mut altered {
        let place = rng.random_range(1..word.len());
        match rng.random_range(0..3) {
            0 => word.swap(place - 1, place),
            1 => word[place] = rng.random_range(..operands.len()) as u8,
            _ => word.truncate(place),
        }
    }
    Words { members, altered }
}

fn start(subject: &Subject) -> (Monitor, impl Fn(u8) -> Operand) {
    let space = sequential(subject).unwrap();
    let operands: Vec<_> = space.operands().collect();
    (space.monitor().unwrap(), move |number| operands[usize::from(number)])
}

#[inline(never)]
fn accepts(monitor: &mut Monitor, word: &[Operand]) -> bool {
    monitor.reset();
    word.iter().all(|step| monitor.push(*step).is_ok()) && monitor.is_complete()
}

pub(crate) fn monitor(subject: &Subject, words: &Words) -> Report {
    let (mut monitor, operand) = start(subject);
    measure::follow(words, operand, |word| accepts(&mut monitor, word))
}

pub(crate) fn follow(subject: &Subject, words: &Words, times: usize) -> Report {
    let (mut monitor, operand) = start(subject);
    let members = measure::spell(&words.members, operand);
    for _ in 0..times {
        assert!(members.iter().all(|word| accepts(&mut monitor, word)));
    }
    Report::default()
}
