//! The flat storage that computons and plans share.

use core::hash::{Hash, Hasher};

use super::form::Form;
use super::id::{Id, mix};
use super::limits::MAX_OPERANDS;
use super::operand::Operand;
use super::shape::{EMPTY, Shape};

/// A computon inside a plan: a range of the plan's elements. Several elements may share one body.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Body {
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
    pub(crate) const fn new(form: Form, start: usize, elements: &[Element<'_>]) -> Self {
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

    pub(crate) const fn of<'p, 's>(self, all: &'p [Element<'s>]) -> &'p [Element<'s>] {
        all.split_at(self.start as usize).1.split_at(self.len as usize).0
    }
}

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Element<'s> {
    pub(crate) operand: Operand<'s>,
    /// Instances in a parallel group, where each operand stands once. Otherwise 1.
    pub(crate) count: u32,
    pub(crate) body: Body,
}

impl<'s> Element<'s> {
    pub const VACANT: Self = Self::new(EMPTY.as_operand(), 0);

    #[inline]
    pub(crate) const fn new(operand: Operand<'s>, count: u32) -> Self {
        Self { operand, count, body: Body::NONE }
    }
}

#[derive(Clone)]
#[doc(hidden)]
pub enum Store<'s> {
    Static(&'s [Element<'s>]),
    #[cfg(feature = "std")]
    Owned(std::vec::Vec<Element<'s>>),
}

impl<'s> Store<'s> {
    pub(crate) const fn as_slice(&self) -> &[Element<'s>] {
        match self {
            Self::Static(elements) => elements,
            #[cfg(feature = "std")]
            Self::Owned(elements) => elements.as_slice(),
        }
    }
}

/// A computon with what lies below it. Equality ignores labels and the order of a parallel group.
#[derive(Clone, Copy)]
pub(crate) struct Tree<'p, 's> {
    pub form: Form,
    pub elements: &'p [Element<'s>],
    /// What the elements' bodies index.
    pub all: &'p [Element<'s>],
}

impl<'s, 'p> Tree<'p, 's> {
    /// What `element` runs. `None` for a primitive.
    pub(crate) const fn below(&self, element: &Element<'s>) -> Option<Tree<'p, 's>> {
        if element.body.is_none() {
            return None;
        }
        Some(Tree { form: element.body.form, elements: element.body.of(self.all), all: self.all })
    }

    fn fingerprint(&self) -> Id {
        self.elements.iter().fold(Id(self.form as u128), |so_far, element| {
            let below = self.below(element).map_or(0, |tree| tree.fingerprint().0);
            let own = mix(mix(element.operand.shape.id.0, element.count.into()).0, below);
            if self.form == Form::Parallel { so_far.with(own) } else { mix(so_far.0, own.0) }
        })
    }
}

impl PartialEq for Tree<'_, '_> {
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

impl Hash for Tree<'_, '_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fingerprint().hash(state);
    }
}

impl<'s> Shape<'s> {
    /// Puts a group of this shape's distinct operands in the order they are written in the shape.
    pub(crate) const fn sort_group(&self, group: &mut [Element<'s>]) {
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

    const fn slot_of(&self, element: &Element<'s>) -> usize {
        self.operands.find(element.operand.shape.id).expect("the element is an operand")
    }
}
