//! The flat storage that computons and plans share.

use core::hash::{Hash, Hasher};

use super::id::{Id, mix};
use super::operand::Operand;
use super::shape::EMPTY;

/// What a computon looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Form {
    /// A single step: `A`.
    Primitive,
    /// One element after another: `[A, B]`.
    Sequence,
    /// Instances side by side: `{A * 2, B}`.
    Parallel,
}

/// A computon inside a plan: a range of the plan's elements. Several elements may share one body.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Body {
    pub(crate) form: Form,
    pub(crate) start: u32,
    pub(crate) len: u32,
    /// The elements in it and below it when written out, saturating.
    pub(crate) size: u32,
}

impl Body {
    /// The body of a primitive element, and of every element of a computon.
    pub(crate) const NONE: Self = Self { form: Form::Primitive, start: 0, len: 0, size: 0 };

    /// The body of `elements`, which stand at `start` and already have their own bodies.
    pub(crate) const fn new(form: Form, start: usize, elements: &[Element]) -> Self {
        let mut size = elements.len() as u64;
        let mut rest = elements;
        while let [element, tail @ ..] = rest {
            size += element.body.size as u64;
            rest = tail;
        }
        let size = if size > u32::MAX as u64 { u32::MAX } else { size as u32 };
        Self { form, start: start as u32, len: elements.len() as u32, size }
    }

    pub(crate) const fn is_none(self) -> bool {
        self.len == 0
    }

    pub(crate) const fn of(self, all: &[Element]) -> &[Element] {
        all.split_at(self.start as usize).1.split_at(self.len as usize).0
    }
}

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Element {
    pub(crate) operand: Operand,
    /// Instances in a parallel group, where each operand stands once. Otherwise 1.
    pub(crate) count: u32,
    pub(crate) body: Body,
}

impl Element {
    pub const VACANT: Self = Self::new(EMPTY.as_operand(), 0);

    #[inline]
    pub(crate) const fn new(operand: Operand, count: u32) -> Self {
        Self { operand, count, body: Body::NONE }
    }
}

#[derive(Clone)]
#[doc(hidden)]
pub enum Store {
    Static(&'static [Element]),
    #[cfg(feature = "std")]
    Owned(std::vec::Vec<Element>),
}

impl Store {
    pub(crate) const fn as_slice(&self) -> &[Element] {
        match self {
            Self::Static(elements) => elements,
            #[cfg(feature = "std")]
            Self::Owned(elements) => elements.as_slice(),
        }
    }
}

/// A computon with what lies below it. Equality ignores labels and the order of a parallel group.
#[derive(Clone, Copy)]
pub struct Tree<'p> {
    pub form: Form,
    pub elements: &'p [Element],
    /// What the elements' bodies index.
    pub all: &'p [Element],
}

impl<'p> Tree<'p> {
    /// What `element` runs. `None` for a primitive.
    pub const fn below(&self, element: &Element) -> Option<Tree<'p>> {
        if element.body.is_none() {
            return None;
        }
        Some(Tree { form: element.body.form, elements: element.body.of(self.all), all: self.all })
    }

    fn fingerprint(&self) -> Id {
        self.elements.iter().fold(self.form as Id, |so_far, element| {
            let below = self.below(element).map_or(0, |tree| tree.fingerprint());
            let own = mix(mix(element.operand.shape.id, element.count.into()), below);
            if self.form == Form::Parallel { so_far.wrapping_add(own) } else { mix(so_far, own) }
        })
    }
}

impl PartialEq for Tree<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
            && self.elements.len() == other.elements.len()
            && self.elements.iter().zip(other.elements).all(|(ours, across)| {
                let theirs = match self.form {
                    _ if ours.operand == across.operand => Some(across),
                    Form::Parallel => other.elements.iter().find(|theirs| theirs.operand == ours.operand),
                    _ => None,
                };
                theirs.is_some_and(|theirs| {
                    ours.count == theirs.count && self.below(ours) == other.below(theirs)
                })
            })
    }
}

impl Hash for Tree<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fingerprint().hash(state);
    }
}
