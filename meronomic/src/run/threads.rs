//! The runner on scoped threads.

use std::io;
use std::sync::{Condvar, Mutex};
use std::thread;
use std::vec::Vec;

use super::error::RunError;
use super::schedule::{Schedule, catching};
use super::unpoisoned;
use crate::model::element::Tree;
use crate::model::form::Form;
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
    /// them before the first step and reuses them, so any step may run on any of them. A plan with nothing
    /// side by side runs on the caller's thread alone.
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
        let Extent { width, steps } = Extent::of(self.tree());
        LimitError::check(Limit::Threads, MAX_THREADS, width).map_err(RunError::Limit)?;
        let state = State { schedule: Schedule::new(self), threads: width, unfinished_steps: steps };
        let crew = Crew { state: Mutex::new(state), changed: Condvar::new(), perform };
        crew.work_on(width).map_err(RunError::Spawn)?;
        unpoisoned(crew.state.into_inner()).schedule.conclude()
    }
}

/// The size of a body. Both numbers saturate.
struct Extent {
    /// The most steps that can run at once.
    width: u64,
    steps: u64,
}

impl Extent {
    fn of(body: Tree<'_, '_>) -> Self {
        let widen = if body.form == Form::Parallel { u64::saturating_add } else { u64::max };
        body.elements.iter().fold(Self { width: 0, steps: 0 }, |so_far, element| {
            let one = body.below(element).map_or(Self { width: 1, steps: 1 }, Self::of);
            let copies = u64::from(element.count);
            Self {
                width: widen(so_far.width, one.width.saturating_mul(copies)),
                steps: so_far.steps.saturating_add(one.steps.saturating_mul(copies)),
            }
        })
    }
}

struct Crew<'p, 's, A: 'static, E, F> {
    state: Mutex<State<'p, 's, A, E>>,
    /// Signals that a step can start or that the run is over.
    changed: Condvar,
    perform: F,
}

struct State<'p, 's, A: 'static, E> {
    schedule: Schedule<'p, 's, A, E>,
    threads: u64,
    unfinished_steps: u64,
}

impl<'s, A: Sync, E: Send, F: Fn(Step<'s, A>) -> Result<(), E> + Sync> Crew<'_, 's, A, E, F> {
    fn work_on(&self, threads: u64) -> io::Result<()> {
        thread::scope(|scope| {
            // No step starts until every thread exists: it might wait for a sibling that never gets one.
            let mut gate = unpoisoned(self.state.lock());
            let mut others = Vec::new();
            let spawned = (1..threads).try_for_each(|_| {
                thread::Builder::new().spawn_scoped(scope, || self.work()).map(|other| others.push(other))
            });
            if spawned.is_err() {
                gate.schedule.stop();
            }
            drop(gate);
            self.work();
            // The scope alone would not wait for the threads' locals to drop.
            for other in others {
                other.join().unwrap_or_else(|payload| std::panic::resume_unwind(payload));
            }
            spawned
        })
    }

    fn work(&self) {
        let mut state = unpoisoned(self.state.lock());
        while !state.schedule.is_over() {
            let Some((step, ticket)) = state.schedule.start() else {
                // A thread that cannot be needed again ends while the last steps run, not after them.
                if state.threads > state.unfinished_steps {
                    state.threads -= 1;
                    return;
                }
                state = unpoisoned(self.changed.wait(state));
                continue;
            };
            let more = state.schedule.can_start();
            drop(state);
            if more {
                // That thread wakes the next in turn.
                self.changed.notify_one();
            }
            let outcome = catching(|| (self.perform)(step));
            state = unpoisoned(self.state.lock());
            state.schedule.finish(ticket, outcome);
            state.unfinished_steps -= 1;
            if state.schedule.is_over() {
                drop(state);
                return self.changed.notify_all();
            }
        }
    }
}
