//! From an operand to its column in the transition table, in one multiplication and one load.

use std::sync::Arc;

use crate::model::operand::Operand;

const BITS: u32 = 11;
const PLACES: usize = 1 << BITS;

/// A hash table by address, without probing. An operand that lost its place to another is not found, nor
/// is an equal space that was declared elsewhere; the caller then looks it up by identity.
#[derive(Clone)]
pub(super) struct Columns {
    multiplier: u64,
    places: Arc<Places>,
}

struct Places {
    owners: [usize; PLACES],
    columns: [u32; PLACES],
}

impl Columns {
    pub(super) fn new(columns: &[(Operand<'_>, u32)]) -> Self {
        let clashes = |multiplier| {
            let mut is_taken = [false; PLACES];
            let places = columns.iter().map(|(operand, _)| place(multiplier, operand.shape.address()));
            places.filter(|place| core::mem::replace(&mut is_taken[*place], true)).count()
        };
        let multipliers = (1..64_u64).map(|seed| 0x9e37_79b9_7f4a_7c15_u64.wrapping_pow(seed as u32));
        let multiplier = (multipliers.clone().find(|multiplier| clashes(*multiplier) == 0))
            .or_else(|| multipliers.min_by_key(|multiplier| clashes(*multiplier)))
            .expect("there are multipliers");
        let mut places = Places { owners: [0; PLACES], columns: [0; PLACES] };
        for (operand, column) in columns {
            let place = place(multiplier, operand.shape.address());
            (places.owners[place], places.columns[place]) = (operand.shape.address(), *column);
        }
        Self { multiplier, places: Arc::new(places) }
    }

    #[inline]
    pub(super) fn get(&self, operand: Operand<'_>) -> Option<usize> {
        let place = place(self.multiplier, operand.shape.address());
        (self.places.owners[place] == operand.shape.address()).then(|| self.places.columns[place] as usize)
    }
}

#[inline]
fn place(multiplier: u64, address: usize) -> usize {
    ((address as u64).wrapping_mul(multiplier) >> (64 - BITS)) as usize
}
