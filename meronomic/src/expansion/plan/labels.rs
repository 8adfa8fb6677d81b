//! The error for a label in `plan!` that no operand has. Plan text searches further, which takes an allocator.

use super::planner::Question;
use super::words::{Owner, Words};
use crate::expansion::message::Message;
use crate::model::form::Form;
use crate::model::label::Label;
use crate::model::shape::{Operator, Shape};
use crate::model::table::Slot;

pub(super) const fn refuse_label(message: &mut Message, question: &Question<'_>, label: &Label<'_>) {
    let Question { shape, form, owner, .. } = *question;
    message.text("`").label(label);
    if let (Operator::Agg, Some(_)) = (shape.operator, shape.labelled(Form::Primitive, label)) {
        name(message.text("` is a single step of "), owner).text("; choose it with parentheses, as in `(");
        message.label(label).text(")`");
        return;
    }
    message.text("` is not ");
    match form {
        _ if shape.is_primitive() => {
            name(message.text("the primitive "), owner).text("; write `").label(&shape.label).text("`")
        }
        Form::Primitive => {
            name(message.text("a step that "), owner).text(" offers; its steps are ").operands(shape, form);
            message.text(if has_composite_part(shape) {
                "\nfor a part that is no step, write its member directly, as `[…]` or `{…}`"
            } else {
                ""
            })
        }
        _ => name(message.text("an operand of "), owner).text("; its operands are ").operands(shape, form),
    };
    let mut slots = shape.operands.slots;
    while let [slot, rest @ ..] = slots {
        if slot.shape.operands.find_label(label).is_some() {
            name(message.text("\nit belongs in the body of "), Owner::Element(slot));
            return;
        }
        slots = rest;
    }
}

const fn name<'m>(message: &'m mut Message, owner: Owner<'_>) -> &'m mut Message {
    Words::new().owner(owner).write(message);
    message
}

const fn has_composite_part(union: &Shape<'_>) -> bool {
    let mut slots = union.operands.slots;
    while let [Slot { is_element: false, .. }, rest @ ..] = slots {
        slots = rest;
    }
    !slots.is_empty()
}
