//! `computon!`.

use super::message::fail;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::label::Label;
use crate::model::limits::MAX_NUMBER;
use crate::model::operand::Operand;
use crate::model::space::Space;

pub struct Elements<'s, const N: usize> {
    form: Form,
    elements: [Element<'s>; N],
    len: usize,
}

impl<'s, const N: usize> Elements<'s, N> {
    pub const fn new(form: Form) -> Self {
        Self { form, elements: [Element::VACANT; N], len: 0 }
    }

    #[track_caller]
    pub const fn add<K, A>(&mut self, space: Space<'s, K, A>, label: &'s Label<'s>, count: usize) {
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
        let element = Element::new(Operand { label, shape }, check_count(label.name, count));
        let mut earlier = self.elements.split_at(self.len).0;
        while let (Form::Parallel, [other, rest @ ..]) = (self.form, earlier) {
            if other.operand.shape.id.0 == shape.id.0 {
                refuse_repeat(label);
            }
            earlier = rest;
        }
        self.elements[self.len] = element;
        self.len += 1;
    }

    pub const fn finish(self) -> [Element<'s>; N] {
        self.elements
    }
}

#[track_caller]
pub(super) const fn check_count(name: &str, count: usize) -> u32 {
    match count {
        0 => fail!("`", name, "` has 0 instances; leave it out, or give it at least 1"),
        1..=MAX_NUMBER => count as u32,
        _ => fail!(
            "`",
            name,
            "` has ",
            { count },
            " instances, but the limit is ",
            { MAX_NUMBER },
            "; use fewer"
        ),
    }
}

#[track_caller]
const fn refuse_repeat(label: &Label<'_>) -> ! {
    fail!(
        "`",
        (label.name),
        "` stands twice in this group; write it once with its count, as in `",
        (label.name),
        " * 2`"
    )
}
