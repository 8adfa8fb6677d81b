//! `agg(…)`.

use super::compose::Totals;
use super::message::{Report, refuse};
use crate::model::id::mix;
use crate::model::label::Label;
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::{Operator, Shape};
use crate::model::space::Space;
use crate::model::table::{Filled, Slot, Table, TableBuf, TableWriter};

/// Room to count well past the limit, for the error message.
const MAX_ROOM: usize = 8 * MAX_OPERANDS;

/// An operand of `agg` as it was written.
pub struct Part<'s> {
    pub(super) label: Label<'s>,
    pub(super) shape: &'s Shape<'s>,
    primitives: usize,
}

pub const fn part<'s, K, A>(space: Space<'s, K, A>, name: &'s str, key: u64) -> Part<'s> {
    // Merging the operands is work too, which the limit on primitives must bound.
    let operands = space.shape.operands.slots.len() + space.shape.parts.slots.len();
    let primitives = if operands > space.actions.len { operands } else { space.actions.len };
    Part { label: Label { name, key, copy: 1 }, shape: space.shape, primitives }
}

pub const fn part_room(written: &[Part<'_>]) -> usize {
    room(written).0
}

pub const fn operand_room(written: &[Part<'_>]) -> usize {
    room(written).1
}

const fn room(mut written: &[Part<'_>]) -> (usize, usize) {
    let (mut parts, mut operands) = (written.len(), written.len());
    while let [part, rest @ ..] = written {
        parts += part.shape.parts.slots.len();
        operands += part.shape.operands.slots.len();
        written = rest;
    }
    (if parts > MAX_ROOM { MAX_ROOM } else { parts }, if operands > MAX_ROOM { MAX_ROOM } else { operands })
}

/// What a union gathers besides its two tables.
pub(crate) struct Summary {
    totals: Totals,
    may_be_empty: bool,
}

impl Summary {
    pub(crate) const NOTHING: Self = Self { totals: Totals::ZERO, may_be_empty: true };

    pub(crate) const fn shape<'s>(
        &self,
        parts: (Table<'s>, Filled),
        operands: (Table<'s>, Filled),
    ) -> Shape<'s> {
        let mut shape = Shape {
            operands_id: operands.1.id,
            spelling: mix(operands.1.spelling.0, parts.1.spelling.0),
            operands: operands.0,
            parts: parts.0,
            depth: self.totals.depth,
            may_be_empty: self.may_be_empty,
            primitives: self.totals.primitives,
            ..Shape::bare(Operator::Agg, parts.1.id)
        };
        // The identity law: a union with one part is that part.
        if let [Slot { shape: only, .. }] = shape.parts.slots {
            (shape.id, shape.unreduced_id, shape.rules_id) = (only.id, only.unreduced_id, only.rules_id);
        }
        shape
    }
}

/// The storage of a const `agg`.
pub struct Union<'s, const PARTS: usize, const OPERANDS: usize> {
    parts: TableBuf<'s, PARTS>,
    operands: TableBuf<'s, OPERANDS>,
    summary: Summary,
}

impl<'s, const PARTS: usize, const OPERANDS: usize> Union<'s, PARTS, OPERANDS> {
    #[track_caller]
    pub const fn new(written: &[Part<'s>]) -> Self {
        let mut union = Self { parts: TableBuf::new(), operands: TableBuf::new(), summary: Summary::NOTHING };
        let Self { parts, operands, summary } = &mut union;
        Uniter { parts: parts.open(), operands: operands.open(), summary, report: Report::Panic }
            .unite(written);
        union
    }

    pub const fn shape(&'static self) -> Shape<'static> {
        let Self { parts, operands, summary } = self;
        let mut shape = summary.shape((parts.table(), parts.filled), (operands.table(), operands.filled));
        shape.const_operands = operands.table().slots;
        shape
    }
}

/// Flattens the parts of a union, and merges their operands.
pub(crate) struct Uniter<'b, 's> {
    pub parts: TableWriter<'b, 's>,
    pub operands: TableWriter<'b, 's>,
    pub summary: &'b mut Summary,
    pub report: Report<'b>,
}

impl<'s> Uniter<'_, 's> {
    #[track_caller]
    pub(crate) const fn unite(&mut self, mut written: &[Part<'s>]) {
        while let ([part, rest @ ..], true) = (written, self.size() <= MAX_ROOM - MAX_OPERANDS) {
            self.add(part);
            if self.report.refusal().is_some() {
                return;
            }
            written = rest;
        }
        if self.size() > MAX_OPERANDS {
            refuse!(
                self.report,
                "this union and its parts have ",
                (if written.is_empty() { "" } else { "at least " }),
                { self.size() },
                " operands, but the limit is ",
                { MAX_OPERANDS },
                "; group some of them into nested spaces"
            );
        }
    }

    const fn size(&self) -> usize {
        if self.parts.filled.len > self.operands.filled.len {
            self.parts.filled.len
        } else {
            self.operands.filled.len
        }
    }

    #[track_caller]
    const fn add(&mut self, part: &Part<'s>) {
        let shape = part.shape;
        self.summary.may_be_empty &= shape.may_be_empty;
        if let (Operator::Agg, None) = (shape.operator, &shape.reduction) {
            let mut nested = shape.parts.slots;
            while let [Slot { label, shape, .. }, rest @ ..] = nested {
                self.summary.totals.add(shape, 0, &mut self.report);
                self.parts.insert(*label, shape);
                nested = rest;
            }
            self.summary.totals.add(&crate::model::shape::EMPTY, part.primitives, &mut self.report);
        } else {
            self.summary.totals.add(shape, part.primitives, &mut self.report);
            self.parts.insert(part.label, shape);
        }
        if shape.is_primitive() {
            self.operands.insert(part.label, shape.unreduced()).is_primitive_part = true;
        }
        let mut operands = shape.operands.slots;
        while let [operand, rest @ ..] = operands {
            let is_unnamed = operand.is_unnamed && self.operands.table().find(operand.shape.id).is_none();
            let slot = self.operands.insert(operand.label, operand.shape);
            slot.is_unnamed |= is_unnamed;
            slot.is_element |= operand.is_element;
            slot.is_primitive_part |= operand.is_primitive_part;
            operands = rest;
        }
    }
}
