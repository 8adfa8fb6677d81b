//! The runner on scoped threads.

use std::io;
use std::sync::{Condvar, Mutex, MutexGuard};
use std::thread;
use std::vec::Vec;

use super::error::RunError;
use super::event::Watcher;
use super::schedule::Schedule;
use super::scheduler::{Scheduler, Takes};
use super::task::Herald;
use super::unpoisoned;
use crate::model::limits::{Limit, LimitError};
use crate::model::plan::Plan;
use crate::model::steps::Step;

const MAX_THREADS: usize = 4096;

impl<'s, A: Sync> Plan<'s, A> {
    /// Calls `perform` for each step, on scoped threads, so it may borrow from the caller.
    ///
    /// The instances of a group run at the same time, each on a thread of its own, however few cores there
    /// are. An element of a sequence starts once the one before it has wholly finished. After a failure no
    /// new step starts, and those that are running finish.
    ///
    /// The call takes one thread for each step that can run at once, the caller's among them. It starts
    /// them before the first step and reuses them. A step outside any group runs on the caller's thread, and
    /// a step in a group on any, so it can count only on the stack of a new thread.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
    /// use meronomic::{Parallel, Plan, plan, primitives, space};
    ///
    /// primitives! { SUM, LOG, REPORT; }
    /// const WORK: Parallel = space!(par(SUM, LOG));
    /// const JOB: Plan = plan!(seq(WORK, REPORT), [WORK {SUM * 4}, REPORT]);
    ///
    /// let numbers = ["1", "2", "3", "4", "5", "6"];
    /// let total = AtomicU64::new(0);
    /// JOB.run(|step| {
    ///     let instance = step.instance();
    ///     if step.name() == "SUM" {
    ///         for number in numbers.iter().skip(instance.index).step_by(instance.count) {
    ///             total.fetch_add(number.parse()?, Relaxed);
    ///         }
    ///     } else {
    ///         assert_eq!(total.load(Relaxed), 21);
    ///     }
    ///     Ok::<(), std::num::ParseIntError>(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`RunError::Steps`] with every failure. Before any step runs: [`RunError::Limit`] if more than 4,096
    /// steps could run at once, and [`RunError::Spawn`] if the system refuses a thread.
    ///
    /// # Panics
    ///
    /// A step's panic stops the run as a failure does, and goes on with its payload once all threads are
    /// joined.
    pub fn run<E, F>(&self, perform: F) -> Result<(), RunError<E, &'s str>>
    where
        F: Fn(Step<'s, A>) -> Result<(), E> + Sync,
        E: Send,
    {
        run(Scheduler::of_plan(self), None, &(), perform)
    }
}

impl<'s, A: Sync, W> Schedule<'_, 's, A, W> {
    /// Runs it on scoped threads, as [`Plan::run`] does.
    ///
    /// It starts a thread for each step that may have to run at once, but no more than [`jobs`](Self::jobs).
    /// A step that is in no group and can overlap with no other runs on the caller's thread.
    ///
    /// # Errors
    ///
    /// As [`Plan::run`], and [`RunError::Options`].
    ///
    /// # Panics
    ///
    /// With the first panic of a step, a condition or the watcher, once the run is over.
    pub fn run<E, F>(&self, perform: F) -> Result<(), RunError<E, &'s str>>
    where
        F: Fn(Step<'s, A>) -> Result<(), E> + Sync,
        E: Send,
        W: Watcher<'s, A, E> + Sync,
    {
        run(self.scheduler().map_err(RunError::Options)?, self.options.stack_size, &self.watcher, perform)
    }
}

fn run<'s, A: Sync, E: Send>(
    scheduler: Scheduler<'_, 's, A, E>,
    stack_size: Option<usize>,
    watcher: &(impl Watcher<'s, A, E> + Sync),
    perform: impl Fn(Step<'s, A>) -> Result<(), E> + Sync,
) -> Result<(), RunError<E, &'s str>> {
    let width = scheduler.width();
    LimitError::check(Limit::Threads, MAX_THREADS, width).map_err(RunError::Limit)?;
    let state = State { scheduler, gate: Gate::Shut, threads: width, idle: [0; 2] };
    let crew = Crew { state: Mutex::new(state), bells: Default::default(), stack_size, watcher, perform };
    crew.work_on(width).map_err(RunError::Spawn)?;
    unpoisoned(crew.state.into_inner()).scheduler.conclude()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Hand {
    Caller,
    Worker,
}

/// No step starts until every thread exists: it might wait for a sibling that never gets one.
#[derive(PartialEq, Eq)]
enum Gate {
    Shut,
    Open,
    Abandoned,
}

struct Crew<'p, 's, A: 'static, E, W, F> {
    state: Mutex<State<'p, 's, A, E>>,
    /// For each hand: there is a task for it, or the run is over.
    bells: [Condvar; 2],
    /// If it is given, the caller's thread may have less, so it takes no task that a worker could.
    stack_size: Option<usize>,
    watcher: &'p W,
    perform: F,
}

struct State<'p, 's, A: 'static, E> {
    scheduler: Scheduler<'p, 's, A, E>,
    gate: Gate,
    /// Those that take overlapping tasks.
    threads: u64,
    /// For each hand, the threads that wait for its bell.
    idle: [usize; 2],
}

