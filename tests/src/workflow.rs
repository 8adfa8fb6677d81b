//! Task graphs with the shapes of scientific workflows, and the ways to spell one as a space.

use meronomic::borrowed::Sequential;
use meronomic::{Arena, Formula};
use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

/// Tasks and their prerequisites. Task 7 has the label `T7`.
#[derive(Clone, Debug, Default)]
pub struct Workflow {
    /// By task.
    pub needs: Vec<Vec<usize>>,
}

/// How the arrows are written.
#[derive(Clone, Copy, Debug)]
pub enum Spelling {
    /// `graph(…)`.
    Graph,
    /// `p.count(X) == 1` and `p.every(LATER).after(EARLIER)`.
    After,
    /// `p.is_injective() && p.is_surjective()`, and four ways to say an arrow in turn.
    Mixed,
}

impl Workflow {
    /// Graphs of 43 to 1,001 tasks, none of which an automaton could hold.
    pub fn samples() -> [(&'static str, Self); 6] {
        [
            ("sparse", Self::random(1, 43, 28)),
            ("tangled", Self::random(2, 40, 60)),
            ("lanes", Self::lanes(17, 4)),
            ("studies", Self::studies(10, 10, 14)),
            ("long lanes", Self::lanes(100, 10)),
            ("gather", Self::lanes(999, 1)),
        ]
        .map(|(name, workflow)| (name, workflow.shuffled(3)))
    }

    fn task(&mut self, needs: impl IntoIterator<Item = usize>) -> usize {
        self.needs.push(needs.into_iter().collect());
        self.needs.len() - 1
    }

    /// One task, then `lanes` chains of `length` side by side, then one task.
    pub fn lanes(lanes: usize, length: usize) -> Self {
        let mut this = Self::default();
        let split = this.task([]);
        let ends: Vec<_> = (0..lanes).map(|_| (0..length).fold(split, |last, _| this.task([last]))).collect();
        this.task(ends);
        this
    }

    /// Unconnected studies. Each merges its `inputs`, and feeds that and a reference to its `analyses`.
    pub fn studies(studies: usize, inputs: usize, analyses: usize) -> Self {
        let mut this = Self::default();
        for _ in 0..studies {
            let inputs: Vec<_> = (0..inputs).map(|_| this.task([])).collect();
            let sources = [this.task(inputs), this.task([])];
            (0..analyses).for_each(|_| _ = this.task(sources));
        }
        this
    }

    /// At most so many arrows, each to one of the next few tasks.
    pub fn random(seed: u64, tasks: usize, arrows: usize) -> Self {
        let (mut rng, mut needs) = (StdRng::seed_from_u64(seed), vec![Vec::new(); tasks]);
        for _ in 0..arrows {
            let later = rng.random_range(1..tasks);
            let earlier = rng.random_range(later.saturating_sub(12)..later);
            if !needs[later].contains(&earlier) {
                needs[later].push(earlier);
            }
        }
        Self { needs }
    }

    /// The same graph with its tasks numbered at random.
    #[must_use]
    pub fn shuffled(&self, seed: u64) -> Self {
        let mut numbers: Vec<_> = (0..self.needs.len()).collect();
        numbers.shuffle(&mut StdRng::seed_from_u64(seed));
        let mut needs = self.needs.clone();
        for (task, earlier) in self.needs.iter().enumerate() {
            needs[numbers[task]] = earlier.iter().map(|earlier| numbers[*earlier]).collect();
        }
        Self { needs }
    }

    /// The space of its orders, with the operands in the order of their numbers.
    pub fn space<'s>(&self, arena: &'s Arena, spelling: Spelling) -> Sequential<'s> {
        let tasks: Vec<_> =
            (0..self.needs.len()).map(|task| arena.primitive(format!("T{task}"), ())).collect();
        let arrows = self
            .needs
            .iter()
            .enumerate()
            .flat_map(|(later, needs)| needs.iter().map(move |earlier| (*earlier, later)));
        let arrows = arrows.map(|(earlier, later)| (tasks[earlier], tasks[later]));
        let rules: Vec<_> = match spelling {
            Spelling::Graph => return arena.graph(tasks.iter().copied(), arrows).expect("it has no cycle"),
            Spelling::After => {
                let once = tasks.iter().map(|task| Formula::count(*task).exactly(1));
                once.chain(arrows.map(|(earlier, later)| Formula::every(later).after(earlier))).collect()
            }
            Spelling::Mixed => {
                let arrows = arrows.enumerate().map(|(nth, (earlier, later))| match nth % 4 {
                    0 => Formula::every(earlier).before(later),
                    1 => Formula::no(earlier).after(later),
                    2 => Formula::every(later).after_own(earlier),
                    _ => Formula::every(earlier).before_own(later),
                });
                [Formula::is_injective(), Formula::is_surjective()].into_iter().chain(arrows).collect()
            }
        };
        let base = arena.seq(tasks.iter().copied()).expect("it has two tasks");
        arena.reduce_allow_empty(base, rules).expect("the rules are well formed")
    }
}
