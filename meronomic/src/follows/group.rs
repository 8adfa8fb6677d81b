//! The choices of a `par` level: how many instances each operand has, slot by slot.
//!
//! Its `progress` is twice the next slot, plus one once it has an instance.
//!
//! Only finitely many counts need trying. Past the largest number in the terms, a count matters only by how
//! it compares with the others, so n compared operands need n more values. Past the cap, the search from
//! above takes all counts as *many*; the search from below has then missed some plans.

use super::Checker;
use super::level::{CLASS, HEEDERS, IS_SEEN, LevelProcess, MACHINE, NEXT, SLOT_WORDS};
use super::machine::{BROKEN, StateId};
use super::memory::{NONE, Result, Spent, spend, within};
use super::process::{Act, DONE};
use crate::model::term::{Role, Test, UNBOUNDED, machine_only};

/// What the terms that heed one operand say about its count.
struct Bounds {
    /// The least count above the one in hand at which one of them changes its mind.
    next_turn: u32,
    /// Each of them counts this operand alone, so only those turns matter.
    is_private: bool,
    is_compared: bool,
}

impl<'s> Checker<'_, '_, 's> {
    pub(super) const fn choose_count(&mut self, index: u32, at: usize, progress: u32) -> Result<()> {
        let (level, slot) = (self.memory.levels.items[index as usize], progress / 2);
        if slot as usize == level.shape.operands.slots.len() {
            if progress % 2 == 1 && self.memory.words.items[at] == 0 {
                within!(self.edge(Act::End { level: index }, DONE));
            }
            return Ok(());
        }
        let words = level.slots as usize + SLOT_WORDS * slot as usize;
        let (first, is_seen) =
            (self.memory.words.items[words + HEEDERS], self.memory.words.items[words + IS_SEEN] == 1);
        let (mut times, mut last_compared) = (0, 0);
        loop {
            let is_allowed = within!(self.give(index, &level, at, progress, times));
            if is_allowed && is_seen && times > self.mode.cap {
                self.is_exact = false;
            }
            let bounds = within!(self.bounds(first, slot, times));
            if bounds.is_compared && times == 0 {
                last_compared = within!(self.last_compared(&level));
            }
            times = match (times <= if is_seen { self.mode.cap } else { 0 } || times < last_compared, bounds)
            {
                (true, _) => times + 1,
                (false, Bounds { next_turn: NONE, .. }) => return Ok(()),
                (false, Bounds { next_turn, is_private: true, .. }) => next_turn,
                (false, _) => times + 1,
            };
        }
    }

    /// Reads the terms of the list of machines from `entry` on.
    const fn bounds(&mut self, mut entry: u32, slot: u32, times: u32) -> Result<Bounds> {
        let mut bounds = Bounds { next_turn: NONE, is_private: true, is_compared: false };
        while entry != NONE {
            let words = &*self.memory.words.items;
            let machine = &self.memory.machines.items[words[entry as usize + MACHINE] as usize];
            let (atoms, mut index) = (machine.atoms.end - machine.atoms.start, 0);
            let roles = machine.roles + words[entry as usize + CLASS] * atoms;
            spend!(self.memory, 1 + atoms);
            while index < atoms {
                let atom = &self.memory.atoms.items[(machine.atoms.start + index) as usize];
                match (atom.term.test, words[(roles + index) as usize] == Role::BYSTANDER.0 as u32) {
                    (
                        Test::Count { .. } | Test::Compare { .. } | Test::Injective | Test::Surjective(_),
                        true,
                    ) => {}
                    (Test::Count { min, max }, _) => {
                        let turn = if times < min {
                            min
                        } else if times <= max && max != UNBOUNDED {
                            max + 1
                        } else {
                            NONE
                        };
                        bounds.next_turn = if turn < bounds.next_turn { turn } else { bounds.next_turn };
                        bounds.is_private &= atom.first == slot && atom.reach == slot + 1;
                    }
                    (Test::Surjective(_), _) => {}
                    (Test::Compare { .. } | Test::Injective, _) => bounds.is_compared = true,
                    // No bound is known on the counts that another term tells apart.
                    (Test::At(_) | Test::Last | Test::Same(..) | Test::Related(_) | machine_only!(), _) => {
                        return Err(Spent);
                    }
                }
                index += 1;
            }
            entry = words[entry as usize + NEXT];
        }
        Ok(bounds)
    }

    /// A count that leaves room for every order among the operands, above the cap and every number.
    const fn last_compared(&mut self, level: &LevelProcess<'s>) -> Result<u32> {
        let (mut largest, mut compared) = (self.mode.cap, 0);
        let mut atom = self.memory.machines.items[level.machines.start as usize].atoms.start;
        while atom < self.memory.machines.items[level.machines.end as usize - 1].atoms.end {
            spend!(self.memory, 1);
            match self.memory.atoms.items[atom as usize].term.test {
                Test::Count { min, max } => {
                    let number = if max == UNBOUNDED || max < min { min } else { max };
                    largest = if number > largest { number } else { largest };
                }
                Test::Compare { .. } => compared += 2,
                Test::Injective => compared += level.shape.operands.slots.len(),
                Test::At(_)
                | Test::Last
                | Test::Same(..)
                | Test::Surjective(_)
                | Test::Related(_)
                | machine_only!() => {}
            }
            atom += 1;
        }
        let slots = level.shape.operands.slots.len();
        Ok(largest + if compared < slots { compared } else { slots } as u32)
    }

    /// Appends the edge for `times` instances of the next operand, unless that breaks a clause.
    const fn give(
        &mut self,
        index: u32,
        level: &LevelProcess<'s>,
        at: usize,
        progress: u32,
        times: u32,
    ) -> Result<bool> {
        let slot = progress / 2;
        let mut entry = self.memory.words.items[level.slots as usize + SLOT_WORDS * slot as usize + HEEDERS];
        let mut states = within!(self.copy_states(level, at));
        while entry != NONE {
            spend!(self.memory, 10);
            let words = &*self.memory.words.items;
            let (own, class) = (words[entry as usize + MACHINE], words[entry as usize + CLASS]);
            let offset = (own - level.machines.start) as usize;
            let (state, machine) =
                (StateId(words[at + 1 + offset]), self.memory.machines.items[own as usize]);
            entry = words[entry as usize + NEXT];
            let next = within!(self.memory.count(&machine, state, (slot, class), times));
            if next.0 == BROKEN.0 {
                self.drop_states(index, states.at);
                return Ok(false);
            }
            self.set_state(&mut states, offset, next);
        }
        let mut rest = within!(self.at_level(index, states, (progress + 2) | (times > 0) as u32));
        if times > 0 {
            let body = within!(self.below(index, slot));
            let instances = within!(self.shared(body, times, 2 * (self.mode.cap - 1)));
            rest = within!(self.beside(DONE, rest, 1));
            rest = within!(self.beside(rest, instances, 1));
        }
        within!(self.edge(Act::Take { level: index, slot, count: times }, rest));
        Ok(true)
    }
}
