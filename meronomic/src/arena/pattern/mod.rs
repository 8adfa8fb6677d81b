//! Patterns as values.

mod build;
mod piece;

use core::fmt;
use core::ops::RangeBounds;
use std::boxed::Box;
use std::vec;
use std::vec::Vec;

pub(super) use self::build::Purpose;
pub(super) use self::piece::Piece;
use self::piece::{Joint, Repeat};
use super::Labelled;
use crate::model::limits::MAX_DEPTH;
use crate::model::space::Space;

/// One item of `[…]` or `{…}`, as a value. A space or a [`Labelled`] converts to the item that matches it.
///
/// [`Arena::pattern`](crate::Arena::pattern), [`Arena::group`](crate::Arena::group) and
/// [`Formula::matches`](crate::Formula::matches) take them. `Debug` shows the macro's spelling.
///
/// ```
/// use meronomic::{Pattern, primitives};
///
/// primitives! { A, B, C; }
/// let pattern = Pattern::sequence([A.into(), Pattern::repeat(Pattern::either([B, C]), 1..)]);
/// assert_eq!(format!("{pattern:?}"), "[A, (B | C)+]");
/// ```
#[must_use]
pub struct Pattern<'s, A: 'static = ()> {
    root: Piece,
    /// One for each [`Piece::Operand`], in written order.
    mentions: Vec<Labelled<'s, A>>,
    /// The levels of brackets and parentheses in its spelling.
    depth: usize,
}

impl<'s, A> Pattern<'s, A> {
    /// `[a, b, c]`: one after the other.
    pub fn sequence(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::joined(Joint::Then, items.into_iter().map(Into::into))
    }

    /// `a | b | c`: one of them.
    pub fn either(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        match <[Self; 1]>::try_from(items.into_iter().map(Into::into).collect::<Vec<_>>()) {
            Ok([only]) => only,
            Err(items) => Self::joined(Joint::Either, items.into_iter()),
        }
    }

    /// `item` so many times. `0..=1` is `item?`, `..` is `item*`, `1..` is `item+` and `3..=3` is `item * 3`.
    pub fn repeat(item: impl Into<Self>, times: impl RangeBounds<usize>) -> Self {
        let mut item = item.into();
        if let Piece::Repeated(..) = item.root {
            item = Self::sequence([item]);
        }
        let depth = item.depth + usize::from(item.root.is_choice());
        Self::new(Piece::Repeated(Box::new(item.root), Repeat::new(times)), item.mentions, depth)
    }

    /// `any(A, B)`: one element that is one of `operands`.
    pub fn any(operands: impl IntoIterator<Item = impl Into<Labelled<'s, A>>>) -> Self {
        Self::joined(Joint::Any, operands.into_iter().map(|it| it.into().into()))
    }

    /// `!any(A, B)`: one element that is none of `operands`.
    pub fn except(operands: impl IntoIterator<Item = impl Into<Labelled<'s, A>>>) -> Self {
        Self::joined(Joint::Except, operands.into_iter().map(|it| it.into().into()))
    }

    /// `_`: one element, whichever it is.
    pub fn wildcard() -> Self {
        Self::new(Piece::Joined(Joint::Except, Vec::new()), Vec::new(), 0)
    }

    fn new(root: Piece, mentions: Vec<Labelled<'s, A>>, depth: usize) -> Self {
        if depth > MAX_DEPTH {
            return Self { root: Piece::TooDeep, mentions: Vec::new(), depth };
        }
        Self { root, mentions, depth }
    }

    fn joined(joint: Joint, items: impl Iterator<Item = Self>) -> Self {
        let (mut pieces, mut mentions, mut depth) = (Vec::new(), Vec::new(), 0);
        for item in items {
            depth = depth.max(item.depth + usize::from(joint == Joint::Either && item.root.is_choice()));
            mentions.extend(item.mentions);
            pieces.push(item.root);
        }
        Self::new(Piece::Joined(joint, pieces), mentions, depth + usize::from(joint != Joint::Either))
    }

    pub(super) fn into_parts(self) -> (Piece, Vec<Labelled<'s, A>>) {
        (self.root, self.mentions)
    }
}

impl<'s, A> From<Labelled<'s, A>> for Pattern<'s, A> {
    fn from(operand: Labelled<'s, A>) -> Self {
        Self::new(Piece::Operand, vec![operand], 0)
    }
}

impl<'s, K, A> From<Space<'s, K, A>> for Pattern<'s, A> {
    fn from(space: Space<'s, K, A>) -> Self {
        Labelled::from(space).into()
    }
}

impl<A> Clone for Pattern<'_, A> {
    fn clone(&self) -> Self {
        Self { root: self.root.clone(), mentions: self.mentions.clone(), depth: self.depth }
    }
}

impl<A> fmt::Debug for Pattern<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.root.spell(&mut self.mentions.iter().map(|it| it.spell())))
    }
}
