//! Alphabet compression: operands that no rule tells apart are one class, and a move picks among them.
//!
//! In `seq(A, B, C, D)` with `p.every(B).after(D)` the classes are `{A, C}`, `{B}` and `{D}`, and the move for the
//! first has two ways. Swapping two operands of a class throughout a sequence never changes whether it is an
//! answer. Finding the classes hashes each operand's roles once.

use core::hash::Hash;
use std::vec;
use std::vec::Vec;

use super::ties::{Tie, Ties};
use crate::explore::atom::Atom;
use crate::explore::goal::Goal;
use crate::explore::ids::{ClassId, NodeId};
use crate::explore::operand_set::OperandSet;
use crate::explore::states::Map;
use crate::model::term::Role;

/// Which operands of a class a move takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pick {
    Any,
    /// Those that have occurred so many times, or in the top [tier](super::tallies), at least so many.
    Tier(u8),
    /// The one at the first of the tied positions. The class stands for all that are alike in order.
    Copy,
}

impl Pick {
    pub(crate) const FRESH: Self = Self::Tier(0);
}

/// A choice of the next element, among operands that all lead to one state.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub class: ClassId,
    /// How many operands it may take.
    pub ways: u16,
    /// How many positions it fills: more than 1 at the first of some tied positions, and 0 at the others.
    pub fills: u16,
    /// How many operands of the class are in higher tiers.
    pub ahead: u16,
    pub pick: Pick,
}

impl Move {
    /// Takes any of the `ways` operands of `class`, for one position.
    pub(crate) fn any(class: ClassId, ways: u16) -> Self {
        Self { class, ways, fills: 1, ahead: 0, pick: Pick::Any }
    }
}

/// Classes are numbered in the order of their first operands.
pub(crate) struct Classes {
    /// By operand.
    pub of: Vec<ClassId>,
    pub members: Vec<Vec<u16>>,
}

impl Classes {
    /// Keeps apart the operands that differ in a role or in `key`.
    pub(crate) fn new<K: Hash + Eq>(goal: &Goal<'_>, key: impl Fn(usize) -> K) -> Self {
        let reads_identity = goal.running().any(|(_, atom)| atom.traits().reads_identity);
        let roles = roles(goal, |_| true);
        Self::by(roles.len(), |operand| (reads_identity.then_some(operand), &roles[operand], key(operand)))
    }

    pub(crate) fn by<K: Hash + Eq>(len: usize, key: impl Fn(usize) -> K) -> Self {
        let mut numbers = Map::default();
        let mut classes = Self { of: Vec::with_capacity(len), members: Vec::new() };
        for operand in 0..len {
            let class = *numbers.entry(key(operand)).or_insert_with(|| {
                classes.members.push(Vec::new());
                ClassId::new(classes.members.len() - 1)
            });
            classes.of.push(class);
            classes.members[class].push(operand as u16);
        }
        classes
    }

    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        ClassId::all(self.len())
    }

    #[inline]
    pub(crate) fn first(&self, class: ClassId) -> usize {
        self.members[class][0].into()
    }

    /// The classes in `set`, which has all the operands of each.
    pub(crate) fn among(&self, set: &OperandSet) -> impl Iterator<Item = ClassId> {
        set.iter().filter_map(|operand| Some(self.of[operand]).filter(|class| self.first(*class) == operand))
    }

    /// The classes that `atom` names, with their roles.
    pub(crate) fn named_by(&self, atom: &Atom<'_>) -> impl Iterator<Item = (ClassId, Role)> {
        atom.named.iter().filter_map(|&(operand, role)| {
            let class = self.of[usize::from(operand)];
            (self.members[class][0] == operand).then_some((class, role))
        })
    }

    /// One sequence that makes these moves. It takes the operands of a class in the order of `members`.
    pub(crate) fn spell(&self, ties: &Ties, moves: impl Iterator<Item = Move>) -> Vec<usize> {
        let mut operands = Vec::new();
        for (position, step) in (1..).zip(moves) {
            operands.push(match ties.at(position) {
                Tie::Copy { first, .. } => operands[first as usize - 1],
                _ => self.preferred(step),
            });
        }
        operands
    }

    /// The earliest operand that `step` may take, if every move before it took the earliest too.
    pub(crate) fn preferred(&self, step: Move) -> usize {
        self.members[step.class][usize::from(step.ahead)].into()
    }
}

/// By operand: the running atoms that pass `filter` and name it, with its role in each.
pub(crate) fn roles<'s>(goal: &Goal<'s>, filter: impl Fn(&Atom<'s>) -> bool) -> Vec<Vec<(NodeId, Role)>> {
    let mut roles = vec![Vec::new(); goal.alphabet.len()];
    for (index, atom) in goal.running().filter(|(_, atom)| filter(atom)) {
        for &(operand, role) in &atom.named {
            roles[usize::from(operand)].push((index, role));
        }
    }
    roles
}
