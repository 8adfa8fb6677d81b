//! What has gone wrong in one run, and what the run comes to.

use std::panic::resume_unwind;
use std::vec::Vec;

use super::error::RunError;
use super::failure::{Failure, plan_order};
use super::skip::{Skipped, Skips};
use super::task::Payload;

/// A failure can skip trillions of instances.
const MAX_LISTED_SKIPS: usize = 100_000;

pub(super) struct Record<'s, E> {
    pub failures: Vec<Failure<E, &'s str>>,
    /// All are kept, so that no payload's destructor runs while a runner holds its lock.
    pub panics: Vec<Payload>,
    /// `None` for a plan's own run, which ends at a failure without visiting the rest.
    skips: Option<Skips<&'s str>>,
}

impl<'s, E> Record<'s, E> {
    pub(super) fn new(lists_skips: bool) -> Self {
        Self { failures: Vec::new(), panics: Vec::new(), skips: lists_skips.then_some(Skips::NONE) }
    }

    pub(super) fn lists_skips(&self) -> bool {
        self.skips.is_some()
    }

    pub(super) fn has_room(&self) -> bool {
        self.skips.as_ref().is_some_and(|skips| skips.listed.len() < MAX_LISTED_SKIPS)
    }

    /// Counts `steps` more as skipped. `listed` describes the only one, if there is room for it.
    pub(super) fn skip(&mut self, steps: u64, listed: Option<Skipped<&'s str>>) {
        match (&mut self.skips, listed) {
            (Some(skips), Some(listed)) => skips.listed.push(listed),
            (Some(skips), None) => skips.unlisted = skips.unlisted.saturating_add(steps),
            (None, _) => {}
        }
    }

    /// The result of a run that is over. The first panic, if any, goes on from here.
    pub(super) fn conclude(&mut self) -> Result<(), RunError<E, &'s str>> {
        let first_panic = self.panics.drain(..).next();
        if let Some(payload) = first_panic {
            resume_unwind(payload);
        }
        let mut failures = core::mem::take(&mut self.failures);
        failures.sort_by(|one, other| plan_order(one.path(), other.path()));
        let Some(first) = failures.first_mut() else { return Ok(()) };
        if let Some(mut skips) = self.skips.take() {
            skips.listed.sort_by(|one, other| plan_order(one.path(), other.path()));
            first.skips = skips;
        }
        Err(RunError::Steps(failures))
    }
}
