//! The runner on scoped threads.

use std::io;
use std::sync::{Condvar, Mutex};
use std::thread;
use std::vec::Vec;

use super::error::RunError;
use super::schedule::{Schedule, catching};
use super::unpoisoned;
use crate::model::element::{Form, Tree};
use crate::model::limits::{Limit, LimitError};
use crate::model::plan::Plan;
use crate::model::steps::Step;

const MAX_THREADS: usize = 4096;

impl<A: Sync> Plan<A> {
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
    pub fn run<E, F>(&self, perform: F) -> Result<(), RunError<E>>
    where
        F: Fn(Step<A>) -> Result<(), E> + Sync,
        E: Send,
    {
        let width = peak_width(self.tree());
        LimitError::check(Limit::Threads, MAX_THREADS, width).map_err(RunError::Limit)?;
        let crew = Crew { schedule: Mutex::new(Schedule::new(self)), changed: Condvar::new(), perform };
        crew.work_on(width).map_err(RunError::Spawn)?;
        unpoisoned(crew.schedule.into_inner()).conclude()
    }
}

/// The most steps that can run at once, saturating.
fn peak_width(tree: Tree<'_>) -> u64 {
    let widths = tree
        .elements
        .iter()
        .map(|element| tree.below(element).map_or(1, peak_width).saturating_mul(element.count.into()));
    widths.fold(0, if tree.form == Form::Parallel { u64::saturating_add } else { u64::max })
}

struct Crew<'p, A: 'static, E, F> {
    schedule: Mutex<Schedule<'p, A, E>>,
    /// Signals that a step can start or that the run is over.
    changed: Condvar,
    perform: F,
}

impl<A: Sync, E: Send, F: Fn(Step<A>) -> Result<(), E> + Sync> Crew<'_, A, E, F> {
    fn work_on(&self, threads: u64) -> io::Result<()> {
        thread::scope(|scope| {
            // No step starts until every thread exists: it might wait for a sibling that never gets one.
            let mut gate = unpoisoned(self.schedule.lock());
            let mut others = Vec::new();
            let spawned = (1..threads).try_for_each(|_| {
                thread::Builder::new().spawn_scoped(scope, || self.work()).map(|other| others.push(other))
            });
            if spawned.is_err() {
                gate.stop();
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
        let mut schedule = unpoisoned(self.schedule.lock());
        while !schedule.is_over() {
            let Some((step, ticket)) = schedule.start() else {
                schedule = unpoisoned(self.changed.wait(schedule));
                continue;
            };
            let more = schedule.can_start();
            drop(schedule);
            if more {
                // That thread wakes the next in turn.
                self.changed.notify_one();
            }
            let outcome = catching(|| (self.perform)(step));
            schedule = unpoisoned(self.schedule.lock());
            schedule.finish(ticket, outcome);
            if schedule.is_over() {
                drop(schedule);
                return self.changed.notify_all();
            }
        }
    }
}
