//! Rules that remember one bit, read off their terms' machines.
//!
//! `p.every(B).after_own(A)` has two states. The first refuses B, and A leaves it; the second refuses nothing,
//! and B leaves it. So it is one flag that starts up, bars B, is lowered by A and is raised by B.
//!
//! No term is known by name here. Any machine with at most two states will do, if it reads only roles and no
//! role swaps the states. Finding out takes two steps of the machine for each role.

use std::vec::Vec;

use crate::explore::atom::Atom;
use crate::explore::operand_set::OperandSet;
use crate::model::term::{FAILS, Role, Run, State};

/// One bit of memory, and what it asks for while it is up. No operand both raises and lowers it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flag {
    pub starts_up: bool,
    pub raised_by: OperandSet,
    pub lowered_by: OperandSet,
    /// These may not come next.
    pub bars: OperandSet,
    /// The sequence may not end.
    pub bars_end: bool,
}

impl Flag {
    /// Some of `operands` must occur.
    pub(crate) fn needing(operands: OperandSet) -> Self {
        Self { starts_up: true, lowered_by: operands, bars_end: true, ..Self::default() }
    }
}

/// The machine of a demanded term that has at most two states.
pub(super) struct TwoStates {
    /// For each state: whether the term is as demanded if the sequence ends there.
    may_end: [bool; 2],
    /// For each state: the operands that lead to the first state, and to the second. Others break the term.
    leads: [[OperandSet; 2]; 2],
    len: usize,
}

impl TwoStates {
    /// `all` is every operand, and `roles` is working memory.
    pub(super) fn of(
        atom: &Atom<'_>,
        holds: bool,
        all: OperandSet,
        roles: &mut Vec<(Role, OperandSet)>,
    ) -> Option<Self> {
        // A term about the first position alone is settled by the first element.
        if (atom.traits().horizon > 0 && atom.places() != Some([1, 1]))
            || atom.traits().tells_operands_apart()
        {
            return None;
        }
        roles.clear();
        roles.push((Role::BYSTANDER, all));
        for &(operand, role) in &atom.named {
            let place = roles.iter().position(|(known, _)| *known == role).unwrap_or_else(|| {
                roles.push((role, OperandSet::EMPTY));
                roles.len() - 1
            });
            roles[0].1.remove(operand.into());
            roles[place].1.insert(operand.into());
        }
        let step =
            |state: State, role| if state < FAILS { atom.test.step(state, &Run::of(role)) } else { state };
        let mut states = [atom.test.start(); 2];
        let mut this = Self { may_end: [false; 2], leads: [[OperandSet::EMPTY; 2]; 2], len: 1 };
        for from in 0..2 {
            if from == this.len {
                break;
            }
            this.may_end[from] = atom.test.verdict(states[from]) == holds;
            for (role, operands) in roles.iter().skip(usize::from(roles[0].1.is_empty())) {
                let next = step(states[from], *role);
                if next >= FAILS && atom.test.verdict(next) != holds {
                    continue;
                }
                if this.len == 1 && next != states[0] {
                    (states[1], this.len) = (next, 2);
                }
                this.leads[from][states.iter().position(|state| *state == next)?] |= *operands;
            }
        }
        (this.leads[0][1] & this.leads[1][0]).is_empty().then_some(this)
    }

    fn allowed(&self, state: usize) -> OperandSet {
        self.leads[state][0] | self.leads[state][1]
    }

    /// The operands that some state allows. The others can never occur.
    pub(super) fn ever_allowed(&self) -> OperandSet {
        self.allowed(0) | self.allowed(1)
    }

    /// A flag for each state that asks for something. With it come the operands after which it is surely up,
    /// if the last element alone decides that.
    pub(super) fn flags(&self) -> impl Iterator<Item = (Flag, Option<OperandSet>)> {
        (0..self.len).filter_map(|up| {
            let (bars, bars_end) = (self.ever_allowed() - self.allowed(up), !self.may_end[up]);
            if bars.is_empty() && !bars_end {
                return None;
            }
            let entering = |state: usize| self.leads[0][state] | self.leads[1][state];
            let (raised_by, lowered_by) = (self.leads[1 - up][up], self.leads[up][1 - up]);
            let is_memoryless = (entering(0) & entering(1)).is_empty();
            Some((
                Flag { starts_up: up == 0, raised_by, lowered_by, bars, bars_end },
                is_memoryless.then(|| entering(up)),
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use std::vec;

    use super::*;
    use crate::model::id::Id;
    use crate::model::term::{IN_X, IN_Y, Relation, Test};

    const X: usize = 0;
    const Y: usize = 1;

    fn set(operands: &[usize]) -> OperandSet {
        operands.iter().copied().collect()
    }

    fn flags(test: Test<'_>, holds: bool) -> Option<Vec<(Flag, Option<OperandSet>)>> {
        let named = vec![(X as u16, Role(IN_X)), (Y as u16, Role(IN_Y))];
        let atom = Atom { id: Id::NOTHING, test, named, demand: Some(holds), is_assumed: false };
        Some(TwoStates::of(&atom, holds, OperandSet::below(3), &mut Vec::new())?.flags().collect())
    }

    #[test]
    fn a_relation_is_one_flag() {
        let own = Flag {
            starts_up: true,
            raised_by: set(&[X]),
            lowered_by: set(&[Y]),
            bars: set(&[X]),
            bars_end: false,
        };
        assert_eq!(flags(Test::Related(Relation::AfterOwn), true), Some(vec![(own, None)]));
        let adjacent = flags(Test::Related(Relation::NotRightAfter), true).unwrap();
        assert_eq!((adjacent.len(), adjacent[0].0.bars, adjacent[0].1), (1, set(&[X]), Some(set(&[Y]))));
    }

    #[test]
    fn exactly_once_is_two_flags_and_at_most_twice_is_none() {
        let once = flags(Test::Count { min: 1, max: 1 }, true).unwrap();
        assert_eq!((once[0].0, once[1].0.bars), (Flag::needing(set(&[X])), set(&[X])));
        assert_eq!(flags(Test::Count { min: 0, max: 2 }, true), None);
    }
}
