//! Running plans and schedules. `scheduler` holds the rules; each runner only supplies threads or polling.
//!
//! | Files | Hold |
//! |---|---|
//! | `error`, `failure`, `refusal`, `skip`, `event` | what a caller is told |
//! | `waits`, `layout`, `options` | what a run is given |
//! | `overlap`, `sole_plan` | waits from rules, and the plan of a space that leaves only the order open |
//! | `ready`, `frames`, `task`, `record`, `scheduler` | one run |
//! | `schedule`, `threads` | the public calls |

mod error;
pub(crate) mod event;
mod failure;
mod frames;
pub(crate) mod layout;
pub(crate) mod options;
mod overlap;
mod ready;
mod record;
mod refusal;
pub(crate) mod schedule;
pub(crate) mod scheduler;
mod skip;
mod sole_plan;
pub(crate) mod task;
mod threads;
pub(crate) mod waits;

pub use error::RunError;
pub use event::{Event, Watcher};
pub use failure::{Failure, Place};
pub use refusal::ScheduleError;
pub use schedule::Schedule;
pub use skip::{SkipReason, Skipped};

/// Users' code runs outside the lock and its panics are caught, so poison says nothing about the run.
pub(crate) fn unpoisoned<T>(locked: std::sync::LockResult<T>) -> T {
    locked.unwrap_or_else(std::sync::PoisonError::into_inner)
}
