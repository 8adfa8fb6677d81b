//! All the machines of a goal, run over the instance counts of one operand after another.

use std::vec;
use std::vec::Vec;

use crate::explore::goal::{Agenda, BYSTANDER, DONE, Goal, Role, run_as};
use crate::model::term::{FAILS, Order, Run, State, Test};

/// An atom that reads some operand.
#[derive(Clone, Copy)]
struct Mention {
    atom: usize,
    role: Role,
    /// No later operand concerns the atom.
    is_last: bool,
}

/// A state is the goal's words, and then, if a term asks whether counts differ, those so far in order.
pub(crate) struct Machine<'s> {
    pub goal: Goal<'s>,
    /// The operand of each layer.
    pub order: Vec<usize>,
    mentions: Vec<Vec<Mention>>,
    /// The atom that asks whether counts differ.
    injective: Option<usize>,
}

impl<'s> Machine<'s> {
    pub(crate) fn new(goal: Goal<'s>) -> Self {
        let order = operand_order(&goal);
        let mut mentions = vec![Vec::new(); order.len()];
        for (index, atom) in goal.running() {
            let mut is_last = true;
            for (layer, operand) in order.iter().enumerate().rev() {
                if atom.roles[*operand] != BYSTANDER {
                    mentions[layer].push(Mention { atom: index, role: atom.roles[*operand], is_last });
                    is_last = false;
                }
            }
        }
        let injective = goal.atoms.iter().position(|atom| atom.test == Test::Injective);
        Self { goal, order, mentions, injective }
    }

    pub(crate) fn width(&self) -> usize {
        self.goal.width() + if self.injective.is_some() { self.order.len() } else { 0 }
    }

    /// The units of work in one step.
    pub(crate) fn effort(&self, layer: usize) -> usize {
        20 + self.width() / 4 + self.mentions[layer].len() * 30
    }

    /// The state before any operand, unless it is plain that there is no answer.
    pub(crate) fn start(&self, agenda: &mut Agenda) -> Option<Vec<u32>> {
        let mut state = vec![0; self.width()];
        let is_open = self.goal.begin(&mut state, |atom| self.goal.atoms[atom].test.start(), agenda)
            && self.goal.running().all(|(index, atom)| {
                let is_idle = state[index] != DONE && atom.roles.iter().all(|role| *role == BYSTANDER);
                let value = atom.test.verdict(state[index]);
                !is_idle || self.goal.decide(&mut state, index, value, agenda)
            });
        is_open.then_some(state)
    }

    fn minds_counts(&self, state: &[u32]) -> bool {
        self.injective.is_some_and(|atom| state[atom] != DONE)
    }

    /// Gives the operand of `layer` this many instances. False if no answer is left.
    pub(crate) fn step(&self, state: &mut [u32], layer: usize, count: u32, agenda: &mut Agenda) -> bool {
        let repeats = state[self.goal.width()..].contains(&count);
        for &Mention { atom, role, is_last } in &self.mentions[layer] {
            let test = self.goal.atoms[atom].test;
            let next = match (state[atom], test) {
                (DONE, _) => continue,
                // An operand has only this one chance to be present.
                (_, Test::Surjective(_)) if count == 0 => FAILS,
                (before, _) if count == 0 => before,
                (before, _) => test.step(before, &Run { times: count, repeats, ..run_as(role) }),
            };
            let is_open = match is_last {
                true => self.goal.decide(state, atom, test.verdict(next), agenda),
                false => self.goal.set(state, atom, next, agenda),
            };
            if !is_open {
                return false;
            }
        }
        let minds_counts = self.minds_counts(state);
        let counts = &mut state[self.goal.width()..];
        if minds_counts {
            counts[0] = count;
            counts.sort_unstable();
        } else {
            counts.fill(0);
        }
        true
    }

    /// The highest count up to `cap` such that all from `low` to it surely lead to the same state.
    pub(crate) fn stretch(&self, state: &[u32], layer: usize, low: u32, cap: u32) -> u32 {
        if low == 0 {
            return 0;
        }
        let mut high = cap;
        if self.minds_counts(state) {
            if layer + 1 < self.order.len() {
                return low;
            }
            let next_taken = state[self.goal.width()..].iter().find(|count| **count >= low);
            high = next_taken.map_or(cap, |count| (count - 1).clamp(low, cap));
        }
        for mention in self.mentions[layer].iter().filter(|mention| state[mention.atom] != DONE) {
            let effect = |count| self.effect(*mention, state[mention.atom], count);
            let (first, mut same) = (effect(low), low);
            // The neighbour is tried first, since it differs so often.
            let mut probe = low + 1;
            while same < high {
                if effect(probe) == first {
                    same = probe
                } else {
                    high = probe - 1
                }
                probe = same + (high - same).div_ceil(2);
            }
        }
        high
    }

    /// What `count` does to an atom, in a form that never comes back to a value as the count grows.
    fn effect(&self, mention: Mention, state: State, count: u32) -> [State; 2] {
        let run = Run { times: count, ..run_as(mention.role) };
        let after = |test: Test| match test.step(state, &run) {
            next if mention.is_last && next < FAILS => test.verdict(next).into(),
            next => next,
        };
        match self.goal.atoms[mention.atom].test {
            // An equality fails on both sides of its one count, but these two tell the sides apart.
            Test::Compare { present, .. } => {
                [Order::Less, Order::AtMost].map(|order| after(Test::Compare { order, present }))
            }
            test => [after(test); 2],
        }
    }
}

/// The operands as written, each followed depth first by those that some term compares it with. A count
/// is then remembered only briefly. This order is part of the order of catalogs, so it must not change.
fn operand_order(goal: &Goal<'_>) -> Vec<usize> {
    let len = goal.alphabet.len();
    let mut partners = vec![Vec::new(); len];
    for atom in goal.atoms.iter().filter(|atom| matches!(atom.test, Test::Compare { .. })) {
        let mut compared = (0..len).filter(|operand| atom.roles[*operand] != BYSTANDER);
        if let (Some(left), Some(right)) = (compared.next(), compared.next()) {
            partners[left].push(right);
            partners[right].push(left);
        }
    }
    let (mut order, mut is_placed) = (Vec::new(), vec![false; len]);
    let mut pending: Vec<_> = (0..len).rev().collect();
    while let Some(operand) = pending.pop() {
        if !core::mem::replace(&mut is_placed[operand], true) {
            order.push(operand);
            partners[operand].sort_unstable();
            pending.extend(partners[operand].iter().rev());
        }
    }
    order
}
