//! `agg(…)`.

use super::compose::Totals;
use super::message::fail;
use crate::model::id::mix;
use crate::model::label::Label;
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::{Operator, Shape};
use crate::model::space::Space;
use crate::model::table::{Slot, TableBuf};

/// Room to count well past the limit, for the error message.
const MAX_ROOM: usize = 8 * MAX_OPERANDS;

/// An operand of `agg` as it was written.
pub struct Part<'s> {
    label: Label<'s>,
    shape: &'s Shape<'s>,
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

pub struct Union<'s, const PARTS: usize, const OPERANDS: usize> {
    parts: TableBuf<'s, PARTS>,
    operands: TableBuf<'s, OPERANDS>,
    totals: Totals,
    may_be_empty: bool,
}

impl<'s, const PARTS: usize, const OPERANDS: usize> Union<'s, PARTS, OPERANDS> {
    #[track_caller]
    pub const fn new(mut written: &[Part<'s>]) -> Self {
        let mut union = Self {
            parts: TableBuf::new(),
            operands: TableBuf::new(),
            totals: Totals::ZERO,
            may_be_empty: true,
        };
        while let ([part, rest @ ..], true) = (written, union.size() <= MAX_ROOM - MAX_OPERANDS) {
            union.add(part);
            written = rest;
        }
        if union.size() > MAX_OPERANDS {
            fail!(
                "this union and its parts have ",
                (if written.is_empty() { "" } else { "at least " }),
                { union.size() },
                " operands, but the limit is ",
                { MAX_OPERANDS },
                "; group some of them into nested spaces"
            );
        }
        union
    }

    const fn size(&self) -> usize {
        if self.parts.len > self.operands.len { self.parts.len } else { self.operands.len }
    }

    #[track_caller]
    const fn add(&mut self, part: &Part<'s>) {
        let shape = part.shape;
        self.may_be_empty &= shape.may_be_empty;
        if let (Operator::Agg, None) = (shape.operator, &shape.reduction) {
            let mut nested = shape.parts.slots;
            while let [Slot { label, shape, .. }, rest @ ..] = nested {
                self.totals.add(shape, 0);
                self.parts.insert(*label, shape);
                nested = rest;
            }
            self.totals.add(&crate::model::shape::EMPTY, part.primitives);
        } else {
            self.totals.add(shape, part.primitives);
            self.parts.insert(part.label, shape);
        }
        if shape.is_primitive() {
            self.operands.insert(part.label, shape.unreduced()).is_primitive_part = true;
        }
        let mut operands = shape.operands.slots;
        while let [operand, rest @ ..] = operands {
            let slot = self.operands.insert(operand.label, operand.shape);
            slot.is_element |= operand.is_element;
            slot.is_primitive_part |= operand.is_primitive_part;
            operands = rest;
        }
    }

    pub const fn shape(&'static self) -> Shape<'static> {
        let mut shape = Shape {
            operands_id: self.operands.id,
            spelling: mix(self.operands.spelling.0, self.parts.spelling.0),
            operands: self.operands.table(),
            const_operands: self.operands.table().slots,
            parts: self.parts.table(),
            depth: self.totals.depth,
            may_be_empty: self.may_be_empty,
            primitives: self.totals.primitives,
            ..Shape::bare(Operator::Agg, self.parts.id)
        };
        // The identity law: a union with one part is that part.
        if let [Slot { shape: only, .. }] = shape.parts.slots {
            (shape.id, shape.unreduced_id, shape.rules_id) = (only.id, only.unreduced_id, only.rules_id);
        }
        shape
    }
}
