//! `seq`, `par`, `agg` and `empty`.

use core::marker::PhantomData;
use std::collections::HashSet;
use std::format;
use std::vec::Vec;

use super::error::{BuildError, Result};
use super::{Arena, Labelled};
use crate::expansion::compose::{Composer, Totals, composed};
use crate::expansion::join::{join_into, room};
use crate::expansion::message::{Message, Report};
use crate::expansion::union::{Summary, Uniter, operand_room, part, part_room};
use crate::model::actions::Actions;
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::{EMPTY, Operator, Shape};
use crate::model::space::{Aggregated, Parallel, Sequential, Space};
use crate::model::table::{Filled, Slot, TableWriter};
use crate::proof::Budget;

/// The fewest distinct operands that a composition may have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fewest {
    One,
    Two,
}

impl Arena {
    /// Every finite, non-empty sequence of `operands`, which are spaces of one kind or [`Labelled`]s.
    ///
    /// # Errors
    ///
    /// If there are not two distinct operands, one is empty, or a limit is passed.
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
        Ok(self.with_actions(summary.shape(part_table.into_table(), operand_table.into_table()), &parts))
    }

    /// The space with no member.
    #[must_use]
    pub fn empty<A>(&self) -> Aggregated<'_, A> {
        self.with_actions(EMPTY, &[])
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
        let operands = without_repeats(written)?;
        let (mut totals, mut budget, mut message) = (Totals::ZERO, Budget::COMPILE_TIME, Message::new());
        let mut table = self.table(operands.len());
        let mut composer = Composer {
            operator,
            operands: table.reborrow(),
            totals: &mut totals,
            budget: &mut budget,
            report: Report::Keep(&mut message),
        };
        for it in &operands {
            composer.add(it.space(), it.operand.label.name, it.operand.label.key);
            BuildError::check(&composer.report)?;
        }
        if fewest == Fewest::Two {
            composer.require_two();
            BuildError::check(&composer.report)?;
        }
        let (table, filled) = table.into_table();
        Ok(self.with_actions(composed(operator, table, &filled, totals), &operands))
    }

    fn table(&self, room: usize) -> TableWriter<'_, '_> {
        TableWriter {
            slots: self.memory.alloc_slice_fill_copy(room, Slot::VACANT),
            by_id: self.memory.alloc_slice_fill_copy(room, 0),
            by_label: self.memory.alloc_slice_fill_copy(room, 0),
            filled: self.memory.alloc(Filled::NOTHING),
        }
    }

    fn with_actions<'s, K, A>(&'s self, shape: Shape<'s>, operands: &[Labelled<'s, A>]) -> Space<'s, K, A> {
        let slots = self.memory.alloc_slice_fill_copy(room(&shape), None);
        let len = operands.iter().map(|operand| join_into(slots, operand.actions)).sum();
        Space { shape: self.keep(shape), actions: Actions { slots, len }, kind: PhantomData }
    }
}

/// The first of each operand, if they are within the limit.
fn without_repeats<'s, A>(written: &[Labelled<'s, A>]) -> Result<Vec<Labelled<'s, A>>> {
    let mut seen = HashSet::new();
    let operands: Vec<_> = written.iter().copied().filter(|it| seen.insert(it.operand)).collect();
    match operands.len() {
        ..=MAX_OPERANDS => Ok(operands),
        found => Err(BuildError::new(format!(
            "this space has {found} operands, but the limit is {MAX_OPERANDS}; group some of them into nested spaces"
        ))),
    }
}
