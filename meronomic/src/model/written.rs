//! A plan as it was written, before any label is looked up. `plan!` and plan text both make one.

use super::form::Form;
use super::label::Label;

/// One element, in a list in written order whose first entry stands for the whole plan.
///
/// `[A, B {C}]` is the plan with 2 elements and 3 below it, then `A`, then `B` with 1 and 1, then `C`.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Written<'t> {
    /// `None` for a body that stands alone.
    pub(crate) label: Option<Label<'t>>,
    pub(crate) count: u32,
    /// The brackets of its body.
    pub(crate) form: Form,
    /// The elements of its body. 0 if it has none.
    pub(crate) len: u32,
    /// The entries after it that lie inside its body, at any depth.
    pub(crate) below: u32,
}

impl<'t> Written<'t> {
    #[inline]
    pub(crate) const fn bare(label: Option<Label<'t>>, count: u32) -> Self {
        Self { label, count, form: Form::Primitive, len: 0, below: 0 }
    }
}

/// Where in a written plan a fault lies.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    /// An index into the list.
    pub entry: usize,
    pub part: Part,
}

#[derive(Clone, Copy)]
pub(crate) enum Part {
    /// Its label, or else the start of its body.
    Element,
    Body,
    /// The closing bracket of its body.
    End,
}
