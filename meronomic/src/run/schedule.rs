//! A plan's steps with the waits between them, and options for running them.

use core::fmt;
use std::borrow::Cow;
use std::sync::Arc;

use super::event::{Event, Watcher};
use super::layout::Layouts;
use super::options::Options;
use super::overlap;
use super::refusal::ScheduleError;
use super::scheduler::Scheduler;
use super::sole_plan::sole_plan;
use crate::model::operand::Operand;
use crate::model::plan::Plan;
use crate::model::shape::Shape;
use crate::model::space::Space;

/// A plan's steps with the waits between them, and options for running them. It can run any number of times.
///
/// Its conditions borrow for `'f`. `W` is its [`Watcher`].
///
/// ```
/// use meronomic::{Sequential, primitives, reduce};
///
/// primitives! { BUILD, TEST, DOCS, CLEAN; }
/// const CI: Sequential = reduce!(
///     seq(BUILD, TEST, DOCS, CLEAN),
///     p.is_injective() && p.is_surjective() && p(1) == BUILD && p.last() == CLEAN
/// );
///
/// // No rule orders TEST and DOCS, so they overlap.
/// let schedule = CI.schedule()?.jobs(2).keep_going().always(CLEAN);
/// let error = schedule.run(|step| if step == BUILD { Err("no compiler") } else { Ok(()) }).unwrap_err();
/// assert!(error.skipped().iter().map(|step| step.name()).eq(["TEST", "DOCS"]));
/// # Ok::<(), meronomic::ScheduleError>(())
/// ```
#[must_use = "a schedule does nothing until it is run"]
pub struct Schedule<'f, 's, A: 'static = (), W = ()> {
    plan: Plan<'s, A>,
    /// What options may name. It can be wider than the plan's own space.
    space: &'s Shape<'s>,
    pub(crate) layouts: Layouts<'s>,
    pub(crate) options: Options<'f, 's>,
    pub(crate) watcher: W,
}

impl<'s, A> Plan<'s, A> {
    /// Its steps with its own waits: each element of a sequence waits for the one before.
    pub fn schedule<'f>(&self) -> Schedule<'f, 's, A> {
        Schedule::new(self.clone(), self.space(), Layouts::own(self.tree()))
    }
}

impl<'s, K, A> Space<'s, K, A> {
    /// The steps of `plan` with only the waits that the rules need, here and in each composite below.
    ///
    /// Every order that the schedule allows is a member. What no rule orders may overlap, even if the plan
    /// writes it as a sequence.
    ///
    /// ```
    /// use meronomic::{Sequential, plan, primitives, reduce};
    ///
    /// primitives! { FETCH, LINT, TEST; }
    /// const CI: Sequential = reduce!(seq(FETCH, LINT, TEST), p.every(any(LINT, TEST)).after(FETCH));
    ///
    /// let both = std::sync::Barrier::new(2);
    /// CI.overlap(&plan!(CI, [FETCH, LINT, TEST]))?.run(|step| {
    ///     if step != FETCH {
    ///         both.wait();
    ///     }
    ///     Ok::<(), String>(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `plan` is not a plan of this space.
    pub fn overlap<'f>(&self, plan: &Plan<'s, A>) -> Result<Schedule<'f, 's, A>, ScheduleError> {
        let layouts = overlap::layouts(self.shape, plan.tree())?;
        Ok(Schedule::new(plan.clone(), self.shape, layouts))
    }

    /// The [`overlap`](Self::overlap) of any plan, for a space whose plans differ only in order, such as a
    /// graph. It counts nothing.
    ///
    /// # Errors
    ///
    /// If the plans differ in more than order, with the choice that is open; or if there is none.
    pub fn schedule<'f>(&self) -> Result<Schedule<'f, 's, A>, ScheduleError> {
        let plan = sole_plan(self.shape, self.actions)?;
        let layouts = overlap::layouts(self.shape, plan.tree())?;
        Ok(Schedule::new(plan, self.shape, layouts))
    }
}

impl<'f, 's, A> Schedule<'f, 's, A> {
    fn new(plan: Plan<'s, A>, space: &'s Shape<'s>, layouts: Layouts<'s>) -> Self {
        Self { plan, space, layouts, options: Options::default(), watcher: () }
    }

    /// Tells `watcher` of each step as it starts, finishes, fails or is skipped.
    ///
    /// It is called on the step's own thread, so calls may overlap. It hears of a step's end before it hears
    /// of anything that waits for that step.
    pub fn watch<E, W: Fn(Event<'_, 's, E, A>)>(self, watcher: W) -> Schedule<'f, 's, A, W> {
        Schedule { plan: self.plan, space: self.space, layouts: self.layouts, options: self.options, watcher }
    }
}

impl<'f, 's, A, W> Schedule<'f, 's, A, W> {
    /// Runs at most `jobs` steps at once. The ready step with the longest chain of steps after it goes
    /// first, and among equals the first in the plan.
    pub fn jobs(mut self, jobs: usize) -> Self {
        self.options.jobs = Some(jobs);
        self
    }

    /// Lets a failure skip only what waits for it. A panic still stops the run.
    pub fn keep_going(mut self) -> Self {
        self.options.keep_going = true;
        self
    }

    /// Runs a step or a composite once all that it waits for has finished, failed or been skipped, also after
    /// a panic. This holds wherever it stands, even in a composite that is skipped.
    pub fn always(mut self, operand: impl Into<Operand<'s>>) -> Self {
        self.options.mark(operand.into()).always = true;
        self
    }

    /// Asks `condition` each time that a step or a composite is about to start. `false` skips it and what
    /// waits for it, and is no failure. Of several conditions, all must hold.
    pub fn when(
        mut self,
        operand: impl Into<Operand<'s>>,
        condition: impl Fn() -> bool + Send + Sync + 'f,
    ) -> Self {
        self.options.mark(operand.into()).conditions.push(Arc::new(condition));
        self
    }

    /// Gives the threads that [`run`](Self::run) starts a stack of `bytes`. Every step that is in a group or
    /// can overlap with another then runs on one of them. The rest stay on the caller's thread.
    pub fn stack_size(mut self, bytes: usize) -> Self {
        self.options.stack_size = Some(bytes);
        self
    }

    /// The plan whose steps these are. Errors give positions in it.
    #[must_use]
    pub fn plan(&self) -> &Plan<'s, A> {
        &self.plan
    }

    pub(crate) fn scheduler<E>(&self) -> Result<Scheduler<'_, 's, A, E>, ScheduleError>
    where
        W: Watcher<'s, A, E>,
    {
        self.options.check(self.space)?;
        Ok(Scheduler::new(&self.plan, Cow::Borrowed(&self.layouts), Some(&self.options), W::LISTENS))
    }
}

impl<A, W: Clone> Clone for Schedule<'_, '_, A, W> {
    fn clone(&self) -> Self {
        let Self { plan, space, layouts, options, watcher } = self;
        Self {
            plan: plan.clone(),
            space,
            layouts: layouts.clone(),
            options: options.clone(),
            watcher: watcher.clone(),
        }
    }
}

impl<A, W> fmt::Debug for Schedule<'_, '_, A, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schedule")
            .field("plan", &self.plan)
            .field("jobs", &self.options.jobs)
            .field("keep_going", &self.options.keep_going)
            .finish_non_exhaustive()
    }
}
