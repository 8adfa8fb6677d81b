//! Meronomic as a contender.

use std::hint::black_box;

use meronomic::{Catalog, Computon, Monitor, Operand, Sequential};
use meronomic_tests::workloads::{SEQUENTIAL, WORKERS};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::measure::{self, Report, Words, repeat, timed};

const SAMPLES_PER_RUN: u32 = 100;
const WORDS: usize = 200;

fn sequential(name: &str) -> Option<Sequential> {
    SEQUENTIAL.iter().find(|workload| workload.name == name).map(|workload| workload.space)
}

fn catalog(name: &str, max_length: usize) -> Catalog<Computon> {
    match sequential(name) {
        Some(space) => space.computons(..=max_length).unwrap(),
        None => WORKERS.space.computons(..=max_length).unwrap(),
    }
}

pub(crate) fn count(name: &str, max_length: usize) -> Report {
    let report = repeat(|| {
        let (count, time) = timed(|| catalog(name, max_length).count());
        (count.to_string(), time)
    });
    let (catalog, mut rng) = (catalog(name, max_length), rand::rng());
    let mut sample = || (0..SAMPLES_PER_RUN).for_each(|_| drop(black_box(catalog.sample(&mut rng))));
    let sampling = repeat(|| (String::new(), timed(&mut sample).1));
    Report { seconds_per_sample: Some(sampling.seconds / f64::from(SAMPLES_PER_RUN)), ..report }
}

pub(crate) fn words(name: &str, max_length: usize) -> Words {
    let operands: Vec<_> = sequential(name).unwrap().operands().collect();
    let (catalog, mut rng) = (catalog(name, max_length), StdRng::seed_from_u64(1));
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

fn start(name: &str) -> (Monitor, impl Fn(u8) -> Operand) {
    let space = sequential(name).unwrap();
    let operands: Vec<_> = space.operands().collect();
    (space.monitor().unwrap(), move |number| operands[usize::from(number)])
}

#[inline(never)]
fn accepts(monitor: &mut Monitor, word: &[Operand]) -> bool {
    monitor.reset();
    word.iter().all(|step| monitor.push(*step).is_ok()) && monitor.is_complete()
}

pub(crate) fn monitor(name: &str, words: &Words) -> Report {
    let (mut monitor, operand) = start(name);
    measure::follow(words, operand, |word| accepts(&mut monitor, word))
}

pub(crate) fn follow(name: &str, words: &Words, times: usize) -> Report {
    let (mut monitor, operand) = start(name);
    let members = measure::spell(&words.members, operand);
    for _ in 0..times {
        assert!(members.iter().all(|word| accepts(&mut monitor, word)));
    }
    Report::default()
}
