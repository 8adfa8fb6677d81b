//! Running plans. `schedule` holds the rules; each runner only supplies threads or polling.

mod error;
mod failure;
pub(crate) mod schedule;
mod threads;

pub use error::RunError;
pub use failure::{Failure, Place};

/// Steps run outside the lock and their panics are caught, so poison says nothing about the schedule.
pub(crate) fn unpoisoned<T>(locked: std::sync::LockResult<T>) -> T {
    locked.unwrap_or_else(std::sync::PoisonError::into_inner)
}
