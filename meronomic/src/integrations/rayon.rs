//! The runner on a rayon pool.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use core::time::Duration;
use std::sync::{Mutex, MutexGuard};
use std::time::Instant;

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
    let crew = Crew { state: Mutex::new(state), departures: Departures::default(), watcher, perform };
    rayon::scope(|scope| crew.work(scope));
    unpoisoned(crew.state.into_inner()).scheduler.conclude()
}

/// A worker that finds the lock taken twice within this time has steps that cost less than passing it around.
const CROWDED: Duration = Duration::from_micros(3);
/// It then leaves the steps to the others for up to this long.
const STAND_BY: Duration = Duration::from_micros(50);
/// How often it tries the lock before it sleeps on it.
const RETRIES: u32 = 32;

/// Counts the workers that have run out of tasks. It has a cache line to itself, since others spin on it.
#[derive(Default)]
#[repr(align(128))]
struct Departures(AtomicUsize);

struct Crew<'p, 's, A: 'static, E, W, F> {
    state: Mutex<State<'p, 's, A, E>>,
    departures: Departures,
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
        let mut last_collision = None;
        let mut lock =
            || self.state.try_lock().unwrap_or_else(|_| self.lock_after_collision(&mut last_collision));
        let mut state = lock();
        while let Some((task, ticket)) = state.scheduler.start(Takes::All) {
            let recruit = state.spare_threads > 0 && state.scheduler.can_start();
            state.spare_threads -= usize::from(recruit);
            drop(state);
            if recruit {
                scope.spawn(|scope| self.work(scope));
            }
            let outcome = herald.see_through(task, &self.perform);
            state = lock();
            state.scheduler.finish(ticket, outcome);
        }
        state.spare_threads += 1;
        self.departures.0.fetch_add(1, Relaxed);
    }

    /// Backs off, as one thread does tiny steps faster than two that take turns at the lock. A departure ends
    /// the wait, since that worker may lack only the outcome that this one holds.
    #[cold]
    fn lock_after_collision(&self, last: &mut Option<Instant>) -> MutexGuard<'_, State<'p, 's, A, E>> {
        let (now, departures) = (Instant::now(), self.departures.0.load(Relaxed));
        if last.replace(now).is_some_and(|last| now - last < CROWDED) {
            while self.departures.0.load(Relaxed) == departures && now.elapsed() < STAND_BY {
                core::hint::spin_loop();
            }
        }
        // The mutex soon sleeps when others keep taking it, and waking a sleeper costs them a system call.
        let retry = |_| self.state.try_lock().inspect_err(|_| core::hint::spin_loop()).ok();
        (0..RETRIES).find_map(retry).unwrap_or_else(|| self.lock())
    }

    fn lock(&self) -> MutexGuard<'_, State<'p, 's, A, E>> {
        unpoisoned(self.state.lock())
    }
}
