//! The runner on a rayon pool.

use std::sync::Mutex;

use crate::model::plan::Plan;
use crate::model::steps::Step;
use crate::run::schedule::{Schedule, catching};
use crate::run::{RunError, unpoisoned};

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
        let spare_threads = rayon::current_num_threads() - 1;
        let crew =
            Crew { state: Mutex::new(State { schedule: Schedule::new(self), spare_threads }), perform };
        rayon::scope(|scope| crew.work(scope));
        unpoisoned(crew.state.into_inner()).schedule.conclude()
    }
}

struct Crew<'p, 's, A: 'static, E, F> {
    state: Mutex<State<'p, 's, A, E>>,
    perform: F,
}

struct State<'p, 's, A: 'static, E> {
    schedule: Schedule<'p, 's, A, E>,
    /// One job per thread bounds the pool's queues, and its stacks when steps use rayon themselves.
    spare_threads: usize,
}

impl<'s, A: Sync, E: Send, F: Fn(Step<'s, A>) -> Result<(), E> + Sync> Crew<'_, 's, A, E, F> {
    /// Runs steps while there are any to start. It never waits, so it keeps no thread from other work.
    fn work<'c>(&'c self, scope: &rayon::Scope<'c>) {
        let mut state = unpoisoned(self.state.lock());
        while let Some((step, ticket)) = state.schedule.start() {
            let recruit = state.spare_threads > 0 && state.schedule.can_start();
            state.spare_threads -= usize::from(recruit);
            drop(state);
            if recruit {
                scope.spawn(|scope| self.work(scope));
            }
            let outcome = catching(|| (self.perform)(step));
            state = unpoisoned(self.state.lock());
            state.schedule.finish(ticket, outcome);
        }
        state.spare_threads += 1;
    }
}
