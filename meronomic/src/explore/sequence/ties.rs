//! Positions that a formula demands outright to hold the same operand, grouped by union-find.
//!
//! The operand is chosen once, at the first position of its group, and counted there for all of them. The
//! later positions copy it, so a state need not remember which operand it was. With `p(1) == p(4) && p(2) == p(3)`
//! the moves fill 2, 2, 0 and 0 positions, and eight operands need five states where they would need 82.
//!
//! That is sound only if every other term [bears it](bears_ties). Otherwise the equalities stay terms.

use std::collections::BTreeMap;
use std::vec::Vec;

use crate::explore::atom::Atom;
use crate::explore::error::Result;
use crate::explore::goal::Goal;
use crate::explore::meter::Meter;
use crate::model::term::Test;

#[derive(Clone, Copy)]
pub(crate) enum Tie {
    Free,
    First { group: u32, size: u32 },
    Copy { group: u32, first: u32, is_last: bool },
}

#[derive(Default)]
pub(crate) struct Ties {
    /// From position 1 to the last tied one.
    by_position: Vec<Tie>,
    pub groups: usize,
}

impl Ties {
    /// Takes the equalities out of `goal`, and points its other terms at the first position of each group.
    pub(crate) fn take(goal: &mut Goal<'_>, meter: &mut Meter) -> Result<Self> {
        if !goal.running().all(|(_, atom)| bears_ties(atom)) {
            return Ok(Self::default());
        }
        let mut earlier = BTreeMap::new();
        for atom in &mut goal.atoms {
            if let (Test::Same(left, right), Some(true)) = (atom.test, atom.demand)
                && left != right
                // A move holds the size of its group in a `u16`.
                && earlier.len() + 1 < usize::from(u16::MAX)
            {
                atom.is_assumed = true;
                let (left, right) = (first_of(&earlier, left), first_of(&earlier, right));
                if left != right {
                    earlier.insert(left.max(right), left.min(right));
                }
            }
        }
        let last = earlier.last_key_value().map_or(0, |(position, _)| *position);
        let mut ties = Self { by_position: meter.filled(Tie::Free, last as usize)?, groups: 0 };
        for &position in earlier.keys().rev() {
            let first = first_of(&earlier, position);
            let (group, size) = match ties.at(first) {
                Tie::First { group, size } => (group, size),
                _ => (ties.groups as u32, 1),
            };
            ties.groups += usize::from(size == 1);
            ties.by_position[first as usize - 1] = Tie::First { group, size: size + 1 };
            ties.by_position[position as usize - 1] = Tie::Copy { group, first, is_last: size == 1 };
        }
        for atom in &mut goal.atoms {
            if let Test::At(position) = &mut atom.test {
                *position = first_of(&earlier, *position);
            } else if let Test::Same(left, right) = atom.test {
                let (left, right) = (first_of(&earlier, left), first_of(&earlier, right));
                atom.test = Test::Same(left.min(right), left.max(right));
            }
        }
        Ok(ties)
    }

    /// The last tied position, which every answer reaches, or else 0.
    pub(crate) fn end(&self) -> u32 {
        self.by_position.len() as u32
    }

    #[inline]
    pub(crate) fn at(&self, position: u32) -> Tie {
        self.by_position.get(position as usize - 1).copied().unwrap_or(Tie::Free)
    }
}

/// Whether the term stays right when a group is counted at its first position, and a copy gives only its
/// role. One that reads positions must be pointed at other ones, and one that reads order sees every copy.
fn bears_ties(atom: &Atom<'_>) -> bool {
    let traits = atom.traits();
    atom.places().is_some() || (traits.horizon == 0 && !(traits.reads_order && traits.tells_operands_apart()))
}

fn first_of(earlier: &BTreeMap<u32, u32>, mut position: u32) -> u32 {
    while let Some(&next) = earlier.get(&position) {
        position = next;
    }
    position
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_of_equalities_leads_to_its_first_position() {
        let earlier = BTreeMap::from([(9, 4), (4, 2), (7, 3)]);
        assert_eq!([9, 4, 2, 7, 5].map(|position| first_of(&earlier, position)), [2, 2, 2, 3, 5]);
    }
}
