//! How much one poll of a run may do before the runtime gets its thread back.

use core::time::Duration;
use std::time::Instant;

/// Tokio lets a task finish 128 operations in one poll and refuses the rest, so more would be wasted.
const MAX_POLLS: u32 = 128;
/// The grain of common timers.
const MAX_TIME: Duration = Duration::from_millis(1);
/// There `Instant::now` panics.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

pub(super) struct Turn {
    began: Option<Instant>,
    polls: u32,
}

impl Turn {
    pub(super) fn begin() -> Self {
        Self { began: HAS_CLOCK.then(Instant::now), polls: 0 }
    }

    /// Counts one more poll, if there is room for it. There always is for the first.
    pub(super) fn allows_more(&mut self) -> bool {
        self.polls += 1;
        self.polls == 1
            || (self.polls <= MAX_POLLS && self.began.is_none_or(|began| began.elapsed() < MAX_TIME))
    }

    /// Begins the count again, but not the time.
    pub(super) fn renew(&mut self) {
        self.polls = 0;
    }
}
