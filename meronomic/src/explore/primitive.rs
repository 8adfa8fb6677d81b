//! The members of a space that are single steps. They are few enough to try one by one.

use std::vec;
use std::vec::Vec;

use super::error::Result;
use super::goal::lower;
use super::meter::Meter;
use crate::model::element::{Element, Form};
use crate::model::judge::Judge;
use crate::model::shape::Shape;
use crate::proof::Question;
use crate::proof::circuit::{Gate, Lit};

fn candidates(shape: &'static Shape) -> impl Iterator<Item = Element> {
    let is_step = |index: usize| shape.operands.slots.get(index).is_none_or(|slot| slot.is_primitive_part);
    let operands = (0..).map_while(|index| shape.primitive_candidate(index)).enumerate();
    operands.filter(move |(index, _)| is_step(*index)).map(|(_, operand)| Element::new(operand, 1))
}

/// In written order.
pub fn members(shape: &'static Shape) -> impl Iterator<Item = Element> {
    candidates(shape).filter(move |step| Judge::new(Form::Primitive, &[*step]).is_member(shape))
}

/// Some step that answers `question`.
pub fn find(question: &Question<'_>, meter: &mut Meter) -> Result<Option<Vec<Element>>> {
    let (gates, root) = lower(question, Form::Primitive, meter)?;
    let read = |values: &[bool], wire: Lit| values[wire as usize / 2] == wire.is_multiple_of(2);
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
