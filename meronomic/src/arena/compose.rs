//! `seq`, `par`, `agg`, `empty` and `distinct`.

use core::marker::PhantomData;
use std::format;
use std::vec::Vec;

use super::error::{BuildError, Result};
use super::labelled::{refuse_collapse, without_repeats};
use super::{Arena, Labelled};
use crate::expansion::compose::{Composer, Totals, composed};
use crate::expansion::distinct::distinct;
use crate::expansion::join::{join_into, room, with_shape};
use crate::expansion::message::{Message, Report};
use crate::expansion::union::{Summary, Uniter, operand_room, part, part_room};
use crate::model::actions::Actions;
use crate::model::shape::{EMPTY, Operator, Shape};
use crate::model::space::{Aggregated, Parallel, Sequential, Space};
use crate::model::table::{Filled, Slot, Table, TableWriter};
use crate::proof::Budget;

/// The fewest distinct operands that a composition may have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fewest {
    #[cfg(feature = "declare")]
    One,
    Two,
}

impl Arena {
    /// Every finite, non-empty sequence of `operands`, which are spaces of one kind or [`Labelled`]s.
    ///
    /// # Errors
    ///
    /// If there are not two distinct operands, one is empty or has two labels, or a limit is passed.
    pub fn seq<'s, A>(
        &'s self,
        operands: impl IntoIterator<Item = impl Into<Labelled<'s, A>>>,
    ) -> Result<Sequential<'s, A>> {
        self.compose(Operator::Seq, &self.label_all(operands), Fewest::Two)
    }

    /// Every non-empty choice of instance counts for `operands`.
    ///
    /// # Errors
    ///
    /// As for [`seq`](Self::seq).
    pub fn par<'s, A>(
        &'s self,
        operands: impl IntoIterator<Item = impl Into<Labelled<'s, A>>>,
    ) -> Result<Parallel<'s, A>> {
        self.compose(Operator::Par, &self.label_all(operands), Fewest::Two)
    }

    /// The members of any of `parts`.
    ///
    /// # Errors
    ///
    /// If there is no part, or a limit is passed.
    pub fn agg<'s, A>(
        &'s self,
        parts: impl IntoIterator<Item = impl Into<Labelled<'s, A>>>,
    ) -> Result<Aggregated<'s, A>> {
        let parts = self.label_all(parts);
        if parts.is_empty() {
            return Err(BuildError::new("`agg` needs an operand; the empty space is `empty()`"));
        }
        let parts = without_repeats(&parts)?;
        let written: Vec<_> =
            parts.iter().map(|it| part(it.space(), it.operand.label.name, it.operand.label.key)).collect();
        let (mut summary, mut message) = (Summary::NOTHING, Message::new());
        let (mut part_table, mut operand_table) =
            (self.table(part_room(&written)), self.table(operand_room(&written)));
        let mut uniter = Uniter {
            parts: part_table.reborrow(),
            operands: operand_table.reborrow(),
            summary: &mut summary,
            report: Report::Keep(&mut message),
        };
        uniter.unite(&written);
        BuildError::check(&uniter.report)?;
        let shape = summary.shape(self.finish(part_table), self.finish(operand_table));
        Ok(self.with_actions(self.keep(shape), &parts))
    }

    /// The space with no member.
    #[must_use]
    pub fn empty<A>(&self) -> Aggregated<'_, A> {
        self.with_actions(&EMPTY, &[])
    }

    /// The members of `space`, as an operand of its own. Each call gives a different one.
    ///
    /// ```
    /// let arena = meronomic::Arena::new();
    /// let job = arena.pattern(["build", "test"].map(|label| arena.primitive(label, ())))?;
    /// let matrix = arena.group(["linux", "windows"].map(|os| arena.label(os, arena.distinct(job))))?;
    ///
    /// assert_eq!(matrix.parse("{linux, windows}").unwrap().steps().count(), 4);
    /// # Ok::<(), meronomic::BuildError>(())
    /// ```
    #[must_use]
    pub fn distinct<'s, K, A>(&'s self, space: Space<'s, K, A>) -> Space<'s, K, A> {
        let place = format!("{:x}", self.new_identity().0);
        with_shape(self.keep(distinct(space, &place, 0)), space)
    }

    pub(crate) fn compose<'s, K, A>(
        &'s self,
        operator: Operator,
        written: &[Labelled<'s, A>],
        fewest: Fewest,
    ) -> Result<Space<'s, K, A>> {
        if written.len() < 2 && fewest == Fewest::Two {
            let (name, found) = (operator.name(), written.len());
            return Err(BuildError::new(format!(
                "`{name}` needs two distinct operands, but has {found}; list them all, as in `{name}(A, B)`"
            )));
        }
        refuse_collapse(written)?;
        let operands = without_repeats(written)?;
        let shape = self.composition(operator, operands.len(), |mut composer| {
            for it in &operands {
                composer.mention(it.space(), it.operand.label.name, it.operand.label.key, it.naming());
                BuildError::check(&composer.report)?;
            }
            if fewest == Fewest::Two {
                composer.require_two();
            }
            BuildError::check(&composer.report)
        })?;
        Ok(self.with_actions(shape, &operands))
    }

    /// The `seq` or `par` of the operands that `fill` adds, of which there are at most `room`.
    pub(super) fn composition<'s>(
        &'s self,
        operator: Operator,
        room: usize,
        fill: impl FnOnce(Composer<'_, 's>) -> Result<()>,
    ) -> Result<&'s Shape<'s>> {
        let (mut totals, mut budget, mut message) = (Totals::ZERO, Budget::COMPILE_TIME, Message::new());
        let mut table = self.table(room.max(1));
        fill(Composer {
            operator,
            operands: table.reborrow(),
            totals: &mut totals,
            budget: &mut budget,
            report: Report::Keep(&mut message),
        })?;
        let (table, filled) = self.finish(table);
        Ok(self.keep(composed(operator, table, &filled, totals)))
    }

    fn table(&self, room: usize) -> TableWriter<'_, '_> {
        let memory = self.memory();
        TableWriter {
            slots: memory.alloc_slice_fill_copy(room, Slot::VACANT),
            by_id: memory.alloc_slice_fill_copy(room, 0),
            by_label: memory.alloc_slice_fill_copy(room, 0),
            filled: memory.alloc(Filled::NOTHING),
        }
    }

    /// The spelling is taken anew, since the table's own rests on the keys of labels, which anyone can steer.
    fn finish<'s>(&self, table: TableWriter<'s, 's>) -> (Table<'s>, Filled) {
        let (table, filled) = table.into_table();
        let slots: Vec<_> =
            table.slots.iter().map(|it| (it.label.name, it.shape.id, it.shape.spelling)).collect();
        (table, Filled { spelling: self.fingerprint(slots), ..filled })
    }

    pub(super) fn with_actions<'s, K, A>(
        &'s self,
        shape: &'s Shape<'s>,
        operands: &[Labelled<'s, A>],
    ) -> Space<'s, K, A> {
        let slots = self.memory().alloc_slice_fill_copy(room(shape), None);
        let len = operands.iter().map(|operand| join_into(slots, operand.actions)).sum();
        Space { shape, actions: Actions { slots, len }, kind: PhantomData }
    }
}
