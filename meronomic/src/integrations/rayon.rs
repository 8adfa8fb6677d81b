//! The runner on a rayon pool.

use std::sync::{Mutex, MutexGuard};

use crate::model::plan::Plan;
use crate::model::steps::Step;
use crate::run::scheduler::{Scheduler, Takes};
use crate::run::task::Herald;
use crate::run::{RunError, Schedule, Watcher, unpoisoned};

impl<'s, A: Sync> Plan<'s, A> {
    /// Calls `perform` for each step on the current rayon pool, by the rules of [`run`](Self::run).
    ///
    /// No more steps run at once than the pool has threads, so steps must not wait for each other. In
    /// return there is no limit on instances: they are taken up one by one, and memory does not grow with
    /// their number. A step may use rayon itself.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    /// use meronomic::{Plan, plan, primitives};
    ///
    /// primitives! { RENDER, LOG; }
    /// const FRAME: Plan = plan!(par(RENDER, LOG), {RENDER * 10_000});
    ///
    /// let tiles = AtomicUsize::new(0);
    /// let render = |_step| {
    ///     tiles.fetch_add(1, Relaxed);
    ///     Ok::<(), String>(())
    /// };
    /// FRAME.run_rayon(render)?;
    ///
    /// // `install` chooses another pool.
    /// let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
    /// pool.install(|| FRAME.run_rayon(render))?;
    /// assert_eq!(tiles.into_inner(), 20_000);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`RunError::Steps`] with every failure.
    ///
    /// # Panics
    ///
    /// A step's panic stops the run as a failure does, and goes on with its payload once the running steps
    /// have finished.
    pub fn run_rayon<E, F>(&self, perform: F) -> Result<(), RunError<E, &'s str>>
    where
        F: Fn(Step<'s, A>) -> Result<(), E> + Sync,
        E: Send,
    {
        run(Scheduler::of_plan(self), &(), perform)
    }
}

impl<'s, A: Sync, W> Schedule<'_, 's, A, W> {
    /// Runs it on the current rayon pool, as [`Plan::run_rayon`] does.
    ///
    /// # Errors
    ///
    /// [`RunError::Steps`] with every failure, or [`RunError::Options`].
    ///
    /// # Panics
    ///
    /// With the first panic of a step, a condition or the watcher, once the run is over.
    pub fn run_rayon<E, F>(&self, perform: F) -> Result<(), RunError<E, &'s str>>
    where
        F: Fn(Step<'s, A>) -> Result<(), E> + Sync,
        E: Send,
        W: Watcher<'s, A, E> + Sync,
    {
        run(self.scheduler().map_err(RunError::Options)?, &self.watcher, perform)
    }
}

fn run<'s, A: Sync, E: Send>(
    scheduler: Scheduler<'_, 's, A, E>,
    watcher: &(impl Watcher<'s, A, E> + Sync),
    perform: impl Fn(Step<'s, A>) -> Result<(), E> + Sync,
) -> Result<(), RunError<E, &'s str>> {
    let state = State { scheduler, spare_threads: rayon::current_num_threads() - 1 };
    let crew = Crew { state: Mutex::new(state), watcher, perform };
    rayon::scope(|scope| crew.work(scope));
    unpoisoned(crew.state.into_inner()).scheduler.conclude()
}

struct Crew<'p, 's, A: 'static, E, W, F> {
    state: Mutex<State<'p, 's, A, E>>,
    watcher: &'p W,
    perform: F,
}

struct State<'p, 's, A: 'static, E> {
    scheduler: Scheduler<'p, 's, A, E>,
    /// One job per thread bounds the pool's queues, and its stacks when steps use rayon themselves.
    spare_threads: usize,
}

impl<'p, 's, A: Sync, E: Send, W, F> Crew<'p, 's, A, E, W, F>
where
    W: Watcher<'s, A, E> + Sync,
    F: Fn(Step<'s, A>) -> Result<(), E> + Sync,
{
    /// Does tasks while there are any to start. It never waits for one, so it keeps no thread from other work.
    fn work<'c>(&'c self, scope: &rayon::Scope<'c>) {
        let mut herald = Herald { watcher: self.watcher, raise: |alarm| self.lock().scheduler.raise(alarm) };
        let mut state = self.lock();
        while let Some((task, ticket)) = state.scheduler.start(Takes::All) {
            let recruit = state.spare_threads > 0 && state.scheduler.can_start();
            state.spare_threads -= usize::from(recruit);
            drop(state);
            if recruit {
                scope.spawn(|scope| self.work(scope));
            }
            let outcome = herald.see_through(task, &self.perform);
            state = self.lock();
            state.scheduler.finish(ticket, outcome);
        }
        state.spare_threads += 1;
    }

    fn lock(&self) -> MutexGuard<'_, State<'p, 's, A, E>> {
        unpoisoned(self.state.lock())
    }
}
