//! Plans whose steps have arguments.
//!
//! Each argument is a value tree of its own, which follows its step through the edits of a [`Search`].
//! Shrinking alternates: removals, then each argument in turn, then all edits, and again for as long as an
//! argument changes. A step that an edit adds takes over the argument of a like step that it dropped, or else
//! gets the simplest one.

use core::fmt;
use std::collections::{BTreeSet, HashMap};
use std::string::ToString;
use std::sync::Arc;
use std::vec::Vec;

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::draft::Editable;
use super::search::{Depth, Next, Search, Simpler};
use super::source::Source;
use crate::explore::BigUint;
use crate::model::limits::{Limit, LimitError, MAX_PLAN_ELEMENTS};
use crate::model::operand::Operand;
use crate::model::plan::Plan;
use crate::model::steps::{Instance, Step};

/// Ends the way down for a value tree that can be simplified for ever.
const MOST_SIMPLIFICATIONS: usize = 1 << 16;

pub(super) struct CallStrategy<'s, A: 'static, F> {
    pub(super) source: Arc<Source<'s, Plan<'s, A>>>,
    pub(super) argument: Arc<F>,
}

impl<'s, A, S: Strategy, F: Fn(Step<'s, A>) -> S> Strategy for CallStrategy<'s, A, F> {
    type Tree = CallTree<'s, A, S, F>;
    type Value = Vec<(Step<'s, A>, S::Value)>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let plan = self.source.draw(runner.rng())?;
        let steps = u64::try_from(plan.draft().steps()).unwrap_or(u64::MAX);
        LimitError::check(Limit::PlanSize, MAX_PLAN_ELEMENTS, steps).map_err(|error| error.to_string())?;
        let trees = plan.steps().map(|step| (self.argument)(step).new_tree(runner));
        let trees: Vec<_> = trees.collect::<Result<_, _>>()?;
        let held: Vec<_> = (0..trees.len()).map(ArgumentId).collect();
        let arguments = Arguments {
            strategy: Arc::clone(&self.argument),
            runner: TestRunner::new_with_rng(runner.config().clone(), runner.new_rng()),
            is_shrunk: std::vec![false; trees.len()],
            trees,
            simplest: HashMap::new(),
        };
        let search = Search::new(Arc::clone(&self.source), plan, Depth::Removals);
        Ok(CallTree { search, arguments, held, trial: Trial::None, tried: BTreeSet::new(), is_stale: true })
    }
}

impl<A, F> Clone for CallStrategy<'_, A, F> {
    fn clone(&self) -> Self {
        Self { source: Arc::clone(&self.source), argument: Arc::clone(&self.argument) }
    }
}

impl<A, F> fmt::Debug for CallStrategy<'_, A, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CallStrategy").field(&self.source.catalog).finish()
    }
}

/// A place in [`Arguments::trees`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ArgumentId(usize);

/// Every argument that one case has had.
struct Arguments<'s, S: Strategy, F> {
    strategy: Arc<F>,
    runner: TestRunner,
    trees: Vec<S::Tree>,
    is_shrunk: Vec<bool>,
    /// For steps that edits add. They never change, so like steps share one.
    simplest: HashMap<(StepKind<'s>, Instance), ArgumentId>,
}

/// Equal for like steps: a primitive, its label, and the labels around it.
type StepKind<'s> = (Operand<'s>, &'s str, Vec<&'s str>);

fn kind<'s, A>(step: Step<'s, A>) -> StepKind<'s> {
    (step.into(), step.name(), step.path().collect())
}

