//! What all clones of a monitor share, and the steps that their table does not have yet.

use std::boxed::Box;
use std::sync::{Mutex, OnceLock, PoisonError};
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
    /// Each copy of the cache's table by its generation, so that a known step never waits for a search.
    tables: [OnceLock<Table>; 32],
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
            (0..columns.len() as u32).for_each(|column| cache.connect(start, column, None));
        }
        let learnt = Mutex::new(Learnt { cache, dfa, finisher: None, before, after: Whereabouts::default() });
        let (labels, format, tables) = (Labels::new(&tracker.alphabet), OnceLock::new(), Default::default());
        let engine = Self { tracker, labels, columns, start, memory_limit, format, tables, learnt };
        engine.learn(|_| ());
        Ok(engine)
    }

    /// Does a job under the lock, and publishes the table if that made it grow.
    fn learn<T>(&self, job: impl FnOnce(&mut Learnt<'s>) -> T) -> T {
        // No caller's code runs under the lock, and each step starts afresh.
        let mut learnt = self.learnt.lock().unwrap_or_else(PoisonError::into_inner);
        let result = job(&mut learnt);
        self.tables[learnt.cache.table.generation()].get_or_init(|| learnt.cache.table.clone());
        result
    }

    /// The newest copy.
    pub(super) fn table(&self) -> &Table {
        self.tables.iter().rev().find_map(OnceLock::get).expect("the first is published at the start")
    }

    pub(super) fn column(&self, operand: usize) -> u32 {
        self.columns.of[operand].0.into()
    }

    pub(super) fn format(&self) -> &Format {
        self.format.get_or_init(|| Format::new(&self.tracker))
    }

    /// The record at `row`, or that of `outside` if the row is.
    pub(super) fn record(&self, row: Row, outside: Option<&Whereabouts>) -> Vec<u32> {
        if let Some(outside) = outside.filter(|_| row.is_outside()) {
            return outside.record.clone();
        }
        let mut state = Whereabouts::default();
        self.learn(|learnt| learnt.cache.load(row, &mut state));
        state.record
    }

    /// Whether some member has `operand` next.
    pub(super) fn allows(&self, row: Row, outside: Option<&Whereabouts>, operand: usize) -> Result<bool> {
        let known = self.table().entries().known(row, self.column(operand));
        Ok(known.map_or_else(|| self.learn(|learnt| learnt.step(self, row, outside, operand)), Ok)?.is_some())
    }

    /// The row after `operand`, if some member goes on so. If that is outside, it sets `outside`.
    pub(super) fn step(
        &self,
        row: Row,
        outside: &mut Option<Box<Whereabouts>>,
        operand: usize,
    ) -> Result<Option<Row>> {
        if let Some(known) = self.table().entries().known(row, self.column(operand)) {
            return Ok(known);
        }
        self.learn(|learnt| {
            let next = learnt.step(self, row, outside.as_deref(), operand)?;
            if next.is_some_and(Row::is_outside) {
                core::mem::swap(&mut **outside.get_or_insert_default(), &mut learnt.after);
            }
            Ok(next)
        })
    }

    /// The row of a sequence that is not empty, from its record. `None` if no member starts so.
    pub(super) fn enter(&self, state: &Whereabouts) -> Result<Option<Row>> {
        self.learn(|learnt| {
            let moment = Moment { tracker: &self.tracker, record: &state.record, step: None };
            let verdict = self.judge(&mut learnt.finisher, &moment)?;
            Ok(verdict.map(|is_complete| learnt.cache.row(state, is_complete)))
        })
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
        outside: Option<&Whereabouts>,
        operand: usize,
    ) -> Result<Option<Row>> {
        let Self { cache, dfa, finisher, before, after } = self;
        let before = outside.filter(|_| row.is_outside()).unwrap_or_else(|| {
            cache.load(row, before);
            before
        });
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
            dfa.next(state, dfa.columns().of[operand])?.map(|next| {
                after.dfa.extend_from_slice(dfa.words(next));
                dfa.accepts(next)
            })
        };
        let next = verdict.map(|is_complete| cache.row(after, is_complete));
        cache.connect(row, engine.column(operand), next);
        Ok(next)
    }
}

fn cache_bytes(memory_limit: usize) -> usize {
    CACHE_BYTES.min(memory_limit / 4)
}
