//! Ranges of lengths, and tables with one cell for each state and remaining length.

use core::ops::{Bound, RangeBounds};
use std::vec::Vec;

use super::error::Result;
use super::meter::Meter;
use crate::model::term::UNBOUNDED;

/// The distance to an end that cannot be reached.
pub(super) const NEVER: u32 = u32::MAX;

/// From `min`, which is at least 1, to `max`, which may be [`UNBOUNDED`].
#[derive(Clone, Copy, Debug)]
pub struct Lengths {
    pub min: u32,
    pub max: u32,
}

impl Lengths {
    pub const ALL: Self = Self { min: 1, max: UNBOUNDED };

    pub fn new(range: &impl RangeBounds<usize>) -> Self {
        // No table reaches this far, so longer lengths need not be told apart.
        let clamp = |length: usize| length.min(UNBOUNDED as usize - 1) as u32;
        let min = match range.start_bound() {
            Bound::Included(&min) => clamp(min),
            Bound::Excluded(&below) => clamp(below.saturating_add(1)),
            Bound::Unbounded => 0,
        };
        let max = match range.end_bound() {
            Bound::Included(&max) => clamp(max),
            Bound::Excluded(&above) => clamp(above.saturating_sub(1)),
            Bound::Unbounded => UNBOUNDED,
        };
        Self::ALL.and(Self { min, max })
    }

    pub fn up_to(max: u32) -> Self {
        Self { min: 1, max }
    }

    pub fn and(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    pub fn is_empty(self) -> bool {
        self.min > self.max
    }

    pub fn is_bounded(self) -> bool {
        self.max != UNBOUNDED
    }
}

/// The remaining lengths that matter in one state, and where their cells are.
#[derive(Clone, Copy, Default)]
pub(super) struct Window {
    start: u32,
    pub low: u32,
    pub len: u32,
}

impl Window {
    /// Lays out the windows `low..=high` end to end, and makes a table for them.
    pub(super) fn lay_out<T: Clone>(
        ranges: impl ExactSizeIterator<Item = (u32, u32)>,
        vacant: T,
        meter: &mut Meter,
    ) -> Result<(Vec<Self>, Vec<T>)> {
        let mut windows = Vec::new();
        meter.reserve(&mut windows, ranges.len())?;
        let mut cells = 0_usize;
        for (low, high) in ranges {
            let len = if low == NEVER || low > high { 0 } else { high - low + 1 };
            windows.push(Self { start: cells as u32, low, len });
            cells = cells.saturating_add(len as usize);
        }
        Ok((windows, meter.filled(vacant, cells)?))
    }

    #[inline]
    pub(super) fn cell(self, remaining: u32) -> Option<usize> {
        let offset = remaining.wrapping_sub(self.low);
        (offset < self.len).then(|| self.start as usize + offset as usize)
    }

    /// Each remaining length with its cell.
    pub(super) fn cells(self) -> impl DoubleEndedIterator<Item = (u32, usize)> {
        (0..self.len).map(move |offset| (self.low + offset, (self.start + offset) as usize))
    }

    /// The cell of the greatest length that is at most `remaining`.
    #[inline]
    pub(super) fn cell_up_to(self, remaining: u32) -> Option<usize> {
        Some(self.start as usize + remaining.checked_sub(self.low)?.min(self.len.checked_sub(1)?) as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_lie_end_to_end_and_dead_states_take_no_cells() {
        let ranges = [(2, 4), (NEVER, 0), (5, 4), (0, 0)].into_iter();
        let (windows, cells) = Window::lay_out(ranges, (), &mut Meter::new(1 << 10)).unwrap();
        assert_eq!([1, 2, 4, 5].map(|length| windows[0].cell(length)), [None, Some(0), Some(2), None]);
        assert_eq!([1, 3, 9].map(|length| windows[0].cell_up_to(length)), [None, Some(1), Some(2)]);
        assert_eq!((windows[1].cell_up_to(9), windows[3].cell(0), cells.len()), (None, Some(3), 4));
    }
}
