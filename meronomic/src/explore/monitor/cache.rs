//! The states that a monitor and its clones have met, and the transitions between them.
//!
//! The table is read without a lock. An entry is written once, and means the same in every copy of the table,
//! so relaxed atomics are enough: a reader that misses one takes the lock and finds it there. The table doubles
//! as it fills, and a monitor picks up the new copy at its next miss.
//!
//! Nothing is evicted, since any clone may stand in any row. Once the cache is full, a monitor that leaves
//! the table carries its own [`Whereabouts`] until it comes back to a known state.

use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;
use std::sync::Arc;
use std::vec;
use std::vec::Vec;

use crate::explore::meter::Meter;
use crate::explore::states::States;

const FIRST_ROWS: usize = 16;

/// Where a state's transitions start in the table. It is odd if the sequence is complete.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Row(u32);

impl Row {
    /// For a state outside the table. None of its transitions is ever known.
    pub(super) fn outside(is_complete: bool) -> Self {
        Self(is_complete.into())
    }

    #[inline]
    pub(super) fn is_outside(self) -> bool {
        self.0 <= 1
    }

    #[inline]
    pub(super) fn is_complete(self) -> bool {
        self.0 & 1 == 1
    }
}

/// No transition leads outside, so those two rows stand for these in an entry.
const UNKNOWN: u32 = 0;
const REFUSED: u32 = 1;

#[derive(Clone)]
pub(super) struct Table(Arc<[AtomicU32]>);

/// A table's entries, for a caller's loop to keep in registers.
#[derive(Clone, Copy)]
pub(super) struct Entries<'t>(&'t [AtomicU32]);

impl Entries<'_> {
    /// The next row, if the step is known to be allowed.
    #[inline]
    pub(super) fn next(self, row: Row, column: u32) -> Option<Row> {
        let next = Row(self.0.get(row.0.wrapping_add(column) as usize)?.load(Relaxed));
        (!next.is_outside()).then_some(next)
    }

    /// `Some(None)` if the step is known to be refused.
    pub(super) fn known(self, row: Row, column: u32) -> Option<Option<Row>> {
        let entry = self.0[(row.0 + column) as usize].load(Relaxed);
        (entry != UNKNOWN).then_some((entry != REFUSED).then_some(Row(entry)))
    }
}

impl Table {
    #[inline]
    pub(super) fn entries(&self) -> Entries<'_> {
        Entries(&self.0)
    }

    /// It goes up by one each time that the table doubles, and stays below 32.
    pub(super) fn generation(&self) -> usize {
        self.0.len().ilog2() as usize
    }

    fn with_len(&self, len: usize) -> Self {
        let entry = |place| self.0.get(place).map_or(UNKNOWN, |entry: &AtomicU32| entry.load(Relaxed));
        Self((0..len).map(|place| AtomicU32::new(entry(place))).collect())
    }
}

/// All that is known of a sequence so far.
#[derive(Clone, Default)]
pub(super) struct Whereabouts {
    pub record: Vec<u32>,
    /// The words of the lazy DFA's state. None after a checkpoint, which has only the record.
    pub dfa: Vec<u32>,
}

pub(super) struct Cache {
    pub table: Table,
    /// The entries for one state: even, with one to spare for the odd rows.
    stride: usize,
    /// The bits that each word of a record needs.
    widths: Vec<u32>,
    /// Packed. The state numbered n has `rows[n]`, and its DFA state in `dfa_states`.
    records: States,
    rows: Vec<(Row, Option<u32>)>,
    dfa_states: States,
    packed: Vec<u32>,
    /// In bytes.
    capacity: usize,
    meter: Meter,
}

impl Cache {
    /// `bounds` are [`Tracker::bounds`](super::tracker::Tracker::bounds).
    pub(super) fn new(columns: usize, bounds: &[u32], dfa_width: usize, capacity: usize) -> Self {
        let stride = (columns + 1).next_multiple_of(2);
        let widths: Vec<_> = bounds.iter().map(|bound| u32::BITS - (bound + 1).leading_zeros()).collect();
        let packed = vec![0; widths.iter().map(|width| *width as usize).sum::<usize>() / 32 + 2];
        Self {
            table: Table(Arc::new([])).with_len(FIRST_ROWS * stride),
            stride,
            widths,
            records: States::new(packed.len()),
            rows: Vec::new(),
            dfa_states: States::new(dfa_width),
            packed,
            capacity,
            meter: Meter::new(usize::MAX),
        }
    }

