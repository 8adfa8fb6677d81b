//! The two ways to follow a sequence: by a table built in advance, or by searching at each step.

use std::sync::Mutex;
use std::vec;
use std::vec::Vec;

use super::tracker::Tracker;
use crate::explore::error::{ExploreError, Result};
use crate::explore::meter::Meter;
use crate::explore::sequence::automaton::{Automaton, Reach};
use crate::explore::sequence::search::Search;
use crate::explore::states::States;
use crate::model::limits::Limit;
use crate::model::shape::Shape;

/// In a row of the table: the step cannot be taken.
pub(super) const REFUSED: u32 = u32::MAX;

/// A table is built if it and its states fit in this many words, and has at most this many rows.
const TABLE_WORDS: usize = 1 << 21;
const TABLE_ROWS: usize = 1 << 15;
/// A search may remember this many words of states between steps, or more if its first needed more.
const MEMO_WORDS: usize = 1 << 20;

/// What all clones of a monitor share.
pub(super) struct Engine<'s> {
    pub tracker: Tracker<'s>,
    pub memory_limit: usize,
    /// The tracked state of each row of the table.
    pub rows: States,
    /// For a space whose table would be too large.
    pub searcher: Option<Mutex<Searcher>>,
}

impl<'s> Engine<'s> {
    /// The engine, and its table. A row says whether the sequence is complete, and then for each class,
    /// where the next row starts. A searching engine has one row, which refuses everything.
    pub(super) fn new(shape: &'s Shape<'s>, memory_limit: usize) -> Result<(Self, Vec<u32>)> {
        let mut meter = Meter::new(memory_limit);
        let tracker = Tracker::new(shape, &mut meter)?;
        let mut engine = Self { tracker, memory_limit, rows: States::new(0), searcher: None };
        let mut closed = vec![REFUSED; engine.stride()];
        closed[0] = 0;
        let Some(start) = engine.tracker.start() else { return Ok((engine, closed)) };
        if let Ok(Some(table)) = meter.briefly(|meter| engine.tabulate(&start, meter)) {
            return Ok((engine, table));
        }
        meter.rest();
        engine.searcher = Some(Mutex::new(Searcher::new(&engine.tracker, start, meter)?));
        Ok((engine, closed))
    }

    pub(super) fn stride(&self) -> usize {
        1 + self.tracker.classes().len()
    }

    fn tabulate(&mut self, start: &[u32], meter: &mut Meter) -> Result<Option<Vec<u32>>> {
        let stride = self.stride();
        let reach = Reach { states: TABLE_ROWS.min(TABLE_WORDS / (start.len() + stride)), ..Reach::ALL };
        let (automaton, states) =
            Automaton::explore(&self.tracker.machine, &self.tracker, start, reach, meter)?;
        if automaton.is_partial {
            return Ok(None);
        }
        meter.hold(automaton.len() * stride * size_of::<u32>())?;
        let mut table = meter.filled(REFUSED, automaton.len() * stride)?;
        for (row, state) in table.chunks_mut(stride).zip(0..) {
            row[0] = automaton.accepts(state).into();
            for edge in automaton.edges.of(state) {
                row[1 + usize::from(edge.step.class)] = edge.target * stride as u32;
            }
        }
        self.rows = states;
        Ok(Some(table))
    }
}

pub(super) struct Searcher {
    pub start: Vec<u32>,
    /// The state after the last step that was tried.
    pub next: Vec<u32>,
    search: Search,
    memo_limit: usize,
    meter: Meter,
}

impl Searcher {
    fn new(tracker: &Tracker<'_>, start: Vec<u32>, mut meter: Meter) -> Result<Self> {
        let machine = &tracker.machine;
        let mut search = Search::new(machine);
        search.can_finish(machine, &start[..machine.width()], &mut meter)?;
        let memo_limit = (MEMO_WORDS / machine.width()).max(search.len() * 4);
        Ok(Self { next: start.clone(), start, search, memo_limit, meter })
    }

    pub(super) fn accepts(&mut self, tracker: &Tracker<'_>, state: &[u32]) -> bool {
        tracker.machine.accepts(state, &mut self.search.scratch)
    }

    /// Whether the sequence can be completed once `class` follows `state`.
    pub(super) fn allows(&mut self, tracker: &Tracker<'_>, state: &[u32], class: usize) -> Result<bool> {
        self.next.copy_from_slice(state);
        if !tracker.push(&mut self.next, class, &mut self.search.scratch) {
            return Ok(false);
        }
        if self.search.len() > self.memo_limit {
            self.search.forget(&mut self.meter);
        }
        let (machine, had_memo) = (&tracker.machine, self.search.len() > 0);
        let mut search = || {
            self.meter.rest();
            self.search.can_finish(machine, &self.next[..machine.width()], &mut self.meter)
        };
        match search() {
            // A failed search forgets everything, which may leave room enough.
            Err(ExploreError::Limit(error)) if had_memo && error.limit() == Limit::Memory => search(),
            outcome => outcome,
        }
    }
}
