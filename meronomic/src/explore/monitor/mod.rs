//! Checks a sequence while it happens.

mod columns;
mod engine;
mod refusal;
mod tracker;

use core::fmt;
use std::sync::{Arc, MutexGuard, PoisonError};
use std::vec::Vec;

use self::columns::Columns;
use self::engine::{Engine, REFUSED, Searcher};
pub use self::refusal::Refusal;
use self::refusal::{Cause, Place};
use super::error::ExploreError;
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
pub struct Monitor {
    /// Where the current row starts in `table`.
    row: u32,
    table: Arc<[u32]>,
    columns: Columns,
    /// The tracked state, if the engine searches.
    state: Vec<u32>,
    engine: Arc<Engine>,
}

impl Monitor {
    pub(super) fn new(shape: &'static Shape, memory_limit: usize) -> Result<Self, ExploreError> {
        let (engine, table) = Engine::new(shape, memory_limit)?;
        let machine = &engine.tracker.machine;
        let columns = machine.classes.of.iter().map(|class| 1 + u32::from(*class));
        let columns: Vec<_> = machine.goal.alphabet.operands.iter().copied().zip(columns).collect();
        let (columns, engine) = (Columns::new(&columns), Arc::new(engine));
        let mut monitor = Self { row: 0, table: table.into(), columns, state: Vec::new(), engine };
        monitor.reset();
        Ok(monitor)
    }

    /// Adds a step to the sequence.
    ///
    /// # Errors
    ///
    /// If no member of the space starts that way. The monitor then stays as it was.
    #[inline]
    pub fn push(&mut self, step: impl Into<Operand>) -> Result<(), Refusal> {
        let step = step.into();
        if let Some(column) = self.columns.get(step)
            && let Some(&next) = self.table.get((self.row + column) as usize)
            && next != REFUSED
        {
            self.row = next;
        } else {
            // By value, so that a caller's loop can keep the row in a register.
            self.row = push_slowly(&self.engine, &self.table, self.row, &mut self.state, step)?;
        }
        Ok(())
    }

    /// The steps that [`push`](Self::push) would take now, in the order the operands were written.
    pub fn next_steps(&self) -> impl Iterator<Item = Operand> {
        let (tracker, machine) = (&self.engine.tracker, &self.engine.tracker.machine);
        let allows = move |class: usize| match searcher(&self.engine) {
            Some(mut searcher) => searcher.allows(tracker, &self.state, class) == Ok(true),
            None => self.table[self.row as usize + 1 + class] != REFUSED,
        };
        let operands = machine.goal.alphabet.operands.iter().zip(&machine.classes.of);
        operands.filter(move |(_, class)| allows(usize::from(**class))).map(|(operand, _)| *operand)
    }

    /// Whether the steps so far are a member of the space. More may still be allowed.
    #[must_use]
    #[inline]
    pub fn is_complete(&self) -> bool {
        match searcher(&self.engine) {
            Some(mut searcher) => self.engine.tracker.machine.accepts(&self.state, &mut searcher.scratch),
            None => self.table[self.row as usize] == 1,
        }
    }

    /// Goes back to before the first step.
    #[inline]
    pub fn reset(&mut self) {
        self.row = 0;
        if let Some(searcher) = searcher(&self.engine) {
            self.state.clone_from(&searcher.start);
        }
    }
}

#[inline]
fn searcher(engine: &Engine) -> Option<MutexGuard<'_, Searcher>> {
    // No caller's code runs under the lock, and each search starts afresh.
    Some(engine.searcher.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
}

/// All that is not a plain step through the table. Gives the next row.
#[cold]
fn push_slowly(
    engine: &Arc<Engine>,
    table: &[u32],
    row: u32,
    state: &mut [u32],
    step: Operand,
) -> Result<u32, Refusal> {
    let (tracker, alphabet) = (&engine.tracker, &engine.tracker.machine.goal.alphabet);
    let refuse = |step, cause| Err(Refusal { engine: Arc::clone(engine), step, cause });
    let Some(operand) = alphabet.find(step) else { return refuse(step, Cause::NotAnOperand) };
    let (step, class) = (alphabet.operands[operand], usize::from(tracker.machine.classes.of[operand]));
    let Some(mut searcher) = searcher(engine) else {
        return match table[row as usize + 1 + class] {
            REFUSED => {
                refuse(step, Cause::DeadEnd { place: Place::Row(row / engine.stride() as u32), class })
            }
            next => Ok(next),
        };
    };
    match searcher.allows(tracker, state, class) {
        Ok(true) => {
            state.copy_from_slice(&searcher.next);
            Ok(row)
        }
        Ok(false) => {
            refuse(step, Cause::DeadEnd { place: Place::Record(tracker.record(state).to_vec()), class })
        }
        Err(error) => refuse(step, Cause::Undecided(error)),
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Monitor");
        fields.field("space", self.engine.tracker.machine.goal.alphabet.shape);
        fields.field("is_complete", &self.is_complete()).finish_non_exhaustive()
    }
}
