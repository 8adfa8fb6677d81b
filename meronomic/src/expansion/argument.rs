//! Tells a space from a number by type, since a macro sees only a name.

use core::marker::PhantomData;
use core::ops::Deref;

use crate::model::actions::Actions;
use crate::model::shape::Shape;
use crate::model::space::Space;

/// Const functions cannot call trait methods, so inherent impls pick by type. Any other type reaches
/// `Unfit` through `Deref`, whose unmet bounds carry our own error messages.
pub struct Arg<T>(pub T);

pub enum Value<'s> {
    Number(usize),
    Space(&'s Shape<'s>),
}

impl<'s, K, A> Arg<Space<'s, K, A>> {
    pub const fn space(self) -> Space<'s, K, A> {
        self.0
    }

    pub const fn value(self) -> Value<'s> {
        Value::Space(self.0.shape)
    }

    pub const fn truth(self) -> Option<bool> {
        None
    }
}

impl Arg<bool> {
    pub const fn truth(self) -> Option<bool> {
        Some(self.0)
    }
}

impl Arg<usize> {
    pub const fn value<'s>(self) -> Value<'s> {
        Value::Number(self.0)
    }
}

pub struct Unfit<T>(PhantomData<T>);

impl<T> Deref for Arg<T> {
    type Target = Unfit<T>;

    fn deref(&self) -> &Unfit<T> {
        &Unfit(PhantomData)
    }
}

#[diagnostic::on_unimplemented(
    message = "expected a space, but this has type `{Self}`",
    label = "not a space",
    note = "declare a step with `primitives!`, or build a space with `space!` or `reduce!`"
)]
pub trait IsSpace {
    fn space<S>() -> S;
}

#[diagnostic::on_unimplemented(
    message = "expected an operand or a `usize`, but this has type `{Self}`",
    label = "neither a space nor a `usize`",
    note = "name an operand of the space, or convert a number with `as usize`"
)]
pub trait IsValue {
    fn value<'s>() -> Value<'s>;
}

#[diagnostic::on_unimplemented(
    message = "expected a term or a `bool`, but this has type `{Self}`",
    label = "neither true nor false",
    note = "write a term about the computon `p`, such as `p.contains(A)` or `p.len() <= 3`"
)]
pub trait IsTruth {
    fn truth() -> Option<bool>;
}

impl<T> Unfit<T> {
    pub fn truth(&self) -> Option<bool>
    where
        T: IsTruth,
    {
        T::truth()
    }

    /// The result fits any use. Were it to depend on the bound, the compiler would not show our message.
    pub fn space<S>(&self) -> S
    where
        T: IsSpace,
    {
        T::space()
    }

    pub fn value<'s>(&self) -> Value<'s>
    where
        T: IsValue,
    {
        T::value()
    }
}

/// A space written in place, whose actions the outermost expression gathers.
pub const fn inline<'s>(shape: &'s Shape<'s>) -> Space<'s, ()> {
    Space { shape, actions: Actions { slots: &[], len: shape.primitives }, kind: PhantomData }
}

pub const fn shape_of<'s, K, A>(space: Space<'s, K, A>) -> &'s Shape<'s> {
    space.shape
}
