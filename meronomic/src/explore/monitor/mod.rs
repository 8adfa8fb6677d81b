//! Checks a sequence while it happens, by a lazy DFA with a cache of transitions in front.
//!
//! A state pairs the explorer's [`LazyDfa`](super::sequence::lazy::LazyDfa), which says whether the sequence
//! can be finished, with a record of each term, which says why not and goes into checkpoints. Every state that
//! a monitor stands in can be finished, except the start of a space with no sequence.
//!
//! With `p.contains(PAY) && p.no(PAY).after(LOGOUT)`, the first push of LOGOUT misses the table. The lazy DFA
//! finds no way to finish, so the entry becomes a refusal, and later pushes read it there. Only if someone asks
//! why is the record stepped and searched under fewer and fewer rules, which leaves those two.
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
/// table look-ups for all clones, without a lock or an allocation. That cache stops growing once it passes 64 MiB,
/// and steps beyond it search each time.
#[derive(Clone)]
pub struct Monitor<'s> {
    row: Row,
    start: Row,
    table: Table,
    columns: Columns,
    /// The state, while `row` is outside the table.
    outside: Option<Box<Whereabouts>>,
    engine: Arc<Engine<'s>>,
}

impl<'s> Monitor<'s> {
    pub(super) fn new(shape: &'s Shape<'s>, memory_limit: usize) -> Result<Self, ExploreError> {
        if !shape.admits(Form::Sequence) {
            return Err(ExploreError::NotSequential);
        }
        let engine = Engine::new(shape, memory_limit)?;
        let operands = engine.tracker.alphabet.operands.iter().copied();
        Ok(Self {
            row: engine.start,
            start: engine.start,
            table: engine.table().clone(),
            columns: Columns::new(operands.zip(engine.columns.of.iter().map(|column| column.0))),
            outside: None,
            engine: Arc::new(engine),
        })
    }

    /// Adds a step to the sequence: an operand, a [`Step`](crate::borrowed::Step) or a label.
    ///
    /// # Errors
    ///
    /// If no member of the space starts that way. The monitor then stays as it was.
    #[inline(always)]
    pub fn push(&mut self, step: impl TraceElement<'s>) -> Result<(), Refusal<'s>> {
        step.__tell(
            #[inline(always)]
            |told| self.push_told(told),
        )
    }

    #[inline(always)]
    fn push_told(&mut self, told: Told<'_, 's>) -> Result<(), Refusal<'s>> {
        // Read before any branch, so that a caller's loop can keep them in registers.
        let (row, entries) = (self.row, self.table.entries());
        let column = match told {
            Told::Operand(step) => self.columns.get(step),
            Told::Label(label) => self.engine.labels.find(label).map(|it| self.engine.column(it)),
        };
        if let Some(next) = column.and_then(|column| entries.next(row, column)) {
            self.row = next;
            return Ok(());
        }
        // For the same reason, the slow path takes and gives values, and no reference into the monitor.
        let (engine, outside) = (Arc::clone(&self.engine), self.outside.take());
        let (next, outside, table) = match told {
            Told::Operand(step) => push_shape(engine, row, outside, step.shape),
            Told::Label(label) => push_label(engine, row, outside, label),
        };
        _ = (core::mem::replace(&mut self.outside, outside), core::mem::replace(&mut self.table, table));
        self.row = next?;
        Ok(())
    }

    /// The steps that [`push`](Self::push) would take now, in the order the operands were written.
    pub fn next_steps(&self) -> impl Iterator<Item = Operand<'s>> {
        let Self { row, outside, engine, .. } = self;
        let allows = move |operand| engine.allows(*row, outside.as_deref(), operand) == Ok(true);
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
        let record = (self.row != self.start).then(|| self.engine.record(self.row, self.outside.as_deref()));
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
        (self.outside, self.table) =
            (self.row.is_outside().then(|| state.into()), self.engine.table().clone());
        Ok(())
    }
}

/// The next row, the state outside the table, and the newest table.
type Pushed<'s> = (Result<Row, Refusal<'s>>, Option<Box<Whereabouts>>, Table);

/// It takes no label, which saves the plain steps a load.
#[cold]
fn push_shape<'s>(
    engine: Arc<Engine<'s>>,
    row: Row,
    outside: Option<Box<Whereabouts>>,
    step: &'s Shape<'s>,
) -> Pushed<'s> {
    let operand = engine.tracker.alphabet.find(step.as_operand());
    push_slowly(engine, row, outside, operand.ok_or((step.as_operand(), Cause::NotAnOperand)))
}

#[cold]
fn push_label<'s>(
    engine: Arc<Engine<'s>>,
    row: Row,
    outside: Option<Box<Whereabouts>>,
    label: &str,
) -> Pushed<'s> {
    let operand = engine.labels.find(label);
    push_slowly(
        engine,
        row,
        outside,
        operand.ok_or_else(|| (EMPTY.as_operand(), Cause::UnknownLabel(label.into()))),
    )
}

fn push_slowly<'s>(
    engine: Arc<Engine<'s>>,
    row: Row,
    mut outside: Option<Box<Whereabouts>>,
    operand: Result<usize, (Operand<'s>, Cause)>,
) -> Pushed<'s> {
    let next = operand.and_then(|operand| {
        let cause = match engine.step(row, &mut outside, operand) {
            Ok(Some(next)) => return Ok(next),
            Ok(None) => Cause::DeadEnd {
                row,
                outside: outside.as_ref().filter(|_| row.is_outside()).cloned(),
                operand,
            },
            Err(error) => Cause::Undecided(error),
        };
        Err((engine.tracker.alphabet.operands[operand], cause))
    });
    let table = engine.table().clone();
    (next.map_err(|(step, cause)| Refusal { engine, step, cause }), outside, table)
}

impl fmt::Debug for Monitor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Monitor");
        fields.field("space", self.engine.tracker.alphabet.shape);
        fields.field("is_complete", &self.is_complete()).finish_non_exhaustive()
    }
}
