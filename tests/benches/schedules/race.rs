//! Timing.

use std::time::{Duration, Instant};

pub(crate) fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// The median of what each side reports, in microseconds. They take turns, and turns at going first, so
/// that a busy spell slows all alike.
pub(crate) fn race<const N: usize>(samples: usize, sides: [&dyn Fn() -> Duration; N]) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for side in (0..samples).flat_map(|sample| (sample..sample + N).map(|side| side % N)) {
        times[side].push(sides[side]());
    }
    times.map(|mut times| {
        times.sort_unstable();
        times[samples / 2].as_secs_f64() * 1e6
    })
}