    pub(super) fn connect(&self, from: Row, column: u32, to: Option<Row>) {
        if !from.is_outside() && to.is_none_or(|to| !to.is_outside()) {
            self.table.0[(from.0 + column) as usize].store(to.map_or(REFUSED, |to| to.0), Relaxed);
        }
    }

    /// The row of `state`, which is added if it is new and there is room. There always is for the first.
    pub(super) fn row(&mut self, state: &Whereabouts, is_complete: bool) -> Row {
        self.pack(&state.record, is_complete);
        let held = self.meter.held() + 2 * size_of_val(&self.table.0[..]);
        let has_room = self.rows.is_empty() || held < self.capacity;
        let number = match self.records.find(&self.packed) {
            Some(number) => Some(number),
            None => has_room.then(|| self.add(is_complete)).flatten(),
        };
        let Some((row, dfa)) = number.map(|number| &mut self.rows[number as usize]) else {
            return Row::outside(is_complete);
        };
        if dfa.is_none() && !state.dfa.is_empty() && has_room {
            *dfa = self.dfa_states.insert(&state.dfa, &mut self.meter).ok().map(|(number, _)| number);
        }
        *row
    }

    /// Adds `packed`.
    fn add(&mut self, is_complete: bool) -> Option<u32> {
        self.meter.reserve(&mut self.rows, 1).ok()?;
        let (number, _) = self.records.insert(&self.packed, &mut self.meter).ok()?;
        let start = (number as usize + 1) * self.stride;
        if start + self.stride > self.table.0.len() {
            self.table = self.table.with_len(2 * self.table.0.len());
        }
        self.rows.push((Row(start as u32 + u32::from(is_complete)), None));
        Some(number)
    }

    /// Fills `state` from a row of the table.
    pub(super) fn load(&self, row: Row, state: &mut Whereabouts) {
        let number = row.0 as usize / self.stride - 1;
        let (packed, mut at) = (self.records.get(number as u32), 1);
        state.record.clear();
        state.record.extend(self.widths.iter().map(|width| {
            let both = u64::from(packed[at / 32 + 1]) << 32 | u64::from(packed[at / 32]);
            let value = both >> (at % 32) & ((1 << width) - 1);
            at += *width as usize;
            (value as u32).wrapping_sub(2)
        }));
        state.dfa.clear();
        state.dfa.extend_from_slice(self.rows[number].1.map_or(&[], |number| self.dfa_states.get(number)));
    }

    /// Adding 2 wraps the settled states round to the smallest numbers. The first bit keeps the empty sequence,
    /// which is never complete, apart from others with its record.
    fn pack(&mut self, record: &[u32], is_complete: bool) {
        self.packed.fill(0);
        self.packed[0] = is_complete.into();
        let mut at = 1;
        for (word, width) in record.iter().zip(&self.widths) {
            let value = u64::from(word.wrapping_add(2));
            debug_assert!(value >> width == 0, "a state is beyond its bound");
            let shifted = value << (at % 32);
            self.packed[at / 32] |= shifted as u32;
            self.packed[at / 32 + 1] |= (shifted >> 32) as u32;
            at += *width as usize;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::term::{FAILS, HOLDS};

    #[test]
    fn records_come_back_whole_and_a_full_cache_adds_none() {
        let mut cache = Cache::new(3, &[1, 1_000_001, u32::MAX - 1, 2, 1], 1, 1 << 14);
        let state = |count| Whereabouts {
            record: vec![0, count, u32::MAX - count, FAILS, HOLDS],
            dfa: vec![count % 7],
        };
        let rows: Vec<_> = (0..1000).map(|it| cache.row(&state(it * 1000), it % 2 == 1)).collect();
        let kept = rows.iter().take_while(|row| !row.is_outside()).count();
        assert!((FIRST_ROWS..500).contains(&kept) && rows[kept..].iter().all(|row| row.is_outside()));
        for (row, number) in rows[..kept].iter().zip(0..) {
            let (mut loaded, expected) = (Whereabouts::default(), state(number * 1000));
            cache.load(*row, &mut loaded);
            assert_eq!((&loaded.record, &loaded.dfa), (&expected.record, &expected.dfa));
            assert!(
                row.is_complete() == (number % 2 == 1) && cache.row(&expected, row.is_complete()) == *row
            );
        }
    }
}
