//! A space without its actions: everything that checks and analyses need.
//!
//! Every shape is a `static`. The compiler walks anonymous const data as a tree, so operands shared at
//! each level would cost it exponential time; it stops at a static.

use core::fmt;

use super::evidence::Evidence;
use super::form::Form;
use super::formula::{Origin, Reduction};
use super::id::{Id, mix};
use super::label::Label;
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
pub struct Shape<'s> {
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
    pub(crate) label: Label<'s>,
    pub(crate) operator: Operator,
    /// For a union: the operands of its parts, and its primitive parts. None for a primitive.
    pub(crate) operands: Table<'s>,
    /// The same slots if this is a const, for errors that may outlive it. Otherwise none.
    pub(crate) const_operands: &'static [Slot<'static>],
    /// What a union unites, with unreduced unions flattened. None for other operators.
    pub(crate) parts: Table<'s>,
    pub(crate) reduction: Option<Reduction<'s>>,
    /// Levels of composition and of `S.contains(p)` below this one. A primitive has 0.
    pub(crate) depth: u8,
    /// No proof of a member has been tried, as after `allow_empty`.
    pub(crate) may_be_empty: bool,
    pub(crate) evidence: Evidence,
    /// At least as many as the distinct primitives below it.
    pub(crate) primitives: usize,
}

#[doc(hidden)]
pub static EMPTY: Shape<'static> = Shape { may_be_empty: true, ..Shape::bare(Operator::Agg, Id::NOTHING) };

impl<'s> Shape<'s> {
    /// A shape with no operands, identified by its operator and `seed`.
    pub(crate) const fn bare(operator: Operator, seed: Id) -> Self {
        let id = mix(operator as u128, seed.0);
        Self {
            id,
            unreduced_id: id,
            rules_id: Id::NOTHING,
            operands_id: Id::NOTHING,
            spelling: Id::NOTHING,
            label: Label { name: operator.name(), key: 0, copy: 1 },
            operator,
            operands: Table::NONE,
            const_operands: &[],
            parts: Table::NONE,
            reduction: None,
            depth: 0,
            may_be_empty: false,
            evidence: Evidence::Untried,
            primitives: 0,
        }
    }

    pub(crate) const fn primitive(label: Label<'s>, seed: Id) -> Self {
        Self { label, primitives: 1, ..Self::bare(Operator::Primitive, seed) }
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
    pub(crate) fn address(&'s self) -> usize {
        core::ptr::from_ref(self).addr()
    }

    /// What its operator was applied to: the parts of a union, and otherwise the operands.
    pub(crate) fn arguments(&self) -> &'s [Slot<'s>] {
        if self.operator == Operator::Agg { self.parts.slots } else { self.operands.slots }
    }

    /// The first operand that has the operand `id` somewhere below it. The search is cut short in huge spaces.
    pub(crate) const fn operand_above(&self, id: Id) -> Option<&'s Slot<'s>> {
        self.search_above(id, &mut 4096)
    }

    const fn search_above(&self, id: Id, visits: &mut usize) -> Option<&'s Slot<'s>> {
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

    /// The steps that this primitive counts as: each `distinct` around it from the outermost, then the declared
    /// one. Other reductions leave a step what it is.
    pub(crate) fn step_ids(&self) -> impl Iterator<Item = Id> {
        let links = core::iter::successors(Some(self), |link| link.reduction.as_ref().map(|it| it.base));
        links.filter(|link| link.reduction.is_none_or(|it| it.origin == Origin::Distinct)).map(|link| link.id)
    }

    /// The composition or primitive under all reductions.
    pub(crate) const fn unreduced(&'s self) -> &'s Self {
        let mut shape = self;
        while let Some(reduction) = &shape.reduction {
            shape = reduction.base;
        }
        shape
    }
}

/// One level only, so that the text is linear in size however much is shared below.
impl fmt::Debug for Shape<'_> {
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
