//! Checks a sequence while it happens, by a lazy DFA with a cache of transitions in front.
//!
//! A state pairs the explorer's [`LazyDfa`](super::sequence::lazy::LazyDfa), which says whether the sequence
//! can be finished, with a record of each term, which says why not and goes into checkpoints. Every state that
//! a monitor stands in can be finished, except the start of a space with no sequence.
//!
//! | File | Job |
//! |---|---|
//! | [`columns`], [`cache`] | a step that was taken before: two loads, and no lock |
//! | [`engine`] | any other step |
//! | [`tracker`] | the record |
//! | [`blame`], [`refusal`] | the rules in a step's way |
//! | [`checkpoint`], [`digest`] | the record as text |

mod blame;
mod cache;
mod checkpoint;
mod columns;
mod digest;
mod engine;
mod refusal;
mod tracker;

use core::fmt;
use std::boxed::Box;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

use self::cache::{Row, Table, Whereabouts};
pub use self::checkpoint::CheckpointError;
use self::columns::Columns;
use self::engine::Engine;
use self::refusal::Cause;
pub use self::refusal::{OwnedRefusal, Refusal};
use super::element::{Told, TraceElement};
use super::error::ExploreError;
use crate::model::form::Form;
use crate::model::operand::Operand;
use crate::model::shape::{EMPTY, Shape};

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
/// The first time that a step is taken from some state, it searches for a way to finish. From then on it is two
/// table look-ups for all clones, without a lock or an allocation. That cache stops growing at about 64 MiB,
/// and steps beyond it search each time.
#[derive(Clone)]
pub struct Monitor<'s> {
    row: Row,
    start: Row,
    table: Table,
    columns: Columns,
    /// The state, while `row` is outside the table.
    outside: Whereabouts,
    engine: Arc<Engine<'s>>,
}

impl<'s> Monitor<'s> {
    pub(super) fn new(shape: &'s Shape<'s>, memory_limit: usize) -> Result<Self, ExploreError> {
        if !shape.admits(Form::Sequence) {
            return Err(ExploreError::NotSequential);
        }
        let engine = Engine::new(shape, memory_limit)?;
        let columns = engine.columns.of.iter().map(|column| u32::from(*column));
        let columns: Vec<_> = engine.tracker.alphabet.operands.iter().copied().zip(columns).collect();
        Ok(Self {
            row: engine.start,
            start: engine.start,
            table: engine.table(),
            columns: Columns::new(&columns),
            outside: Whereabouts::default(),
            engine: Arc::new(engine),
        })
    }

    /// Adds a step to the sequence: an operand, a [`Step`](crate::borrowed::Step) or a label.
    ///
    /// # Errors
    ///
    /// If no member of the space starts that way. The monitor then stays as it was.
    #[inline]
    pub fn push(&mut self, step: impl TraceElement<'s>) -> Result<(), Refusal<'s>> {
        step.__tell(|told| {
            // Read before any branch, so that a caller's loop can keep them in registers.
            let (row, table) = (self.row, &self.table);
            let column = match told {
                Told::Operand(step) => self.columns.get(step),
                Told::Label(label) => {
                    self.engine.labels.find(label).map(|it| self.engine.columns.of[it].into())
                }
            };
            self.row = match (column.and_then(|column| table.next(row, column)), told) {
                (Some(next), _) => next,
                (None, Told::Operand(step)) => self.push_shape(step.shape)?,
                (None, Told::Label(label)) => self.push_label(label)?,
            };
            Ok(())
        })
    }

    /// It takes no label, which saves the plain steps a load.
    #[cold]
    fn push_shape(&mut self, step: &'s Shape<'s>) -> Result<Row, Refusal<'s>> {
        match self.engine.tracker.alphabet.find(step.as_operand()) {
            Some(operand) => self.push_operand(operand),
            None => Err(self.refusal(step.as_operand(), Cause::NotAnOperand)),
        }
    }

