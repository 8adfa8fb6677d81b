//! Joins a checked shape with the actions of its operands.

use core::marker::PhantomData;
use core::ops::Deref;

use crate::model::actions::{Action, Actions, home};
use crate::model::shape::Shape;
use crate::model::space::Space;

/// The storage behind `Actions`.
pub struct Slots<'s, A: 'static, const N: usize> {
    slots: [Option<&'s Action<A>>; N],
    len: usize,
}

/// The `N` for the actions of `shape`. Some slots stay free, to keep searches short.
pub const fn room(shape: &Shape<'_>) -> usize {
    shape.primitives + shape.primitives / 2
}

impl<A, const N: usize> Slots<'_, A, N> {
    pub const EMPTY: Self = Self { slots: [None; N], len: 0 };
}

/// Like [`Arg`](super::Arg): `join` is inherent where the action types agree, and an error elsewhere.
pub struct Both<L, R>(pub L, pub R);

impl<'s, K, A, const N: usize> Both<Slots<'s, A, N>, Space<'s, K, A>> {
    pub const fn join(self) -> Slots<'s, A, N> {
        let Self(mut joined, operand) = self;
        joined.len += join_into(&mut joined.slots, operand.actions);
        joined
    }
}

/// Puts `actions` in the open-addressed table `slots`, and gives the number that were new to it.
pub(crate) const fn join_into<'s, A>(slots: &mut [Option<&'s Action<A>>], actions: Actions<'s, A>) -> usize {
    let (mut rest, room, mut added) = (actions.slots, slots.len(), 0);
    while let [slot, tail @ ..] = rest {
        rest = tail;
        let Some(action) = *slot else { continue };
        let mut place = home(action.id, room);
        loop {
            match slots[place] {
                Some(other) if other.id.0 == action.id.0 => break,
                Some(_) => place = (place + 1) % room,
                None => break (slots[place], added) = (Some(action), added + 1),
            }
        }
    }
    added
}

pub struct Mismatch<L, R>(PhantomData<(L, R)>);

impl<L, R> Deref for Both<L, R> {
    type Target = Mismatch<L, R>;

    fn deref(&self) -> &Mismatch<L, R> {
        &Mismatch(PhantomData)
    }
}

#[diagnostic::on_unimplemented(
    message = "this operand's actions have type `{Self}`, but the operands before it have `{Earlier}`",
    label = "a different action type",
    note = "the operands of one space share one action type; declare them all with it, as in `NAME: Type = value;`",
    note = "a primitive declared without a value has the action type `()`"
)]
pub trait SameActionAs<Earlier> {
    fn join<Joined>() -> Joined;
}

impl<'s, K, A, B, const N: usize> Mismatch<Slots<'s, A, N>, Space<'s, K, B>> {
    pub fn join<Joined>(&self) -> Joined
    where
        B: SameActionAs<A>,
    {
        B::join()
    }
}

/// What is no space at all has had its error where the operands are checked.
pub struct NoSpace;

impl<L, R> Deref for Mismatch<L, R> {
    type Target = NoSpace;

    fn deref(&self) -> &NoSpace {
        &NoSpace
    }
}

impl NoSpace {
    pub fn join<Joined>(&self) -> Joined {
        unreachable!()
    }
}

/// What an inline const makes of a composition. Converting it by a method keeps the type that the user
/// declared from steering the joins, so a wrong one is reported in the user's terms.
pub struct Composed<'s, A: 'static, const N: usize>(pub &'s Shape<'s>, pub &'s Slots<'s, A, N>);

impl<'s, A, const N: usize> Composed<'s, A, N> {
    pub const fn space<K>(self) -> Space<'s, K, A> {
        let Self(shape, joined) = self;
        Space { shape, actions: Actions { slots: &joined.slots, len: joined.len }, kind: PhantomData }
    }
}

/// A reduction keeps the kind and the actions of its base.
pub const fn with_shape<'s, K, A>(shape: &'s Shape<'s>, base: Space<'s, K, A>) -> Space<'s, K, A> {
    Space { shape, ..base }
}

/// For code that learns a space's kind only as it runs.
pub const fn without_kind<K, A>(space: Space<'_, K, A>) -> Space<'_, (), A> {
    Space { shape: space.shape, actions: space.actions, kind: PhantomData }
}
