//! `computon!`.

use super::message::fail;
use crate::model::element::{Element, Form};
use crate::model::limits::MAX_NUMBER;
use crate::model::operand::{Label, Operand};
use crate::model::space::Space;

pub struct Elements<const N: usize> {
    form: Form,
    elements: [Element; N],
    len: usize,
}

impl<const N: usize> Elements<N> {
    pub const fn new(form: Form) -> Self {
        Self { form, elements: [Element::VACANT; N], len: 0 }
    }

    #[track_caller]
    pub const fn add<K, A>(&mut self, space: Space<K, A>, label: &'static Label, count: usize) {
        let shape = match self.form {
            Form::Primitive if space.shape.is_primitive() => space.shape.unreduced(),
            Form::Primitive => fail!(
                "`",
                (label.name),
                "` is no primitive, so it is not a computon by itself; write `[",
                (label.name),
                "]` for a sequence of it, or `{",
                (label.name),
                "}` for one instance"
            ),
            _ => space.shape,
        };
        let element = counted(Operand { label, shape }, count);
        let mut earlier = self.elements.split_at(self.len).0;
        while let (Form::Parallel, [other, rest @ ..]) = (self.form, earlier) {
            if other.operand.shape.id == shape.id {
                refuse_repeat(label);
            }
            earlier = rest;
        }
        self.elements[self.len] = element;
        self.len += 1;
    }

    pub const fn finish(self) -> [Element; N] {
        self.elements
    }
}

#[track_caller]
pub const fn counted(operand: Operand, count: usize) -> Element {
    match count {
        0 => fail!("`", (operand.label.name), "` has 0 instances; leave it out, or give it at least 1"),
        1..=MAX_NUMBER => Element::new(operand, count as u32),
        _ => fail!(
            "`",
            (operand.label.name),
            "` has ",
            { count },
            " instances, but the limit is ",
            { MAX_NUMBER },
            "; use fewer"
        ),
    }
}

#[track_caller]
pub const fn refuse_repeat(label: &Label) -> ! {
    fail!(
        "`",
        (label.name),
        "` stands twice in this group; write it once with its count, as in `",
        (label.name),
        " * 2`"
    )
}
