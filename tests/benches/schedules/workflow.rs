//! Task graphs in the shapes of recorded scientific workflows, or from a file.

use std::collections::BTreeSet;
use std::time::Duration;

use meronomic::Arena;
use meronomic::borrowed::Sequential;
use meronomic_tests::workflow::Workflow as Shape;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use serde::Deserialize;

/// One line of a file: `{"name": "…", "needs": [[], [0]], "seconds": [1.5, 20]}`.
#[derive(Deserialize)]
pub(crate) struct Workflow {
    pub name: String,
    /// For each task, the tasks that it waits for.
    pub needs: Vec<Vec<usize>>,
    seconds: Vec<f64>,
}

impl Workflow {
    /// Those of the files on the command line, or else one of each shape.
    pub(crate) fn all() -> Vec<Self> {
        let paths: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
        if paths.is_empty() {
            return vec![
                Self::timed("lanes", Shape::lanes(17, 4).needs),
                Self::timed("studies", Shape::studies(10, 10, 14).needs),
                tangle(265, 0),
                Self::timed("gather", Shape::lanes(999, 1).needs),
            ];
        }
        let read =
            |path: &String| std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"));
        let text: String = paths.iter().map(read).collect();
        serde_json::Deserializer::from_str(&text).into_iter().map(Result::unwrap).collect()
    }

    /// Times spread over three orders of magnitude, as recorded ones do.
    fn timed(name: &str, needs: Vec<Vec<usize>>) -> Self {
        let mut rng = StdRng::seed_from_u64(1);
        let seconds = needs.iter().map(|_| 10_f64.powf(rng.random_range(0.0..3.0))).collect();
        Self { name: name.into(), needs, seconds }
    }

    pub(crate) fn waits(&self) -> usize {
        self.needs.iter().map(Vec::len).sum()
    }

    /// Each task after those that it needs.
    pub(crate) fn order(&self) -> Vec<usize> {
        let (mut order, mut is_placed) = (Vec::new(), vec![false; self.needs.len()]);
        while order.len() < self.needs.len() {
            let is_ready =
                |task: &usize| !is_placed[*task] && self.needs[*task].iter().all(|need| is_placed[*need]);
            let ready: Vec<_> = (0..self.needs.len()).filter(is_ready).collect();
            assert!(!ready.is_empty(), "{} has a cycle", self.name);
            ready.iter().for_each(|task| is_placed[*task] = true);
            order.extend(ready);
        }
        order
    }

    /// Each task's time, scaled so that the longest chain takes `critical_path`.
    pub(crate) fn durations(&self, critical_path: Duration) -> Vec<Duration> {
        let mut ends = vec![0.0; self.needs.len()];
        for task in self.order() {
            ends[task] =
                self.seconds[task] + self.needs[task].iter().map(|need| ends[*need]).fold(0.0, f64::max);
        }
        let longest = ends.into_iter().fold(0.0, f64::max);
        self.seconds.iter().map(|seconds| critical_path.mul_f64(seconds / longest)).collect()
    }

    /// A step's action is its task's number.
    pub(crate) fn graph<'s>(&self, arena: &'s Arena) -> Sequential<'s, usize> {
        let steps: &Vec<_> =
            &(0..self.needs.len()).map(|task| arena.primitive(format!("t{task}"), task)).collect();
        let arrows = self
            .needs
            .iter()
            .zip(steps)
            .flat_map(|(needs, later)| needs.iter().map(|need| (steps[*need], *later)));
        arena.graph(steps.iter().copied(), arrows).unwrap()
    }
}

/// Deep and irregular, with a report that reads half of the tasks.
pub(crate) fn tangle(tasks: usize, seed: u64) -> Workflow {
    let mut rng = StdRng::seed_from_u64(seed);
    let needs = (0..tasks - 1).map(|task| {
        let wanted = if task < tasks / 12 { 0 } else { rng.random_range(1..=3) };
        let recent = (0..wanted).map(|_| rng.random_range(task.saturating_sub(tasks / 5)..task));
        Vec::from_iter(BTreeSet::from_iter(recent))
    });
    Workflow::timed("tangle", needs.chain([(0..tasks - 1).step_by(2).collect()]).collect())
}
