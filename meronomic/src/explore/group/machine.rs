//! All the machines of a goal, run over the instance counts of one operand after another.

use std::vec;
use std::vec::Vec;

use crate::explore::atom::Atom;
use crate::explore::goal::{Agenda, DONE, Goal};
use crate::explore::ids::NodeId;
use crate::model::term::{FAILS, Order, Role, Run, State, Test, UNBOUNDED, machine_only};

/// What is known of how a term reads instance counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    /// It compares a sum of counts with constants, of which this is the largest.
    Bounds { constant: u32 },
    /// It compares two counts.
    Pair { present: bool },
    /// It asks whether all counts differ.
    Distinct,
    /// It asks whether all that it names are present.
    Presence,
    /// Nothing, so its machine is run on every count.
    Opaque,
}

impl Reading {
    pub(super) fn of(atom: &Atom<'_>) -> Self {
        match atom.test {
            Test::Count { min, max } => Self::Bounds { constant: if max == UNBOUNDED { min } else { max } },
            Test::Compare { present, .. } => Self::Pair { present },
            Test::Injective => Self::Distinct,
            Test::Surjective(all) if all as usize >= atom.named.len() => Self::Presence,
            Test::At(_)
            | Test::Last
            | Test::Same(..)
            | Test::Surjective(_)
            | Test::Related(_)
            | machine_only!() => Self::Opaque,
        }
    }
}

/// An atom that reads some operand.
#[derive(Clone, Copy)]
struct Mention {
    atom: NodeId,
    role: Role,
    reading: Reading,
    /// No later operand concerns the atom.
    is_last: bool,
}

/// A state is the goal's words, and then, if a term asks whether counts differ, those so far in order.
pub(crate) struct Machine<'s> {
    pub goal: Goal<'s>,
    /// The operand of each layer.
    pub order: Vec<usize>,
    mentions: Vec<Vec<Mention>>,
    /// The atoms that may ask whether counts differ.
    count_readers: Vec<NodeId>,
}

impl<'s> Machine<'s> {
    pub(crate) fn new(goal: Goal<'s>) -> Self {
        let order = operand_order(&goal);
        let mut mentions = vec![Vec::new(); order.len()];
        let (mut layers, mut count_readers) = (vec![0; order.len()], Vec::new());
        order.iter().enumerate().for_each(|(layer, operand)| layers[*operand] = layer);
        for (index, atom) in goal.running() {
            let (reading, traits) = (Reading::of(atom), atom.traits());
            let read: Vec<_> = match traits.heeds_bystanders {
                true => (0..order.len()).collect(),
                false => atom.named.iter().map(|(operand, _)| layers[usize::from(*operand)]).collect(),
            };
            let last = read.iter().copied().max();
            for layer in read {
                let role = atom.role(order[layer]);
                mentions[layer].push(Mention { atom: index, role, reading, is_last: Some(layer) == last });
            }
            if traits.reads_history && reading != Reading::Presence {
                count_readers.push(index);
            }
        }
        Self { goal, order, mentions, count_readers }
    }

    pub(crate) fn width(&self) -> usize {
        self.goal.width() + if self.count_readers.is_empty() { 0 } else { self.order.len() }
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
                let is_idle =
                    state[index] != DONE && atom.named.is_empty() && !atom.traits().heeds_bystanders;
                let value = atom.test.verdict(state[index]);
                !is_idle || self.goal.decide(&mut state, index, value, agenda)
            });
        is_open.then_some(state)
    }

    fn minds_counts(&self, state: &[u32]) -> bool {
        self.count_readers.iter().any(|atom| state[*atom] != DONE)
    }

    /// Gives the operand of `layer` this many instances. False if no answer is left.
    pub(crate) fn step(&self, state: &mut [u32], layer: usize, count: u32, agenda: &mut Agenda) -> bool {
        let repeats = state[self.goal.width()..].contains(&count);
        let operand = self.order[layer] as u32;
        for &Mention { atom, role, reading, is_last } in &self.mentions[layer] {
            let test = self.goal.atoms[atom].test;
            let next = match (state[atom], reading) {
                (DONE, _) => continue,
                // An operand has only this one chance to be present.
                (_, Reading::Presence) if count == 0 => FAILS,
                (before, _) if count == 0 => before,
                (before, _) => test.step(before, &Run { times: count, repeats, operand, ..Run::of(role) }),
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
            if mention.reading == Reading::Opaque {
                return low;
            }
            let effect = |count| self.effect(*mention, state[mention.atom], count);
            let (first, mut same) = (effect(low), low);
            // The neighbour is tried first, since it differs so often, and then the far end, which seldom does.
            let mut probe = low + 1;
            while same < high {
                if effect(probe) == first {
                    same = probe
                } else {
                    high = probe - 1
                }
                probe = if probe == low + 1 { high } else { same + (high - same).div_ceil(2) };
            }
        }
        high
    }

    /// What `count` does to an atom, in a form that never comes back to a value as the count grows.
    #[inline(always)]
    fn effect(&self, mention: Mention, state: State, count: u32) -> [State; 2] {
        let run = Run { times: count, ..Run::of(mention.role) };
        let after = |test: Test| match test.step(state, &run) {
            next if mention.is_last && next < FAILS => test.verdict(next).into(),
            next => next,
        };
        if let Reading::Pair { present } = mention.reading {
            // An equality fails on both sides of its one count, but these two tell the sides apart.
            return [Order::Less, Order::AtMost].map(|order| after(Test::Compare { order, present }));
        }
        [after(self.goal.atoms[mention.atom].test); 2]
    }
}

/// The operands as written, each followed depth first by those that some term compares it with. A count
/// is then remembered only briefly. This order is part of the order of catalogs, so it must not change.
fn operand_order(goal: &Goal<'_>) -> Vec<usize> {
    let len = goal.alphabet.len();
    let mut partners = vec![Vec::new(); len];
    for atom in goal.atoms.iter().filter(|atom| matches!(Reading::of(atom), Reading::Pair { .. })) {
        let mut compared = atom.named.iter().map(|(operand, _)| usize::from(*operand));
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
