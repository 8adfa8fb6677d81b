//! From an operand to its column in the transition table, by its address: one mask and one load.

use std::sync::Arc;
use std::vec;

use crate::model::operand::Operand;

/// A direct-mapped cache. The operands of one `primitives!` or arena lie side by side, so they seldom clash.
const PLACES: usize = 1 << 12;

#[derive(Clone, Copy)]
struct Place {
    owner: usize,
    column: u32,
}

/// An operand that lost its place to another is not found, nor is an equal space that was declared elsewhere.
/// The caller then looks it up by identity.
#[derive(Clone)]
pub(super) struct Columns(Arc<[Place; PLACES]>);

impl Columns {
    pub(super) fn new<'s>(columns: impl Iterator<Item = (Operand<'s>, u16)>) -> Self {
        let mut places = vec![Place { owner: 0, column: 0 }; PLACES];
        for (operand, column) in columns {
            let owner = operand.shape.address();
            places[place(owner)] = Place { owner, column: column.into() };
        }
        Self(Arc::<[_]>::from(places).try_into().unwrap_or_else(|_| unreachable!("it has that length")))
    }

    #[inline]
    pub(super) fn get(&self, operand: Operand<'_>) -> Option<u32> {
        let Place { owner, column } = &self.0[place(operand.shape.address())];
        (*owner == operand.shape.address()).then_some(*column)
    }
}

#[inline]
fn place(address: usize) -> usize {
    address / size_of::<Place>() % PLACES
}
