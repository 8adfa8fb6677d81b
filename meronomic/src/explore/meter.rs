//! Keeps one analysis within its memory and work.
//!
//! Work is counted, never timed, so that a call ends the same way on every machine. Memory is counted before it
//! is allocated.

use std::vec::Vec;

use num_bigint::BigUint;

use super::error::{ExploreError, Result};
use crate::model::limits::{Limit, LimitError};

pub(super) const DEFAULT_MEMORY: usize = 1 << 30;

/// A unit of work is a nanosecond or two in a release build.
const WORK_PER_BYTE: u64 = 2;
/// A tight limit on memory should not stop work that fits in it.
const LEAST_WORK: u64 = 1 << 28;

pub struct Meter {
    memory_limit: usize,
    memory: usize,
    work_limit: u64,
    work: u64,
    /// For [`repack`](Self::repack).
    spare: BigUint,
}

/// What a meter allowed before it was restricted.
pub struct Allowance {
    work_limit: u64,
    memory: usize,
}

impl Meter {
    pub fn new(memory_limit: usize) -> Self {
        let work_limit = (memory_limit as u64).saturating_mul(WORK_PER_BYTE).max(LEAST_WORK);
        Self { memory_limit, memory: 0, work_limit, work: 0, spare: BigUint::ZERO }
    }

    #[inline]
    pub fn work(&mut self, units: usize) -> Result<()> {
        self.work = self.work.saturating_add(units as u64);
        self.foresee(0)
    }

    /// Fails now if this much more work would fail later.
    #[inline]
    pub fn foresee(&self, units: u64) -> Result<()> {
        let needed = self.work.saturating_add(units);
        if needed > self.work_limit {
            return Err(LimitError::new(Limit::Work, self.work_limit, needed).into());
        }
        Ok(())
    }

    pub fn forecast(&self) -> WorkForecast {
        WorkForecast { worked: self.work }
    }

    /// Starts the count of work afresh, while the memory stays held.
    pub fn rest(&mut self) {
        self.work = 0;
    }

    #[inline]
    pub fn hold(&mut self, bytes: usize) -> Result<()> {
        let needed = self.memory.saturating_add(bytes);
        if needed > self.memory_limit {
            return Err(LimitError::new(Limit::Memory, self.memory_limit as u64, needed as u64).into());
        }
        self.memory = needed;
        Ok(())
    }

    pub fn held(&self) -> usize {
        self.memory
    }

    /// A copy that is allocated only after `number` is freed. A table's numbers grow from cell to cell, so one
    /// that lay behind its original would leave a hole that none of the later ones fits.
    pub fn repack(&mut self, number: BigUint) -> BigUint {
        self.spare.clone_from(&number);
        drop(number);
        self.spare.clone()
    }

    /// Allows only this much more work, until the result is passed to [`restore`](Self::restore).
    pub fn restrict(&mut self, units: u64) -> Allowance {
        let before = Allowance { work_limit: self.work_limit, memory: self.memory };
        self.work_limit = self.work_limit.min(self.work.saturating_add(units));
        before
    }

    /// Ends a restriction, after a job that freed all that it held. Fails if the wider limit is passed too.
    pub fn restore(&mut self, before: Allowance) -> Result<()> {
        (self.work_limit, self.memory) = (before.work_limit, before.memory);
        self.foresee(0)
    }

    pub fn work_limit(&self) -> u64 {
        self.work_limit
    }

    /// Gives back memory that was freed.
    pub fn release(&mut self, bytes: usize) {
        self.memory -= bytes;
    }

    pub fn free<T>(&mut self, items: Vec<T>) {
        self.release(items.capacity() * size_of::<T>());
    }

    /// Runs a job that frees all that it holds.
    pub fn briefly<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.memory;
        let result = job(self);
        self.memory = before;
        result
    }

    /// Makes room for `more` items.
    #[inline]
    pub fn reserve<T>(&mut self, items: &mut Vec<T>, more: usize) -> Result<()> {
        if items.capacity() - items.len() >= more { Ok(()) } else { self.grow(items, more) }
    }

    #[cold]
    fn grow<T>(&mut self, items: &mut Vec<T>, more: usize) -> Result<()> {
        let capacity = items.len().saturating_add(more).max(items.capacity() / 2 * 3).max(16);
        let bytes = (capacity - items.capacity()).saturating_mul(size_of::<T>());
        self.hold(bytes)?;
        // Tables are indexed by `u32`, whatever the limit on memory.
        if capacity >= u32::MAX as usize {
            return Err(self.denied(bytes));
        }
        items.try_reserve_exact(capacity - items.len()).map_err(|_| self.denied(bytes))
    }

    /// The error for when there is less to be had than the limit allows.
    pub fn denied(&mut self, bytes: usize) -> ExploreError {
        self.memory -= bytes;
        LimitError::new(Limit::Memory, self.memory as u64, (self.memory + bytes) as u64).into()
    }

    #[inline]
    pub fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<()> {
        self.reserve(items, 1)?;
        items.push(item);
        Ok(())
    }

    pub fn filled<T: Clone>(&mut self, item: T, len: usize) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.reserve(&mut items, len)?;
        items.resize(len, item);
        Ok(items)
    }
}

/// Refuses a hopeless breadth-first search early, by the number of states that wait for their turn.
pub struct WorkForecast {
    worked: u64,
}

impl WorkForecast {
    const BATCH: usize = 1024;

    /// Call it for each state in turn. Those that wait are priced a third below the latest ones.
    #[inline]
    pub fn check(&mut self, done: usize, found: usize, meter: &Meter) -> Result<()> {
        if done % Self::BATCH != Self::BATCH - 1 {
            return Ok(());
        }
        let each =
            (meter.work - core::mem::replace(&mut self.worked, meter.work)) / Self::BATCH as u64 * 2 / 3;
        meter.foresee(each * (found - done) as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_under_a_restriction_still_counts_against_the_limit() {
        let mut meter = Meter::new(0);
        let before = meter.restrict(10);
        assert!(meter.work(10).is_ok() && meter.work(1).is_err());
        assert!(meter.restore(before).is_ok() && meter.foresee(LEAST_WORK - 11).is_ok());
        let before = meter.restrict(u64::MAX);
        assert!(meter.work(LEAST_WORK as usize).is_err() && meter.restore(before).is_err());
    }
}
