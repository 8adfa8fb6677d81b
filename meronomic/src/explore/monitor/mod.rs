//! Checks a sequence while it happens.

mod columns;
mod engine;
mod refusal;
mod tracker;

use core::fmt;
use std::boxed::Box;
use std::sync::{Arc, MutexGuard, PoisonError};
use std::vec::Vec;

use self::columns::Columns;
use self::engine::{Engine, REFUSED, Searcher};
pub use self::refusal::Refusal;
use self::refusal::{Cause, Place};
use super::error::ExploreError;
use crate::model::form::Form;
use crate::model::operand::Operand;
use crate::model::shape::Shape;

/// Follows a sequence step by step, and takes only steps after which it can still become a member.
///
/// Get one from [`Space::monitor`](crate::Space::monitor), and clone it for each sequence to follow.
///
/// ```
/// use meronomic::{primitives, reduce};
///
/// primitives! { OPEN, WRITE, CLOSE; }
/// let file = reduce!(seq(OPEN, WRITE, CLOSE), p.every(WRITE).after(OPEN) && p.last() == CLOSE);
///
/// let mut monitor = file.monitor()?;
/// assert_eq!(monitor.push(WRITE).unwrap_err().rules(), ["p.every(WRITE).after(OPEN)"]);
/// assert_eq!(monitor.next_steps().collect::<Vec<_>>(), [OPEN, CLOSE]);
///
/// monitor.push(OPEN)?;
/// assert!(!monitor.is_complete());
/// monitor.push(CLOSE)?;
/// assert!(monitor.is_complete());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Cost
///
/// Up to some 30,000 states are tabulated in advance. A step is then two table lookups, and neither it nor
/// a clone allocates. With more states, each step searches for a way to finish instead. Clones take turns
/// at that search and share what it has learnt, in memory that is reused.
#[derive(Clone)]
pub struct Monitor<'s> {
    /// Where the current row starts in the table.
    row: u32,
    table: Arc<[u32]>,
    columns: Columns,
    /// The tracked state if the engine searches, and otherwise empty.
    state: Box<[u32]>,
    shared: Arc<Shared<'s>>,
}

/// The slow paths take this and never the monitor, so a caller's loop can keep the monitor in registers.
struct Shared<'s> {
    table: Arc<[u32]>,
    engine: Arc<Engine<'s>>,
}

impl<'s> Monitor<'s> {
    pub(super) fn new(shape: &'s Shape<'s>, memory_limit: usize) -> Result<Self, ExploreError> {
        if !shape.admits(Form::Sequence) {
            return Err(ExploreError::NotSequential);
        }
        let (engine, table) = Engine::new(shape, memory_limit)?;
        let machine = &engine.tracker.machine;
        let columns = engine.tracker.classes().of.iter().map(|class| 1 + u32::from(*class));
        let columns: Vec<_> = machine.goal.alphabet.operands.iter().copied().zip(columns).collect();
        let shared = Shared { table: table.into(), engine: Arc::new(engine) };
        let state = shared.searcher().map(|searcher| searcher.start.as_slice().into()).unwrap_or_default();
        let (table, columns) = (Arc::clone(&shared.table), Columns::new(&columns));
        Ok(Self { row: 0, table, columns, state, shared: Arc::new(shared) })
    }

    /// Adds a step to the sequence.
    ///
    /// # Errors
    ///
    /// If no member of the space starts that way. The monitor then stays as it was.
    #[inline]
    pub fn push(&mut self, step: impl Into<Operand<'s>>) -> Result<(), Refusal<'s>> {
        // Read before any branch, so that a caller's loop can keep them in registers.
        let (step, row, table) = (step.into(), self.row, &*self.table);
        if let Some(column) = self.columns.get(step)
            && let Some(&next) = table.get((row + column) as usize)
            && next != REFUSED
        {
            self.row = next;
        } else {
            self.row = self.shared.push_slowly(row, &mut self.state, step.shape)?;
        }
        Ok(())
    }

    /// The steps that [`push`](Self::push) would take now, in the order the operands were written.
    pub fn next_steps(&self) -> impl Iterator<Item = Operand<'s>> {
        let tracker = &self.shared.engine.tracker;
        let allows = move |class: usize| match self.shared.searcher() {
            Some(mut searcher) => searcher.allows(tracker, &self.state, class) == Ok(true),
            None => self.table[self.row as usize + 1 + class] != REFUSED,
        };
        let operands = tracker.machine.goal.alphabet.operands.iter().zip(&tracker.classes().of);
        operands.filter(move |(_, class)| allows(usize::from(**class))).map(|(operand, _)| *operand)
    }

    /// Whether the steps so far are a member of the space. More may still be allowed.
    #[must_use]
    #[inline]
    pub fn is_complete(&self) -> bool {
        self.table[self.row as usize] == 1 || (!self.state.is_empty() && self.shared.accepts(&self.state))
    }

    /// Goes back to before the first step.
    #[inline]
    pub fn reset(&mut self) {
        self.row = 0;
        if !self.state.is_empty() {
            self.shared.restart(&mut self.state);
        }
    }
}

impl<'s> Shared<'s> {
    fn searcher(&self) -> Option<MutexGuard<'_, Searcher>> {
        // No caller's code runs under the lock, and each search starts afresh.
        Some(self.engine.searcher.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    #[cold]
    fn accepts(&self, state: &[u32]) -> bool {
        self.searcher().is_some_and(|mut searcher| searcher.accepts(&self.engine.tracker, state))
    }

    #[cold]
    fn restart(&self, state: &mut [u32]) {
        if let Some(searcher) = self.searcher() {
            state.copy_from_slice(&searcher.start);
        }
    }

    /// All that is not a plain step through the table. Gives the next row. It takes no label, which saves
    /// the plain steps a load.
    #[cold]
    fn push_slowly(&self, row: u32, state: &mut [u32], step: &'s Shape<'s>) -> Result<u32, Refusal<'s>> {
        let step = step.as_operand();
        let tracker = &self.engine.tracker;
        let refuse = |step, cause| Err(Refusal { engine: Arc::clone(&self.engine), step, cause });
        let alphabet = &tracker.machine.goal.alphabet;
        let Some(operand) = alphabet.find(step) else { return refuse(step, Cause::NotAnOperand) };
        let (step, class) = (alphabet.operands[operand], usize::from(tracker.classes().of[operand]));
        let dead_end = |place| refuse(step, Cause::DeadEnd { place, class });
        let Some(mut searcher) = self.searcher() else {
            return match self.table[row as usize + 1 + class] {
                REFUSED => dead_end(Place::Row(row / self.engine.stride() as u32)),
                next => Ok(next),
            };
        };
        match searcher.allows(tracker, state, class) {
            Ok(true) => {
                state.copy_from_slice(&searcher.next);
                Ok(row)
            }
            Ok(false) => dead_end(Place::Record(tracker.record(state).to_vec())),
            Err(error) => refuse(step, Cause::Undecided(error)),
        }
    }
}

impl fmt::Debug for Monitor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Monitor");
        fields.field("space", self.shared.engine.tracker.machine.goal.alphabet.shape);
        fields.field("is_complete", &self.is_complete()).finish_non_exhaustive()
    }
}
