//! The runner as a future.

use core::pin::Pin;
use core::task::{Context, Poll};
use std::boxed::Box;

use futures_util::stream::{FuturesUnordered, StreamExt};

use crate::model::plan::Plan;
use crate::model::steps::Step;
use crate::run::RunError;
use crate::run::schedule::{Outcome, Schedule, Ticket, catching};

const MAX_IN_FLIGHT: usize = 1 << 16;
/// Steps that never wait would otherwise keep the executor from other tasks, and from cancelling this one.
const STARTS_PER_POLL: usize = 128;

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
    pub fn run_async<E, F, Fut>(
        &self,
        mut perform: F,
    ) -> impl Future<Output = Result<(), RunError<E, &'s str>>>
    where
        F: FnMut(Step<'s, A>) -> Fut,
        Fut: Future<Output = Result<(), E>>,
    {
        let mut schedule = Schedule::new(self);
        let mut in_flight = FuturesUnordered::new();
        core::future::poll_fn(move |context| {
            let mut starts = 0;
            loop {
                while let Poll::Ready(Some((ticket, outcome))) = in_flight.poll_next_unpin(context) {
                    schedule.finish(ticket, outcome);
                }
                if schedule.is_over() {
                    return Poll::Ready(schedule.conclude());
                }
                if !schedule.can_start() || in_flight.len() == MAX_IN_FLIGHT {
                    return Poll::Pending;
                }
                while in_flight.len() < MAX_IN_FLIGHT && schedule.can_start() {
                    if starts == STARTS_PER_POLL {
                        context.waker().wake_by_ref();
                        return Poll::Pending;
                    }
                    starts += 1;
                    in_flight.extend(start(&mut schedule, &mut perform, context));
                }
            }
        })
    }
}

/// Starts the next step, and gives it back if it has to wait.
///
/// Its first poll comes at once, so that a step which fails straight away stops its later siblings.
fn start<'s, A, E, Fut: Future<Output = Result<(), E>>>(
    schedule: &mut Schedule<'_, 's, A, E>,
    perform: &mut impl FnMut(Step<'s, A>) -> Fut,
    context: &mut Context<'_>,
) -> Option<Started<Fut>> {
    let (step, ticket) = schedule.start()?;
    let outcome = match catching(|| Started { future: Box::pin(perform(step)), ticket }) {
        Ok(mut started) => match Pin::new(&mut started).poll(context) {
            Poll::Ready((_, outcome)) => outcome,
            Poll::Pending => return Some(started),
        },
        Err(payload) => Err(payload),
    };
    schedule.finish(ticket, outcome);
    None
}

struct Started<Fut> {
    future: Pin<Box<Fut>>,
    ticket: Ticket,
}

impl<E, Fut: Future<Output = Result<(), E>>> Future for Started<Fut> {
    type Output = (Ticket, Outcome<E>);

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        match catching(|| self.future.as_mut().poll(context)) {
            Ok(polled) => polled.map(|result| (self.ticket, Ok(result))),
            Err(payload) => Poll::Ready((self.ticket, Err(payload))),
        }
    }
}
