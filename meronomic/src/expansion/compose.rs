//! `seq(…)` and `par(…)`.

use super::message::{Message, fail};
use super::verdict::explain_emptiness;
use crate::model::label::Label;
use crate::model::limits::MAX_DEPTH;
use crate::model::shape::{Operator, Shape};
use crate::model::space::Space;
use crate::model::table::TableBuf;
use crate::proof::{Budget, Found, Question, find_member};

/// Joining the operands' tables must stay clear of the compiler's limit on const evaluation.
const MAX_PRIMITIVES: usize = 100_000;

/// What any operator gathers from its operands.
#[derive(Clone, Copy)]
pub(super) struct Totals {
    pub depth: u8,
    pub primitives: usize,
}

impl Totals {
    pub(super) const ZERO: Self = Self { depth: 0, primitives: 0 };

    #[track_caller]
    pub(super) const fn add(&mut self, shape: &Shape<'_>, primitives: usize) {
        if shape.depth >= self.depth {
            self.depth = deeper(shape);
        }
        self.primitives += primitives;
        if self.primitives > MAX_PRIMITIVES {
            fail!(
                "the operands so far hold ",
                { self.primitives },
                " primitives between them, but the limit is ",
                { MAX_PRIMITIVES },
                "; group them into fewer operands"
            );
        }
    }
}

/// The depth of a space that is built on `shape`.
#[track_caller]
pub(super) const fn deeper(shape: &Shape<'_>) -> u8 {
    if shape.depth as usize >= MAX_DEPTH {
        fail!(
            "this makes ",
            { shape.depth as usize + 1 },
            " levels of nesting in a space, but the limit is ",
            { MAX_DEPTH },
            "; flatten some of the levels"
        );
    }
    shape.depth + 1
}

pub struct Composition<'s, const N: usize> {
    operator: Operator,
    operands: TableBuf<'s, N>,
    totals: Totals,
    budget: Budget,
}

impl<'s, const N: usize> Composition<'s, N> {
    pub const fn new(operator: Operator) -> Self {
        Self { operator, operands: TableBuf::new(), totals: Totals::ZERO, budget: Budget::COMPILE_TIME }
    }

    #[track_caller]
    pub const fn add<K, A>(&mut self, space: Space<'s, K, A>, name: &'s str, key: u64) {
        if space.shape.may_be_empty {
            self.refuse_if_empty(space.shape, name);
        }
        self.totals.add(space.shape, space.actions.len);
        self.operands.insert(Label { name, key, copy: 1 }, space.shape).is_element = true;
    }

    #[track_caller]
    const fn refuse_if_empty(&mut self, shape: &'s Shape<'s>, name: &str) {
        if let Found::Nothing = find_member(&Question::about(shape), &mut self.budget, &mut []) {
            let mut message = Message::new();
            message.text("`").text(name).text("` is empty, so it cannot be an operand of `");
            message.text(self.operator.name()).text("`");
            explain_emptiness(&mut message, shape);
            message
                .text("\nremove this operand or give it a member; only `agg` takes an empty operand")
                .fail();
        }
    }

    #[track_caller]
    pub const fn finish(self) -> Self {
        if let [only] = self.operands.table().slots {
            fail!(
                "`",
                (self.operator.name()),
                "` needs two distinct operands, but all of these are the same as `",
                (only.label.name),
                "`; add a different one (a member may repeat an operand that is listed once)"
            );
        }
        self
    }

    pub const fn shape(&'static self) -> Shape<'static> {
        Shape {
            operands_id: self.operands.id,
            spelling: self.operands.spelling,
            operands: self.operands.table(),
            const_operands: self.operands.table().slots,
            depth: self.totals.depth,
            primitives: self.totals.primitives,
            ..Shape::bare(self.operator, self.operands.id)
        }
    }
}
