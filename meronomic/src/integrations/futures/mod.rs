//! The runner as a future.
//!
//! Each step has a waker of its own and is polled only when that has fired, at most once in a *turn*, which
//! is one poll of the whole run. So a step that yields gives the runtime its turn. A turn is also short, in
//! polls and in time, so a runtime that refuses work after some budget wastes only a constant on each.

mod flights;
mod turn;

use core::future::poll_fn;
use core::task::{Context, Poll};

use self::flights::Flights;
use self::turn::Turn;
use crate::model::plan::Plan;
use crate::model::steps::Step;
use crate::run::scheduler::{Scheduler, Takes, Ticket};
use crate::run::task::{Herald, Payload, catching};
use crate::run::{RunError, Schedule, Watcher};

const MAX_IN_FLIGHT: usize = 1 << 16;

impl<'s, A> Plan<'s, A> {
    /// Awaits `perform` for each step, by the rules of [`run`](Self::run), on any runtime.
    ///
    /// The instances of a group are polled concurrently within this one future; nothing is spawned. It is
    /// `Send` when `perform`, its futures and `E` are, and `A` is `Sync`. Dropping it drops the steps in
    /// flight, and no more start.
    ///
    /// At most 65,536 steps are in flight. Further instances start as those finish, so memory does not
    /// grow with their number.
    ///
    /// An `async move |step| …` closure that uses what it owns is not an `FnMut`. To give steps an `Arc`,
    /// write `move |step| { let client = Arc::clone(&client); async move { … } }`.
    ///
    /// ```
    /// use std::time::Duration;
    /// use meronomic::{Plan, plan, primitives};
    ///
    /// primitives! {
    ///     PING: Duration = Duration::from_millis(1);
    ///     DOWNLOAD: Duration = Duration::from_millis(5);
    /// }
    /// const CRAWL: Plan<Duration> = plan!(par(PING, DOWNLOAD), {PING, DOWNLOAD * 100});
    ///
    /// # #[tokio::main]
    /// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let crawl = CRAWL.run_async(|step| async move {
    ///     tokio::time::sleep(*step.action()).await;
    ///     Ok::<(), std::io::Error>(())
    /// });
    /// tokio::spawn(crawl).await??;
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    ///
    /// [`RunError::Steps`] with every failure.
    ///
    /// # Panics
    ///
    /// A step's panic stops the run as a failure does, and goes on with its payload once the steps in
    /// flight have finished.
    pub fn run_async<E, F, Fut>(&self, perform: F) -> impl Future<Output = Result<(), RunError<E, &'s str>>>
    where
        F: FnMut(Step<'s, A>) -> Fut,
        Fut: Future<Output = Result<(), E>>,
    {
        let mut run =
            Run { scheduler: Scheduler::of_plan(self), flights: Flights::new(), watcher: &(), perform };
        poll_fn(move |context| run.poll(context))
    }
}

impl<'s, A, W> Schedule<'_, 's, A, W> {
    /// Runs it inside one future, as [`Plan::run_async`] does. Dropping the future starts nothing more, not
    /// even what [`always`](Self::always) runs.
    ///
    /// # Errors
    ///
    /// [`RunError::Steps`] with every failure, or [`RunError::Options`].
    ///
    /// # Panics
    ///
    /// With the first panic of a step, a condition or the watcher, once the run is over.
    pub fn run_async<E, F, Fut>(&self, perform: F) -> impl Future<Output = Result<(), RunError<E, &'s str>>>
    where
        F: FnMut(Step<'s, A>) -> Fut,
        Fut: Future<Output = Result<(), E>>,
        W: Watcher<'s, A, E>,
    {
        let watcher = &self.watcher;
        let mut run =
            self.scheduler().map(|scheduler| Run { scheduler, flights: Flights::new(), watcher, perform });
        poll_fn(move |context| match &mut run {
            Ok(run) => run.poll(context),
            Err(refusal) => Poll::Ready(Err(RunError::Options(refusal.clone()))),
        })
    }
}

struct Run<'p, 's, A: 'static, E, W, F, Fut> {
    scheduler: Scheduler<'p, 's, A, E>,
    flights: Flights<Fut, (Step<'s, A>, Ticket)>,
    watcher: &'p W,
    perform: F,
}

impl<'s, A, E, W, F, Fut> Run<'_, 's, A, E, W, F, Fut>
where
    W: Watcher<'s, A, E>,
    F: FnMut(Step<'s, A>) -> Fut,
    Fut: Future<Output = Result<(), E>>,
{
    /// One turn. It resumes and starts at least one step each if it can, so that neither starves the other.
    fn poll(&mut self, context: &mut Context<'_>) -> Poll<Result<(), RunError<E, &'s str>>> {
        let mut turn = Turn::begin();
        self.flights.gather(context.waker());
        while self.flights.has_woken() && turn.allows_more() {
            if let Some((flight, result)) = self.flights.resume() {
                self.finish(flight, result);
            }
        }
        turn.renew();
        while self.can_start() && turn.allows_more() {
            self.start();
        }
        if self.scheduler.is_over() {
            return Poll::Ready(self.scheduler.conclude());
        }
        if self.flights.has_woken() || self.can_start() {
            context.waker().wake_by_ref();
        }
        Poll::Pending
    }

    fn can_start(&self) -> bool {
        self.flights.len() < MAX_IN_FLIGHT && self.scheduler.can_start()
    }

    /// A step's first poll comes at once, so that one which fails straight away stops its later siblings.
    fn start(&mut self) {
        let Some((task, ticket)) = self.scheduler.start(Takes::All) else { return };
        let mut herald = Herald { watcher: self.watcher, raise: |alarm| self.scheduler.raise(alarm) };
        let step = match herald.begin(task) {
            Ok(step) => step,
            Err(outcome) => return self.scheduler.finish(ticket, outcome),
        };
        let landed = match catching(|| (self.perform)(step)) {
            Ok(future) => self.flights.launch(future, (step, ticket)),
            Err(payload) => Some(((step, ticket), Err(payload))),
        };
        if let Some((flight, result)) = landed {
            self.finish(flight, result);
        }
    }

    fn finish(&mut self, (step, ticket): (Step<'s, A>, Ticket), result: Result<Result<(), E>, Payload>) {
        let mut herald = Herald { watcher: self.watcher, raise: |alarm| self.scheduler.raise(alarm) };
        let outcome = herald.end(step, result);
        self.scheduler.finish(ticket, outcome);
    }
}
