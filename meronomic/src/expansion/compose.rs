//! `seq(…)` and `par(…)`.

use super::message::{Message, Report, refuse};
use super::verdict::explain_emptiness;
use crate::model::id::mix;
use crate::model::label::Label;
use crate::model::limits::MAX_DEPTH;
use crate::model::shape::{Operator, Shape};
use crate::model::space::Space;
use crate::model::table::{Filled, Table, TableBuf, TableWriter};
use crate::proof::{Budget, Found, Question, find_member};

/// Joining the operands' tables must stay clear of the compiler's limit on const evaluation.
const MAX_PRIMITIVES: usize = 100_000;

/// What any operator gathers from its operands.
#[derive(Clone, Copy)]
pub(crate) struct Totals {
    pub depth: u8,
    pub primitives: usize,
}

impl Totals {
    pub(crate) const ZERO: Self = Self { depth: 0, primitives: 0 };

    #[track_caller]
    pub(super) const fn add(&mut self, shape: &Shape<'_>, primitives: usize, report: &mut Report<'_>) {
        if shape.depth >= self.depth {
            self.depth = deeper(shape, report);
        }
        self.primitives += primitives;
        if self.primitives > MAX_PRIMITIVES {
            refuse!(
                report,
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
pub(super) const fn deeper(shape: &Shape<'_>, report: &mut Report<'_>) -> u8 {
    if shape.depth as usize >= MAX_DEPTH {
        refuse!(
            report,
            "this makes ",
            { shape.depth as usize + 1 },
            " levels of nesting in a space, but the limit is ",
            { MAX_DEPTH },
            "; flatten some of the levels"
        );
    }
    shape.depth + 1
}

/// How an operand came by its label.
#[derive(Clone, Copy)]
pub enum Naming {
    /// From its path, or from its operator and position.
    Derived,
    /// `NAME {…}` or `NAME […]`.
    Declared,
    /// `{…}` or `[…]`, whose label plan text may leave out.
    Unnamed,
}

/// The storage of a const `seq` or `par`.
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

    pub const fn open(&mut self) -> Composer<'_, 's> {
        let Self { operator, operands, totals, budget } = self;
        Composer { operator: *operator, operands: operands.open(), totals, budget, report: Report::Panic }
    }

    pub const fn shape(&'static self) -> Shape<'static> {
        let operands = self.operands.table();
        let mut shape = composed(self.operator, operands, &self.operands.filled, self.totals);
        shape.const_operands = operands.slots;
        shape
    }
}

/// Composites that are declared in place are told apart by the key of their label. Others have 0.
pub(crate) const fn declared(mut composed: Shape<'_>, label: u64) -> Shape<'_> {
    if label != 0 {
        composed.id = mix(composed.id.0, label as u128);
        composed.unreduced_id = composed.id;
    }
    composed
}

pub(crate) const fn composed<'s>(
    operator: Operator,
    operands: Table<'s>,
    filled: &Filled,
    totals: Totals,
) -> Shape<'s> {
    Shape {
        operands_id: filled.id,
        spelling: filled.spelling,
        operands,
        depth: totals.depth,
        primitives: totals.primitives,
        ..Shape::bare(operator, filled.id)
    }
}

/// Checks the operands of a `seq` or `par`, and puts them in its table.
pub struct Composer<'b, 's> {
    pub(crate) operator: Operator,
    pub(crate) operands: TableWriter<'b, 's>,
    pub(crate) totals: &'b mut Totals,
    pub(crate) budget: &'b mut Budget,
    pub(crate) report: Report<'b>,
}

impl<'s> Composer<'_, 's> {
    #[track_caller]
    pub const fn add<K, A>(&mut self, space: Space<'s, K, A>, name: &'s str, key: u64) {
        self.enter(space.shape, space.actions.len, Label { name, key, copy: 1 });
    }

    /// It is not generic, which spares const evaluation much work.
    #[track_caller]
    const fn enter(&mut self, shape: &'s Shape<'s>, primitives: usize, label: Label<'s>) {
        if shape.may_be_empty {
            self.refuse_if_empty(shape, label.name);
        }
        self.totals.add(shape, primitives, &mut self.report);
        self.operands.insert(label, shape).is_element = true;
    }

    /// Like `add`, but an operand that is already there costs nothing. Gives the operand's slot.
    #[track_caller]
    pub const fn mention<K, A>(
        &mut self,
        space: Space<'s, K, A>,
        name: &'s str,
        key: u64,
        naming: Naming,
    ) -> usize {
        self.mention_shape(space.shape, space.actions.len, Label { name, key, copy: 1 }, naming)
    }

    #[track_caller]
    pub(super) const fn mention_shape(
        &mut self,
        shape: &'s Shape<'s>,
        primitives: usize,
        label: Label<'s>,
        naming: Naming,
    ) -> usize {
        if let Some(earlier) = self.operands.table().find(shape.id) {
            return earlier;
        }
        let (slot, name) = (self.operands.filled.len, label.name);
        self.enter(shape, primitives, label);
        if let Naming::Declared | Naming::Unnamed = naming {
            let added = &mut self.operands.slots[slot];
            added.is_unnamed = matches!(naming, Naming::Unnamed);
            if added.label.copy > 1 && !added.is_unnamed {
                refuse!(
                    self.report,
                    "`",
                    name,
                    "` already labels a different operand here; give this one another label"
                );
            }
        }
        slot
    }

    #[track_caller]
    const fn refuse_if_empty(&mut self, shape: &'s Shape<'s>, name: &str) {
        if let Found::Nothing = find_member(&Question::about(shape), self.budget, &mut []) {
            let mut message = Message::new();
            message.text("`").text(name).text("` is empty, so it cannot be an operand of `");
            message.text(self.operator.name()).text("`");
            explain_emptiness(&mut message, shape);
            message.text("\nremove this operand or give it a member; only `agg` takes an empty operand");
            self.report.refuse(&message);
        }
    }

    #[track_caller]
    pub const fn require_two(&mut self) {
        if let (1, [only, ..]) = (self.operands.filled.len, &self.operands.slots) {
            refuse!(
                self.report,
                "`",
                (self.operator.name()),
                "` needs two distinct operands, but all of these are the same as `",
                (only.label.name),
                "`; add a different one, tell them apart with `distinct(…)`, or write a pattern, which takes one operand"
            );
        }
    }
}
