//! A space together with the name it goes by.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::shape::Shape;
use super::space::Space;

/// The name an operand is written under.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Label {
    pub name: &'static str,
    /// The macros' hash of `name`, so that const evaluation compares no strings.
    pub key: u64,
    /// From 2 up where different operands share a name, written `NAME@2`. Otherwise 1.
    pub copy: u16,
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)?;
        if self.copy > 1 { write!(f, "@{}", self.copy) } else { Ok(()) }
    }
}

/// A space of any kind and action type, seen as an element of a computon.
///
/// Get one from [`Space::operands`] or [`Space::operand`], or convert a space with `into`. Two are equal
/// when they are the same declaration or are built alike, whatever their labels. `Display` writes the
/// label as plan text spells it.
///
/// ```
/// use meronomic::{Operand, primitives, space};
///
/// primitives! { A, B; }
/// assert_eq!(Operand::from(space!(seq(A, B))), Operand::from(space!(seq(B, A, B))));
/// assert_eq!(space!(par(A, B)).operand("B").unwrap(), B);
/// ```
#[derive(Clone, Copy)]
pub struct Operand {
    pub(crate) label: &'static Label,
    pub(crate) shape: &'static Shape,
}

impl Operand {
    /// The name it is written under in its parent.
    ///
    /// A converted space has no parent: a primitive gives its declared name, a composite its operator.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.label.name
    }
}

impl<K, A> From<Space<K, A>> for Operand {
    #[inline]
    fn from(space: Space<K, A>) -> Self {
        space.shape.as_operand()
    }
}

impl PartialEq for Operand {
    fn eq(&self, other: &Self) -> bool {
        self.shape.id == other.shape.id
    }
}

impl Eq for Operand {}

impl<K, A> PartialEq<Space<K, A>> for Operand {
    fn eq(&self, other: &Space<K, A>) -> bool {
        self.shape.id == other.shape.id
    }
}

impl Hash for Operand {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.shape.id.hash(state);
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.label.fmt(f)
    }
}

impl fmt::Debug for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
