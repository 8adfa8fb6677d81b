//! The operands that may stand in the sequences and groups of a space.

use std::vec::Vec;

use crate::model::element::Element;
use crate::model::operand::Operand;
use crate::model::shape::Shape;

/// Elsewhere in this module an operand is its index in `operands`, which are in written order.
#[derive(Clone)]
pub struct Alphabet<'s> {
    pub shape: &'s Shape<'s>,
    pub operands: Vec<Operand<'s>>,
    by_slot: Vec<Option<u16>>,
}

impl<'s> Alphabet<'s> {
    pub fn of(shape: &'s Shape<'s>) -> Self {
        let mut operands = Vec::new();
        let by_slot = shape.operands.slots.iter().map(|slot| {
            slot.is_element.then(|| {
                operands.push(slot.operand());
                operands.len() as u16 - 1
            })
        });
        Self { shape, by_slot: by_slot.collect(), operands }
    }

    pub fn len(&self) -> usize {
        self.operands.len()
    }

    #[inline]
    pub fn find(&self, operand: Operand<'s>) -> Option<usize> {
        self.by_slot[self.shape.operands.find(operand.shape.id)?].map(usize::from)
    }

    #[inline]
    pub fn element(&self, operand: usize, count: u32) -> Element<'s> {
        Element::new(self.operands[operand], count)
    }
}
