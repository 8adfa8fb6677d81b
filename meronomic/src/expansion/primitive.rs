//! `primitives!`.

use core::marker::PhantomData;

use crate::model::actions::{Action, Actions};
use crate::model::id::{Id, mix_text};
use crate::model::operand::Label;
use crate::model::shape::{Operator, Shape};
use crate::model::space::{Primitive, Space};

/// `place` and `salt` together differ between any two declarations.
pub const fn primitive_shape(name: &'static str, key: u64, place: &str, salt: u64) -> Shape {
    let seed = mix_text((key as Id) << 64 | salt as Id, place);
    Shape { label: Label { name, key, copy: 1 }, primitives: 1, ..Shape::bare(Operator::Primitive, seed) }
}

pub const fn primitive<A>(
    shape: &'static Shape,
    slots: &'static [Option<&'static Action<A>>; 1],
) -> Primitive<A> {
    Space { shape, actions: Actions { slots, len: 1 }, kind: PhantomData }
}
