//! The work that a step does.

use std::convert::Infallible;
use std::hint::black_box;
use std::task::Poll;
use std::time::{Duration, Instant};

/// A fixed amount of work. Spinning on the clock would count time spent off the core as work done.
#[inline(never)]
pub(crate) fn compute(rounds: u64) {
    let stir = |state: u64, round: u64| (state ^ (state >> 29) ^ round).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    black_box((0..black_box(rounds)).fold(1, stir));
}

/// Waits once, so that the steps of a group are really in flight together. Timers are too coarse for it.
pub(crate) async fn yield_then_compute(rounds: u64) -> Result<(), Infallible> {
    let mut has_waited = false;
    std::future::poll_fn(|context| {
        if std::mem::replace(&mut has_waited, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
    compute(rounds);
    Ok(())
}

pub(crate) fn rounds_lasting(target: Duration) -> u64 {
    const TRIAL: u64 = 100_000;
    let trials = (0..201).map(|_| {
        let start = Instant::now();
        compute(TRIAL);
        start.elapsed()
    });
    (TRIAL as f64 * target.div_duration_f64(median(trials.collect()))) as u64
}

fn median(mut times: Vec<Duration>) -> Duration {
    times.sort_unstable();
    times[times.len() / 2]
}
