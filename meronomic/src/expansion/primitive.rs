//! `primitives!`.

use core::marker::PhantomData;

use crate::model::actions::{Action, Actions};
use crate::model::id::mix_text;
use crate::model::label::Label;
use crate::model::shape::Shape;
use crate::model::space::{Primitive, Space};

/// `place` and `salt` together differ between any two declarations.
pub const fn primitive_shape<'s>(name: &'s str, key: u64, place: &str, salt: u64) -> Shape<'s> {
    let seed = mix_text((key as u128) << 64 | salt as u128, place);
    Shape::primitive(Label { name, key, copy: 1 }, seed)
}

pub const fn primitive<'s, A>(
    shape: &'s Shape<'s>,
    slots: &'s [Option<&'s Action<A>>; 1],
) -> Primitive<'s, A> {
    Space { shape, actions: Actions { slots, len: 1 }, kind: PhantomData }
}