impl<'p, 's, A: Sync, E: Send, W, F> Crew<'p, 's, A, E, W, F>
where
    W: Watcher<'s, A, E> + Sync,
    F: Fn(Step<'s, A>) -> Result<(), E> + Sync,
{
    fn lock(&self) -> MutexGuard<'_, State<'p, 's, A, E>> {
        unpoisoned(self.state.lock())
    }

    fn work_on(&self, threads: u64) -> io::Result<()> {
        thread::scope(|scope| {
            let mut workers = Vec::new();
            let spawned = (u64::from(self.stack_size.is_none())..threads).try_for_each(|_| {
                let builder =
                    self.stack_size.into_iter().fold(thread::Builder::new(), thread::Builder::stack_size);
                builder.spawn_scoped(scope, || self.work(Hand::Worker)).map(|worker| workers.push(worker))
            });
            self.lock().gate = if spawned.is_ok() { Gate::Open } else { Gate::Abandoned };
            self.work(Hand::Caller);
            // The scope alone would not wait for the threads' locals to drop.
            for worker in workers {
                worker.join().unwrap_or_else(|payload| std::panic::resume_unwind(payload));
            }
            spawned
        })
    }

    fn work(&self, hand: Hand) {
        let (takes, other) = match hand {
            Hand::Worker => (Takes::Overlapping, Hand::Caller),
            Hand::Caller => (if self.stack_size.is_some() { Takes::Alone } else { Takes::All }, Hand::Worker),
        };
        let mut herald = Herald { watcher: self.watcher, raise: |alarm| self.lock().scheduler.raise(alarm) };
        let mut state = self.lock();
        loop {
            let is_open = state.gate == Gate::Open;
            if is_open && let Some((task, ticket)) = state.scheduler.start(takes) {
                let relief = self.relief(&state);
                drop(state);
                // That thread wakes the next in turn.
                relief.inspect(|bell| bell.notify_one());
                let outcome = herald.see_through(task, &self.perform);
                state = self.lock();
                state.scheduler.finish(ticket, outcome);
                continue;
            }
            if state.gate == Gate::Abandoned || state.scheduler.is_over() {
                let idle = core::mem::take(&mut state.idle);
                drop(state);
                return self
                    .bells
                    .iter()
                    .zip(idle)
                    .filter(|(_, idle)| *idle > 0)
                    .for_each(|(bell, _)| bell.notify_all());
            }
            if is_open && state.scheduler.can_start() {
                self.bells[other as usize].notify_one();
            }
            // A thread that cannot be needed again ends while the last steps run, not after them.
            if hand == Hand::Worker && state.threads > state.scheduler.unresolved_steps() {
                state.threads -= 1;
                return;
            }
            state.idle[hand as usize] += 1;
            state = unpoisoned(self.bells[hand as usize].wait(state));
            state.idle[hand as usize] = state.idle[hand as usize].saturating_sub(1);
        }
    }

    /// The bell of an idle thread, if there is one and there is more for it to start.
    fn relief(&self, state: &State<'_, 's, A, E>) -> Option<&Condvar> {
        let hands =
            if self.stack_size.is_some() { &[Hand::Worker][..] } else { &[Hand::Worker, Hand::Caller] };
        let idle = hands.iter().find(|hand| state.idle[**hand as usize] > 0)?;
        state.scheduler.can_start().then(|| &self.bells[*idle as usize])
    }
}
