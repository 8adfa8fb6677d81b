//! What all clones of a monitor share, and the steps that their table does not have yet.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::vec::Vec;

use super::blame::Finisher;
use super::cache::{Cache, Row, Table, Whereabouts};
use super::checkpoint::Format;
use super::tracker::{Moment, Tracker};
use crate::explore::element::Labels;
use crate::explore::error::{ExploreError, Result};
use crate::explore::meter::Meter;
use crate::explore::sequence::classes::Classes;
use crate::explore::sequence::lazy::LazyDfa;
use crate::model::limits::Limit;
use crate::model::shape::Shape;
use crate::proof::Question;

/// The cache stops growing at this many bytes, or at a quarter of the limit on memory.
const CACHE_BYTES: usize = 64 << 20;

pub(super) struct Engine<'s> {
    pub tracker: Tracker<'s>,
    pub labels: Labels,
    /// Operands that lead from each state to the same one share a column.
    pub columns: Classes,
    pub start: Row,
    pub memory_limit: usize,
    format: OnceLock<Format>,
    learnt: Mutex<Learnt<'s>>,
}

struct Learnt<'s> {
    cache: Cache,
    dfa: LazyDfa<'s>,
    /// Stands in for `dfa` after a checkpoint, with the meter of its memory.
    finisher: Option<(Finisher<'s>, Meter)>,
    /// Working memory: the states before and after a step.
    before: Whereabouts,
    after: Whereabouts,
}

impl<'s> Engine<'s> {
    pub(super) fn new(shape: &'s Shape<'s>, memory_limit: usize) -> Result<Self> {
        let tracker = Tracker::new(shape, &mut Meter::new(memory_limit))?;
        let dfa = LazyDfa::new(shape, memory_limit)?;
        let columns = Classes::by(tracker.alphabet.len(), |operand| {
            (tracker.cast.class(Some(operand)), dfa.columns().of[operand])
        });
        let words = dfa.start().map_or(Vec::new(), |start| dfa.words(start).to_vec());
        let mut cache = Cache::new(columns.len(), &tracker.bounds(), words.len(), cache_bytes(memory_limit));
        let before = Whereabouts { record: tracker.recorder.start(), dfa: words };
        let start = cache.row(&before, false);
        if dfa.start().is_none() {
            (0..columns.len()).for_each(|column| cache.connect(start, column, None));
        }
        let learnt = Learnt { cache, dfa, finisher: None, before, after: Whereabouts::default() };
        let (labels, format) = (Labels::new(&tracker.alphabet), OnceLock::new());
        Ok(Self { tracker, labels, columns, start, memory_limit, format, learnt: Mutex::new(learnt) })
    }

    fn learnt(&self) -> MutexGuard<'_, Learnt<'s>> {
        // No caller's code runs under the lock, and each step starts afresh.
        self.learnt.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn table(&self) -> Table {
        self.learnt().cache.table.clone()
    }

    pub(super) fn format(&self) -> &Format {
        self.format.get_or_init(|| Format::new(&self.tracker))
    }

    /// The record at `row`, or that of `outside` if the row is.
    pub(super) fn record(&self, row: Row, outside: &Whereabouts) -> Vec<u32> {
        if row.is_outside() {
            return outside.record.clone();
        }
        let mut state = Whereabouts::default();
        self.learnt().cache.load(row, &mut state);
        state.record
    }

    /// Whether some member has `operand` next.
    pub(super) fn allows(&self, row: Row, outside: &Whereabouts, operand: usize) -> Result<bool> {
        Ok(self.learnt().step(self, row, outside, operand)?.is_some())
    }

    /// The row after `operand`, if some member goes on so. It brings `outside` and `table` up to date.
    pub(super) fn step(
        &self,
        row: Row,
        outside: &mut Whereabouts,
        table: &mut Table,
        operand: usize,
    ) -> Result<Option<Row>> {
        let mut learnt = self.learnt();
        let next = learnt.step(self, row, outside, operand)?;
        if next.is_some_and(Row::is_outside) {
            core::mem::swap(outside, &mut learnt.after);
        }
        table.follow(&learnt.cache.table);
        Ok(next)
    }

    /// The row of a sequence that is not empty, from its record. `None` if no member starts so.
    pub(super) fn enter(&self, state: &Whereabouts) -> Result<Option<Row>> {
        let mut learnt = self.learnt();
        let moment = Moment { tracker: &self.tracker, record: &state.record, step: None };
        let verdict = self.judge(&mut learnt.finisher, &moment)?;
        Ok(verdict.map(|is_complete| learnt.cache.row(state, is_complete)))
    }

    fn judge(
        &self,
        finisher: &mut Option<(Finisher<'s>, Meter)>,
        moment: &Moment<'_, 's>,
    ) -> Result<Option<bool>> {
        let (finisher, meter) = match finisher {
            Some(built) => built,
            None => {
                let mut meter = Meter::new(self.memory_limit);
                finisher.insert((
                    Finisher::new(&Question::about(self.tracker.alphabet.shape), &mut meter)?,
                    meter,
                ))
            }
        };
        let mut judge = || {
            meter.rest();
            finisher.judge(moment, meter)
        };
        match judge() {
            // A failed search forgets everything, which may leave room enough.
            Err(ExploreError::Limit(error)) if error.limit() == Limit::Memory => judge(),
            verdict => verdict,
        }
    }
}

impl<'s> Learnt<'s> {
    /// If the next row is outside the table, its state is left in `after`.
    fn step(
        &mut self,
        engine: &Engine<'s>,
        row: Row,
        outside: &Whereabouts,
        operand: usize,
    ) -> Result<Option<Row>> {
        let Self { cache, dfa, finisher, before, after } = self;
        let column = engine.columns.of[operand].into();
        let before = match cache.table.next(row, column) {
            Some(next) => return Ok(Some(next)),
            None if cache.table.refuses(row, column) => return Ok(None),
            None if row.is_outside() => outside,
            None => {
                cache.load(row, before);
                before
            }
        };
        after.record.clone_from(&before.record);
        engine.tracker.step(&mut after.record, operand);
        after.dfa.clear();
        let verdict = if before.dfa.is_empty() {
            let step = Some((&before.record[..], operand));
            engine.judge(finisher, &Moment { tracker: &engine.tracker, record: &after.record, step })?
        } else {
            if dfa.bytes() > cache_bytes(engine.memory_limit) / 8 {
                dfa.clear()?;
            }
            let state = dfa.intern(&before.dfa)?;
            dfa.next(state, dfa.columns().of[operand].into())?.map(|next| {
                after.dfa.extend_from_slice(dfa.words(next));
                dfa.accepts(next)
            })
        };
        let next = verdict.map(|is_complete| cache.row(after, is_complete));
        cache.connect(row, column, next);
        Ok(next)
    }
}

fn cache_bytes(memory_limit: usize) -> usize {
    CACHE_BYTES.min(memory_limit / 4)
}
