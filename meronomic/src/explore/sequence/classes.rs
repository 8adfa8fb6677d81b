//! Operands that no rule tells apart, and the ways to pick one.

use core::hash::Hash;
use std::vec::Vec;

use super::ties::{Tie, Ties};
use crate::explore::goal::{Atom, Goal, Role};
use crate::explore::states::Map;
use crate::model::term::Test;

/// Which operands of a class a move takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pick {
    Any,
    /// Those that have not occurred yet.
    Fresh,
    Used,
    /// The one at the first of the tied positions. The class stands for all that are alike in order.
    Echo,
}

/// A choice of the next element, among operands that all lead to one state.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub class: u16,
    /// How many operands it may take.
    pub ways: u16,
    /// How many positions it fills: more than 1 at the first of some tied positions, and 0 at the others.
    pub fills: u16,
    pub pick: Pick,
}

/// Classes are numbered in the order of their first operands.
pub(crate) struct Classes {
    /// By operand.
    pub of: Vec<u16>,
    pub members: Vec<Vec<u16>>,
}

impl Classes {
    /// Keeps apart the operands that differ in a role or in `key`.
    pub(crate) fn new<K: Hash + Eq>(goal: &Goal<'_>, key: impl Fn(usize) -> K) -> Self {
        // Whether two elements are the same depends on exactly which they are.
        let compares =
            goal.running().any(|(_, atom)| matches!(atom.test, Test::Same(left, right) if left != right));
        Self::by(goal.alphabet.len(), |operand| {
            (compares.then_some(operand), roles(goal, operand, |_| true), key(operand))
        })
    }

    pub(crate) fn by<K: Hash + Eq>(len: usize, key: impl Fn(usize) -> K) -> Self {
        let mut numbers = Map::default();
        let mut classes = Self { of: Vec::with_capacity(len), members: Vec::new() };
        for operand in 0..len {
            let class = *numbers.entry(key(operand)).or_insert_with(|| {
                classes.members.push(Vec::new());
                classes.members.len() as u16 - 1
            });
            classes.of.push(class);
            classes.members[usize::from(class)].push(operand as u16);
        }
        classes
    }

    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    #[inline]
    pub(crate) fn first(&self, class: usize) -> usize {
        self.members[class][0].into()
    }

    /// One sequence that makes these moves. It takes the operands of a class in the order of `members`.
    pub(crate) fn spell(&self, ties: &Ties, moves: impl Iterator<Item = Move>) -> Vec<usize> {
        let mut operands = Vec::new();
        for (position, step) in (1..).zip(moves) {
            operands.push(match ties.at(position) {
                Tie::Echo { first, .. } => operands[first as usize - 1],
                _ => self.preferred(step),
            });
        }
        operands
    }

    /// The earliest operand that `step` may take, if every move before it took the earliest too.
    pub(crate) fn preferred(&self, step: Move) -> usize {
        let members = &self.members[usize::from(step.class)];
        members[if step.pick == Pick::Fresh { members.len() - usize::from(step.ways) } else { 0 }].into()
    }
}

/// The roles of `operand` in the running atoms that pass `filter`.
pub(crate) fn roles<'s>(goal: &Goal<'s>, operand: usize, filter: impl Fn(&Atom<'s>) -> bool) -> Vec<Role> {
    goal.running().filter(|(_, atom)| filter(atom)).map(|(_, atom)| atom.roles[operand]).collect()
}

/// Whether the term reads which operands have occurred.
pub(crate) fn reads_history(atom: &Atom<'_>) -> bool {
    matches!(atom.test, Test::Injective | Test::Surjective(_))
}

/// Whether the term reads the elements in order, wherever they stand.
pub(crate) fn reads_order(atom: &Atom<'_>) -> bool {
    matches!(atom.test, Test::Related(_) | Test::Last)
}
