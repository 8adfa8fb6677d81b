//! Event logs: generated, or read from a file of distinct traces.

use std::collections::BTreeMap;
use std::ops::Range;

use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::index_of;

const THINGS: [&str; 8] = ["permit", "claim", "invoice", "trip", "order", "payment", "refund", "audit"];
const DEEDS: [&str; 8] = [
    "submitted by employee",
    "approved by supervisor",
    "rejected",
    "checked",
    "approved by budget owner",
    "saved",
    "sent to director",
    "handled",
];

/// What happened, case by case.
#[derive(Clone)]
pub struct Log {
    /// The names, which traces index.
    pub activities: Vec<String>,
    /// None is empty.
    pub traces: Vec<Vec<u16>>,
}

/// What a stage of the process does with its activities.
#[derive(Clone, Copy)]
enum Stage {
    /// All in order, each after the first now and then left out.
    Chain,
    /// One of them, most often an early one.
    Choice,
    /// All, now and then in another order.
    Concurrent,
    /// Any number in any order, like lab tests.
    Repeated,
    /// Rarely all in order, and then the stage before starts again.
    Rework,
    /// Rarely one of them, which ends the case.
    Exit,
}

impl Log {
    /// `traces` runs of one random process with so many `activities`.
    pub fn generate(seed: u64, activities: usize, traces: usize) -> Self {
        use Stage::*;
        let mut rng = StdRng::seed_from_u64(seed);
        let mut kinds =
            [Chain, Rework, Concurrent, Exit, Repeated, Choice, Chain, Rework, Choice].iter().cycle();
        let (mut stages, mut start) = (Vec::new(), 0);
        while usize::from(start) < activities {
            let end = (start + rng.random_range(2..=3)).min(activities as u16);
            stages.push((*kinds.next().expect("it cycles"), start..end));
            start = end;
        }
        let name = |index: usize| match index / 64 {
            0 => format!("{} {}", THINGS[index / 8], DEEDS[index % 8]),
            round => format!("{} {round} {}", THINGS[index / 8 % 8], DEEDS[index % 8]),
        };
        let traces = (0..traces).map(|_| run(&stages, &mut rng)).collect();
        Self { activities: (0..activities).map(name).collect(), traces }
    }

    /// Reads lines of a count and then the activities, split by tabs. `activities` are those known so far.
    pub fn parse(text: &str, mut activities: Vec<String>) -> Self {
        let mut traces = Vec::new();
        for line in text.lines() {
            let mut fields = line.split('\t');
            let times =
                fields.next().and_then(|count| count.parse().ok()).expect("a line starts with a count");
            let trace: Vec<_> = fields.map(|name| index_of(&mut activities, name)).collect();
            traces.extend(std::iter::repeat_n(trace, times));
        }
        // In a real log, equal traces are not neighbours.
        traces.shuffle(&mut StdRng::seed_from_u64(0));
        Self { activities, traces }
    }

    /// Each distinct trace with how often it occurs.
    pub fn variants(&self) -> Vec<(&[u16], usize)> {
        let mut variants = BTreeMap::new();
        self.traces.iter().for_each(|trace| *variants.entry(trace.as_slice()).or_insert(0) += 1);
        variants.into_iter().collect()
    }
}

fn run(stages: &[(Stage, Range<u16>)], rng: &mut StdRng) -> Vec<u16> {
    let (mut trace, mut next) = (Vec::new(), 0);
    while let Some((stage, activities)) = stages.get(next) {
        let mut all: Vec<_> = activities.clone().collect();
        let favoured = all[rng.random_range(..all.len()).min(rng.random_range(..all.len()))];
        // Later parts of the process concern fewer cases.
        let is_skipped = next > 4 && rng.random_ratio(2, 3);
        next += 1;
        match stage {
            Stage::Rework if rng.random_ratio(1, 12) && trace.last() >= Some(&stages[next - 2].1.start) => {
                trace.extend(all);
                next -= 2;
            }
            Stage::Exit if rng.random_ratio(1, 15) => {
                trace.push(favoured);
                break;
            }
            Stage::Rework | Stage::Exit => {}
            _ if is_skipped => {}
            Stage::Chain => trace.extend(all.iter().filter(|it| **it == all[0] || rng.random_ratio(9, 10))),
            Stage::Choice => trace.push(favoured),
            Stage::Concurrent => {
                if rng.random_ratio(1, 6) {
                    all.shuffle(rng);
                }
                trace.extend(all);
            }
            Stage::Repeated => {
                while rng.random_ratio(3, 5) {
                    trace.push(all[rng.random_range(..all.len())]);
                }
            }
        }
    }
    trace
}
