//! The members of a space that are single steps. They are few enough to try one by one.

use std::vec;
use std::vec::Vec;

use super::error::Result;
use super::goal::lower;
use super::meter::Meter;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::judge::Judge;
use crate::model::shape::Shape;
use crate::model::table::Slot;
use crate::proof::Question;
use crate::proof::circuit::{Gate, Lit};

fn candidates<'s>(shape: &'s Shape<'s>) -> impl Iterator<Item = Element<'s>> {
    let itself = shape.is_primitive().then(|| shape.unreduced().as_operand());
    let parts = shape.operands.slots.iter().filter(|slot| slot.is_primitive_part).map(Slot::operand);
    itself.into_iter().chain(parts).map(|operand| Element::new(operand, 1))
}

/// In written order.
pub(super) fn members<'s>(shape: &'s Shape<'s>) -> impl Iterator<Item = Element<'s>> {
    candidates(shape).filter(move |step| Judge::new(Form::Primitive, &[*step]).is_member(shape))
}

/// Some step that answers `question`.
pub(super) fn find<'s>(question: &Question<'_, 's>, meter: &mut Meter) -> Result<Option<Vec<Element<'s>>>> {
    let (gates, root) = lower(question, Form::Primitive, meter)?;
    let read = |values: &[bool], wire: Lit| values[wire.gate()] != wire.is_negated();
    for step in candidates(question.space) {
        meter.work(gates.len() * 16)?;
        let elements = vec![step];
        let (mut judge, mut values) = (Judge::new(Form::Sequence, &elements), Vec::new());
        for gate in &gates {
            values.push(match gate {
                Gate::False => false,
                Gate::Atom(term, shape) => judge.holds(shape, term),
                Gate::And(left, right) => read(&values, *left) && read(&values, *right),
            });
        }
        if read(&values, root) {
            return Ok(Some(elements));
        }
    }
    Ok(None)
}