    #[cold]
    fn push_label(&mut self, label: &str) -> Result<Row, Refusal<'s>> {
        match self.engine.labels.find(label) {
            Some(operand) => self.push_operand(operand),
            None => Err(self.refusal(EMPTY.as_operand(), Cause::UnknownLabel(label.into()))),
        }
    }

    fn push_operand(&mut self, operand: usize) -> Result<Row, Refusal<'s>> {
        let is_refused = self.table.refuses(self.row, self.engine.columns.of[operand].into());
        let next = match is_refused {
            true => Ok(None),
            false => self.engine.step(self.row, &mut self.outside, &mut self.table, operand),
        };
        let cause = match next {
            Ok(Some(next)) => return Ok(next),
            Ok(None) => {
                let outside = self.row.is_outside().then(|| Box::new(self.outside.clone()));
                Cause::DeadEnd { row: self.row, outside, operand }
            }
            Err(error) => Cause::Undecided(error),
        };
        Err(self.refusal(self.engine.tracker.alphabet.operands[operand], cause))
    }

    fn refusal(&self, step: Operand<'s>, cause: Cause) -> Refusal<'s> {
        Refusal { engine: Arc::clone(&self.engine), step, cause }
    }

    /// The steps that [`push`](Self::push) would take now, in the order the operands were written.
    pub fn next_steps(&self) -> impl Iterator<Item = Operand<'s>> {
        let Self { row, table, outside, engine, .. } = self;
        let allows = move |operand: usize| {
            let column = engine.columns.of[operand].into();
            table.next(*row, column).is_some()
                || !table.refuses(*row, column) && engine.allows(*row, outside, operand) == Ok(true)
        };
        let operands = engine.tracker.alphabet.operands.iter().enumerate();
        operands.filter(move |(operand, _)| allows(*operand)).map(|(_, operand)| *operand)
    }

    /// Whether the steps so far are a member of the space. More may still be allowed.
    #[must_use]
    #[inline]
    pub fn is_complete(&self) -> bool {
        self.row.is_complete()
    }

    /// Goes back to before the first step.
    #[inline]
    pub fn reset(&mut self) {
        self.row = self.start;
    }

    /// Where the sequence stands, as one short word of ASCII that later builds and releases can
    /// [`resume`](crate::borrowed::Space::resume).
    ///
    /// It holds what the rules remember and not the steps, so it does not grow with the sequence.
    ///
    /// ```
    /// use meronomic::{Sequential, primitives, space};
    ///
    /// primitives! { ORDER, PAY, SHIP; }
    /// const SALE: Sequential = space!([ORDER, PAY+, SHIP]);
    ///
    /// let mut monitor = SALE.monitor()?;
    /// monitor.push(ORDER)?;
    /// let stored: String = monitor.checkpoint();
    ///
    /// let mut later = SALE.resume(&stored)?;
    /// assert!(later.push("SHIP").is_err() && later.push("PAY").is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn checkpoint(&self) -> String {
        let record = (self.row != self.start).then(|| self.engine.record(self.row, &self.outside));
        self.engine.format().write(&self.engine.tracker, record.as_deref())
    }

    /// Goes to where a [`checkpoint`](Self::checkpoint) was taken, and keeps the cache that it shares with its
    /// clones.
    ///
    /// # Errors
    ///
    /// If the text is not a whole checkpoint of this space, or if a limit is reached. The monitor then stays as
    /// it was.
    pub fn restore(&mut self, checkpoint: &str) -> Result<(), CheckpointError> {
        let Some(record) = self.engine.format().read(&self.engine.tracker, checkpoint)? else {
            self.reset();
            return Ok(());
        };
        let state = Whereabouts { record, dfa: Vec::new() };
        self.row = self.engine.enter(&state)?.ok_or(CheckpointError::Damaged)?;
        (self.outside, self.table) = (state, self.engine.table());
        Ok(())
    }
}

impl fmt::Debug for Monitor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Monitor");
        fields.field("space", self.engine.tracker.alphabet.shape);
        fields.field("is_complete", &self.is_complete()).finish_non_exhaustive()
    }
}
