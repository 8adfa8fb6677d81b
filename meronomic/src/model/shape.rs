//! A space without its actions: everything that checks and analyses need.
//!
//! Every shape is a `static`. The compiler walks anonymous const data as a tree, so operands shared at
//! each level would cost it exponential time; it stops at a static.

use core::fmt;

use super::element::{Element, Form};
use super::formula::Reduction;
use super::id::{Id, mix};
use super::limits::MAX_OPERANDS;
use super::operand::{Label, Operand};
use super::table::{Slot, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Operator {
    Primitive,
    Seq,
    Par,
    Agg,
}

impl Operator {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Primitive => "primitive",
            Self::Seq => "seq",
            Self::Par => "par",
            Self::Agg => "agg",
        }
    }

    /// The form of all members. A union has no single one.
    pub const fn form(self) -> Option<Form> {
        match self {
            Self::Primitive => Some(Form::Primitive),
            Self::Seq => Some(Form::Sequence),
            Self::Par => Some(Form::Parallel),
            Self::Agg => None,
        }
    }
}

/// A reduction repeats its base's `label`, `operator`, `operands` and `parts`.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Shape {
    pub id: Id,
    /// `id` before any reduction.
    pub(crate) unreduced_id: Id,
    /// The sum over all rules so far, so that their order and grouping do not matter.
    pub(crate) rules_id: Id,
    /// The fingerprint of the set `operands`.
    pub(crate) operands_id: Id,
    /// A fingerprint of the labels here and below, on which spaces with one `id` may differ.
    pub(crate) spelling: Id,
    /// A primitive's declared name, or else the operator's.
    pub(crate) label: Label,
    pub(crate) operator: Operator,
    /// For a union: the operands of its parts, and its primitive parts. None for a primitive.
    pub(crate) operands: Table<'static>,
    /// What a union unites, with unreduced unions flattened. None for other operators.
    pub(crate) parts: Table<'static>,
    pub(crate) reduction: Option<Reduction>,
    /// Levels of composition and of `S.contains(p)` below this one. A primitive has 0.
    pub(crate) depth: u8,
    /// No proof of a member has been tried, as after `allow_empty`.
    pub(crate) may_be_empty: bool,
    /// At least as many as the distinct primitives below it.
    pub(crate) primitives: usize,
}

#[doc(hidden)]
pub static EMPTY: Shape = Shape { may_be_empty: true, ..Shape::bare(Operator::Agg, 0) };

impl Shape {
    /// A shape with no operands, identified by its operator and `seed`.
    pub(crate) const fn bare(operator: Operator, seed: Id) -> Self {
        let id = mix(operator as Id, seed);
        Self {
            id,
            unreduced_id: id,
            rules_id: 0,
            operands_id: 0,
            spelling: 0,
            label: Label { name: operator.name(), key: 0, copy: 1 },
            operator,
            operands: Table::NONE,
            parts: Table::NONE,
            reduction: None,
            depth: 0,
            may_be_empty: false,
            primitives: 0,
        }
    }

    #[inline]
    pub(crate) const fn as_operand(&'static self) -> Operand {
        Operand { label: &self.label, shape: self }
    }

    pub(crate) const fn is_primitive(&self) -> bool {
        matches!(self.operator, Operator::Primitive)
    }

    /// Whether the operator allows members of this form.
    pub(crate) const fn admits(&self, form: Form) -> bool {
        match self.operator.form() {
            Some(own) => own as u8 == form as u8,
            None => true,
        }
    }

    /// Tells shapes apart where `id` will not do: two with one id may differ in labels and operand order.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn address(&'static self) -> usize {
        core::ptr::from_ref(self).addr()
    }

    /// What its operator was applied to: the parts of a union, and otherwise the operands.
    pub(crate) fn arguments(&self) -> &'static [Slot] {
        if self.operator == Operator::Agg { self.parts.slots } else { self.operands.slots }
    }

    /// The operand with this label that may stand in a computon of this form, and its slot.
    pub(crate) const fn labelled(&'static self, form: Form, label: &Label) -> Option<(usize, Operand)> {
        if self.is_primitive() {
            return if label.key == self.label.key { Some((0, self.unreduced().as_operand())) } else { None };
        }
        match self.operands.find_label(label) {
            Some(index) if self.operands.slots[index].stands_in(form) => {
                Some((index, self.operands.slots[index].operand()))
            }
            _ => None,
        }
    }

    /// Puts a group of this shape's distinct operands in the order they are written in the shape.
    pub(crate) const fn sort_group(&self, group: &mut [Element]) {
        // First the place each slot's element belongs in, plus one; then swaps that each settle one.
        let mut places = [0_u16; MAX_OPERANDS];
        let mut index = 0;
        while index < group.len() {
            places[self.slot_of(&group[index])] = 1;
            index += 1;
        }
        let (mut slot, mut taken) = (0, 0);
        while (taken as usize) < group.len() {
            taken += places[slot];
            places[slot] = taken;
            slot += 1;
        }
        index = 0;
        while index < group.len() {
            match places[self.slot_of(&group[index])] as usize - 1 {
                place if place == index => index += 1,
                place => group.swap(index, place),
            }
        }
    }

    const fn slot_of(&self, element: &Element) -> usize {
        self.operands.find(element.operand.shape.id).expect("the element is an operand")
    }

    /// The first operand that has the operand `id` somewhere below it. The search is cut short in huge spaces.
    pub(crate) const fn operand_above(&self, id: Id) -> Option<&'static Slot> {
        self.search_above(id, &mut 4096)
    }

    const fn search_above(&self, id: Id, visits: &mut usize) -> Option<&'static Slot> {
        let mut slots = self.operands.slots;
        while let ([slot, rest @ ..], 1..) = (slots, *visits) {
            *visits -= 1;
            if slot.shape.operands.find(id).is_some() || slot.shape.search_above(id, visits).is_some() {
                return Some(slot);
            }
            slots = rest;
        }
        None
    }

    /// The composition or primitive under all reductions.
    pub(crate) const fn unreduced(&'static self) -> &'static Self {
        let mut shape = self;
        while let Some(reduction) = &shape.reduction {
            shape = reduction.base;
        }
        shape
    }
}

/// One level only, so that the text is linear in size however much is shared below.
impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.label.name)?;
        if !self.is_primitive() {
            f.write_str("(")?;
            for (index, slot) in self.arguments().iter().enumerate() {
                write!(f, "{}{}", if index == 0 { "" } else { ", " }, slot.label)?;
            }
            f.write_str(")")?;
        }
        let mut joint = " where ";
        let mut shape = self;
        while let Some(reduction) = &shape.reduction {
            for rule in reduction.rules {
                write!(f, "{joint}`{}`", rule.text)?;
                joint = ", ";
            }
            shape = reduction.base;
        }
        Ok(())
    }
}
