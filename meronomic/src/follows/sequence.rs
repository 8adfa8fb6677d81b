//! The choices of a `seq` level: which element comes next, or to end.
//!
//! Its `progress` is 1 once it has an element. The orders of unseen operands are cut down by a partial-order
//! reduction, so that a graph of n tasks takes about n nodes and not one for each set of finished tasks. The
//! search for such an operand goes on from the latest, so that it does not pass the finished ones each time.

use super::Checker;
use super::level::{CLASS, HEEDERS, HINT, IS_SEEN, LevelProcess, MACHINE, NEXT, SLOT_WORDS};
use super::machine::{SAFE, StateId};
use super::memory::{NONE, Result, spend, within};
use super::process::{Act, DONE};

impl<'s> Checker<'_, '_, 's> {
    pub(super) const fn choose_element(&mut self, index: u32, states: usize, progress: u32) -> Result<()> {
        let level = self.memory.levels.items[index as usize];
        let (mut slot, len) = (0, level.shape.operands.slots.len() as u32);
        while slot < len {
            let next = (progress / HINT + slot) % len;
            if within!(self.may_as_well_come_now(&level, states, next)) {
                return self.take(index, &level, states, next);
            }
            slot += 1;
        }
        if progress % HINT == 1 && self.memory.words.items[states] == 0 {
            within!(self.edge(Act::End { level: index }, DONE));
        }
        slot = 0;
        while slot < len {
            within!(self.take(index, &level, states, slot));
            slot += 1;
        }
        Ok(())
    }

    /// Whether `slot` is unseen, must still come, and settles in its favour each clause that relates it to
    /// another operand. Then moving its next occurrence to the front turns any member into one that the rule
    /// cannot tell from it.
    const fn may_as_well_come_now(
        &mut self,
        level: &LevelProcess<'s>,
        states: usize,
        slot: u32,
    ) -> Result<bool> {
        let words = level.slots as usize + SLOT_WORDS * slot as usize;
        spend!(self.memory, 2);
        if self.memory.words.items[words + IS_SEEN] == 1 {
            return Ok(false);
        }
        let mut is_needed = false;
        let mut entry = self.memory.words.items[words + HEEDERS];
        while entry != NONE {
            spend!(self.memory, 4);
            let words = &*self.memory.words.items;
            let (own, class) = (words[entry as usize + MACHINE], words[entry as usize + CLASS]);
            let state = StateId(words[states + 1 + (own - level.machines.start) as usize]);
            entry = words[entry as usize + NEXT];
            if state.0 == SAFE.0 {
                continue;
            }
            let machine = self.memory.machines.items[own as usize];
            let next = within!(self.memory.step(&machine, state, class));
            if machine.moves.end - machine.moves.start == 2 && within!(self.memory.is_live(&machine, next)) {
                is_needed |= !self.memory.accepts(state);
            } else if next.0 != SAFE.0 {
                return Ok(false);
            }
        }
        Ok(is_needed)
    }

    /// Appends the edge for the element in `slot`, unless some clause could not be met after it.
    const fn take(&mut self, index: u32, level: &LevelProcess<'s>, at: usize, slot: u32) -> Result<()> {
        let first = self.memory.words.items[level.slots as usize + SLOT_WORDS * slot as usize + HEEDERS];
        // The first pass only looks. The second finds each step known, and writes it to a copy of the states.
        let (mut entry, mut copy) = (first, None);
        let states = loop {
            if entry == NONE {
                if let Some(states) = copy {
                    break states;
                }
                (entry, copy) = (first, Some(within!(self.copy_states(level, at))));
                continue;
            }
            spend!(self.memory, 7);
            let words = &*self.memory.words.items;
            let (own, class) = (words[entry as usize + MACHINE], words[entry as usize + CLASS]);
            let offset = (own - level.machines.start) as usize;
            let (state, machine) =
                (StateId(words[at + 1 + offset]), self.memory.machines.items[own as usize]);
            entry = words[entry as usize + NEXT];
            let next = within!(self.memory.step(&machine, state, class));
            match &mut copy {
                Some(states) => self.set_state(states, offset, next),
                None if within!(self.memory.is_live(&machine, next)) => {}
                None => return Ok(()),
            }
        };
        let rest = within!(self.at_level(index, states, 1 + HINT * (slot + 1)));
        let element = within!(self.below(index, slot));
        let both = within!(self.then(element, rest));
        within!(self.edge(Act::Take { level: index, slot, count: 1 }, both));
        Ok(())
    }
}