impl<'s, S: Strategy, F> Arguments<'s, S, F> {
    /// `None` if the step's strategy rejects too many values.
    fn simplest<A>(&mut self, step: Step<'s, A>) -> Option<ArgumentId>
    where
        F: Fn(Step<'s, A>) -> S,
    {
        let key = (kind(step), step.instance());
        if let Some(known) = self.simplest.get(&key) {
            return Some(*known);
        }
        let mut tree = (self.strategy)(step).new_tree(&mut self.runner).ok()?;
        for _ in 0..MOST_SIMPLIFICATIONS {
            if !tree.simplify() {
                break;
            }
        }
        let id = ArgumentId(self.trees.len());
        self.trees.push(tree);
        self.is_shrunk.push(true);
        self.simplest.insert(key, id);
        Some(id)
    }

    /// An argument for each step of `plan`. The steps of `failing` have those in `held`.
    fn for_plan<A>(
        &mut self,
        plan: &Plan<'s, A>,
        origins: &[Option<usize>],
        failing: &Plan<'s, A>,
        held: &[ArgumentId],
    ) -> Option<Vec<ArgumentId>>
    where
        F: Fn(Step<'s, A>) -> S,
    {
        let mut is_kept = std::vec![false; held.len()];
        origins.iter().flatten().for_each(|origin| is_kept[*origin] = true);
        let mut dropped: HashMap<_, Vec<_>> = HashMap::new();
        for ((step, argument), _) in failing.steps().zip(held).zip(is_kept).filter(|(_, is_kept)| !is_kept) {
            dropped.entry(kind(step)).or_default().push(*argument);
        }
        dropped.values_mut().for_each(|arguments| arguments.reverse());
        let argument = |(place, step): (usize, Step<'s, A>)| match origins.get(place) {
            Some(Some(origin)) => Some(held[*origin]),
            _ => dropped.get_mut(&kind(step)).and_then(Vec::pop).or_else(|| self.simplest(step)),
        };
        plan.steps().enumerate().map(argument).collect()
    }
}

/// How the value under test differs from the failure.
enum Trial<'s, A: 'static> {
    None,
    /// It does not, though `simplify` was true.
    Paused,
    Plan(Plan<'s, A>, Vec<ArgumentId>),
    Argument(ArgumentId),
}

pub(super) struct CallTree<'s, A: 'static, S: Strategy, F> {
    search: Search<'s, Plan<'s, A>>,
    arguments: Arguments<'s, S, F>,
    /// By step of the failure.
    held: Vec<ArgumentId>,
    trial: Trial<'s, A>,
    /// Since an argument last changed.
    tried: BTreeSet<(BigUint, Vec<ArgumentId>)>,
    /// The search has not been through all edits with the arguments as they are.
    is_stale: bool,
}

impl<'s, A, S: Strategy, F: Fn(Step<'s, A>) -> S> CallTree<'s, A, S, F> {
    fn next_trial(&mut self) -> Trial<'s, A> {
        loop {
            let failing = self.search.failing().clone();
            let prepare = |source: &Source<'s, Plan<'s, A>>, Simpler { rank, edited }| {
                let plan = source.catalog.nth(&rank)?;
                let origins = edited.map(|edited| edited.origins(&plan.draft())).unwrap_or_default();
                let held = self.arguments.for_plan(&plan, &origins, &failing, &self.held)?;
                self.tried.insert((rank, held.clone())).then_some(Trial::Plan(plan, held))
            };
            match self.search.next(prepare) {
                Next::Try(trial) => return trial,
                Next::Pause => return Trial::Paused,
                Next::Done => {}
            }
            for argument in &self.held {
                if !self.arguments.is_shrunk[argument.0] && self.arguments.trees[argument.0].simplify() {
                    return Trial::Argument(*argument);
                }
                self.arguments.is_shrunk[argument.0] = true;
            }
            if !core::mem::take(&mut self.is_stale) {
                return Trial::None;
            }
            self.search.restart();
        }
    }
}

impl<'s, A, S: Strategy, F: Fn(Step<'s, A>) -> S> ValueTree for CallTree<'s, A, S, F> {
    type Value = Vec<(Step<'s, A>, S::Value)>;

    fn current(&self) -> Self::Value {
        let (plan, held) = match &self.trial {
            Trial::Plan(plan, held) => (plan, held),
            Trial::None | Trial::Paused | Trial::Argument(_) => (self.search.failing(), &self.held),
        };
        plan.steps().zip(held.iter().map(|argument| self.arguments.trees[argument.0].current())).collect()
    }

    fn simplify(&mut self) -> bool {
        match core::mem::replace(&mut self.trial, Trial::None) {
            Trial::Plan(plan, held) => {
                self.search.accept(plan);
                self.held = held;
            }
            Trial::Argument(_) => {
                self.tried.clear();
                self.is_stale = true;
            }
            Trial::None | Trial::Paused => {}
        }
        self.trial = self.next_trial();
        !matches!(self.trial, Trial::None)
    }

    fn complicate(&mut self) -> bool {
        match core::mem::replace(&mut self.trial, Trial::None) {
            Trial::None => return false,
            Trial::Paused => {}
            Trial::Argument(argument) if self.arguments.trees[argument.0].complicate() => {
                self.trial = Trial::Argument(argument);
            }
            // It is back at its simplest value that fails.
            Trial::Argument(argument) => self.arguments.is_shrunk[argument.0] = true,
            Trial::Plan(..) => match self.next_trial() {
                Trial::Paused => {}
                trial => self.trial = trial,
            },
        }
        true
    }
}
