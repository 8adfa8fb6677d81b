//! A graph on rayon as one would write it without a runner: an atomic counter of waits for each task.

use std::sync::atomic::{AtomicUsize, Ordering::AcqRel};

use crate::workflow::Workflow;

pub(crate) struct Counters {
    successors: Vec<Vec<usize>>,
    waits: Vec<usize>,
}

impl Counters {
    pub(crate) fn new(workflow: &Workflow) -> Self {
        let mut successors = vec![Vec::new(); workflow.needs.len()];
        for (task, needs) in workflow.needs.iter().enumerate() {
            needs.iter().for_each(|need| successors[*need].push(task));
        }
        Self { successors, waits: workflow.needs.iter().map(Vec::len).collect() }
    }

    pub(crate) fn run(&self, step: impl Fn(usize) + Sync) {
        let left = self.waits.iter().copied().map(AtomicUsize::new).collect();
        let run = Run { successors: &self.successors, left, step };
        rayon::scope(|scope| {
            (0..self.waits.len())
                .filter(|task| self.waits[*task] == 0)
                .for_each(|task| run.spawn(scope, task));
        });
    }
}

struct Run<'g, F> {
    successors: &'g [Vec<usize>],
    left: Vec<AtomicUsize>,
    step: F,
}

impl<F: Fn(usize) + Sync> Run<'_, F> {
    fn spawn<'r>(&'r self, scope: &rayon::Scope<'r>, task: usize) {
        scope.spawn(move |scope| {
            (self.step)(task);
            for &next in &self.successors[task] {
                if self.left[next].fetch_sub(1, AcqRel) == 1 {
                    self.spawn(scope, next);
                }
            }
        });
    }
}
