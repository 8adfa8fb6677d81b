//! A space together with the name it goes by.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::form::Form;
use super::label::Label;
use super::shape::Shape;
use super::table::Slot;

/// A space of any kind and action type, seen as an element of a computon.
///
/// Get one from [`operands`](crate::borrowed::Space::operands) or [`operand`](crate::borrowed::Space::operand), or convert a space with `into`. Two are equal
/// when they are the same declaration or are built alike, whatever their labels. `Display` writes the
/// label, with its `@` number if it has one.
///
/// ```
/// use meronomic::{Operand, primitives, space};
///
/// primitives! { A, B; }
/// assert_eq!(Operand::from(space!(seq(A, B))), Operand::from(space!(seq(B, A, B))));
/// assert_eq!(space!(par(A, B)).operand("B").unwrap(), B);
/// ```
#[derive(Clone, Copy)]
pub struct Operand<'s> {
    pub(crate) label: &'s Label<'s>,
    pub(crate) shape: &'s Shape<'s>,
}

impl<'s> Operand<'s> {
    /// The name it is written under in its parent.
    ///
    /// A converted space has no parent: a primitive gives its declared name, a composite its operator.
    #[must_use]
    pub const fn name(&self) -> &'s str {
        self.label.name
    }
}

impl PartialEq for Operand<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.shape.id.0 == other.shape.id.0
    }
}

impl Eq for Operand<'_> {}

impl Hash for Operand<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.shape.id.hash(state);
    }
}

impl fmt::Display for Operand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.label.fmt(f)
    }
}

impl fmt::Debug for Operand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<'s> Shape<'s> {
    #[inline]
    pub(crate) const fn as_operand(&'s self) -> Operand<'s> {
        Operand { label: &self.label, shape: self }
    }

    /// The slot of the operand with this label that may stand in a computon of this form. It goes by the
    /// label's key, so it is for the macros' labels alone.
    pub(crate) const fn labelled(&self, form: Form, label: &Label<'_>) -> Option<usize> {
        if self.is_primitive() {
            return if label.key == self.label.key { Some(0) } else { None };
        }
        match self.operands.find_label(label) {
            Some(index) if self.operands.slots[index].stands_in(form) => Some(index),
            _ => None,
        }
    }
}

impl<'s> Slot<'s> {
    pub(crate) const fn operand(&'s self) -> Operand<'s> {
        Operand { label: &self.label, shape: self.shape }
    }
}
