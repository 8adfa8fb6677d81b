//! One level of a space as a process: a machine for each of its clauses, and a process for each operand.
//!
//! A level is made for each place in the tree of operands, when a search first gets there. An operand with no
//! step that the policy's rule heeds is *unseen*, and takes no time.

use super::clause::Clauses;
use super::machine::{Machine, StateId};
use super::memory::{NONE, Range, Result, Topic, spend, within};
use super::process::{Act, DONE, Kind, Process, ProcessId};
use super::{Checker, Detail};
use crate::model::element::{Element, Tree};
use crate::model::form::Form;
use crate::model::id::mix;
use crate::model::judge::Judge;
use crate::model::shape::{EMPTY, Operator, Shape};

// The words of one slot of a level.
/// The operand's process, once it is made.
const PROCESS: usize = 0;
/// The operand's own level, once it is made.
pub(super) const BELOW: usize = 1;
pub(super) const IS_SEEN: usize = 2;
/// The first of a list of the machines that heed the operand.
pub(super) const HEEDERS: usize = 3;
pub(super) const SLOT_WORDS: usize = 4;

// The words of an entry in that list.
pub(super) const MACHINE: usize = 0;
pub(super) const CLASS: usize = 1;
pub(super) const NEXT: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct LevelProcess<'s> {
    pub shape: &'s Shape<'s>,
    /// The level of the union that it is a part of, whose rules it must obey too.
    pub union: u32,
    pub machines: Range,
    /// Where the words of its operands, or a union's parts, start.
    pub slots: u32,
}

impl LevelProcess<'_> {
    pub(super) const VACANT: Self =
        Self { shape: &EMPTY, union: NONE, machines: Range { start: 0, end: 0 }, slots: 0 };
}

/// The states of a level's machines. They take a word each, after a count of those that do not accept.
#[derive(Clone, Copy)]
pub(super) struct States {
    pub at: usize,
    /// The sum of a fingerprint for each machine's state.
    print: u128,
}

/// Multiples of this in a level's `progress` are a hint, which does not tell processes apart.
pub(super) const HINT: u32 = 1 << 16;

/// A state's fingerprint is kept in these words, before the count.
const PRINT_WORDS: usize = 4;

impl<'s> Checker<'_, '_, 's> {
    /// The policy's slot for the primitive `shape`, if it is one of the policy's steps.
    pub(super) const fn slot_of(&self, shape: &'s Shape<'s>) -> Option<usize> {
        self.policy.operands.find(shape.unreduced().id)
    }

    const fn primitive(&mut self, shape: &'s Shape<'s>) -> Result<ProcessId> {
        spend!(self.memory, 10);
        let Some(slot) = self.slot_of(shape) else { return Ok(DONE) };
        match (self.memory.class(&self.rule, slot as u32), self.mode.detail) {
            (NONE, Detail::Heeded) => Ok(DONE),
            (class, _) => self.single_step(slot as u32, class),
        }
    }

    /// Whether some step below `shape` is one that the rule heeds.
    const fn is_seen(&mut self, shape: &'s Shape<'s>) -> Result<bool> {
        spend!(self.memory, 12);
        if shape.is_primitive() {
            return Ok(
                matches!(self.slot_of(shape), Some(slot) if self.memory.class(&self.rule, slot as u32) != NONE),
            );
        }
        let place = within!(self.memory.table.place(mix(Topic::Sight as u128, shape.id.0).0));
        if self.memory.table.entries[place].value == NONE {
            let (mut is_seen, mut slots) = (false, shape.operands.slots);
            while let (false, [slot, rest @ ..]) = (is_seen, slots) {
                (is_seen, slots) = (within!(self.is_seen(slot.shape)), rest);
            }
            self.memory.table.entries[place].value = is_seen as u32;
        }
        Ok(self.memory.table.entries[place].value == 1)
    }

    /// The one run, up to interleaving, of a body of a plan.
    pub(super) const fn of_body(&mut self, tree: Tree<'_, 's>) -> Result<ProcessId> {
        let (mut whole, mut elements) = (DONE, tree.elements);
        while let [earlier @ .., element] = elements {
            let own = match tree.below(element) {
                None => within!(self.primitive(element.operand.shape)),
                Some(below) => {
                    let body = (element.body.start as u128) << 64
                        | (element.body.len as u128) << 8
                        | below.form as u128;
                    let place = within!(self.memory.table.place(mix(Topic::Body as u128, body).0));
                    if self.memory.table.entries[place].value == NONE {
                        self.memory.table.entries[place].value = within!(self.of_body(below)).0;
                    }
                    ProcessId(self.memory.table.entries[place].value)
                }
            };
            whole = within!(match tree.form {
                Form::Parallel => self.beside(whole, own, element.count),
                _ => self.then(own, whole),
            });
            elements = earlier;
        }
        Ok(whole)
    }

    /// Every run of every plan of `shape`. Unless it is a step, its level is the next one made.
    pub(super) const fn of_space(&mut self, shape: &'s Shape<'s>, union: u32) -> Result<ProcessId> {
        let (form, slots) = match shape.operator {
            Operator::Primitive => return self.primitive(shape),
            Operator::Agg => (None, shape.parts.slots),
            operator => (operator.form(), shape.operands.slots),
        };
        let first = within!(self.memory.words.take(SLOT_WORDS * slots.len()));
        let mut slot = 0;
        while slot < slots.len() {
            let (words, is_seen) = (first + SLOT_WORDS * slot, within!(self.is_seen(slots[slot].shape)));
            let items = &mut *self.memory.words.items;
            (items[words + PROCESS], items[words + BELOW], items[words + HEEDERS]) = (NONE, NONE, NONE);
            items[words + IS_SEEN] = is_seen as u32;
            slot += 1;
        }
        let start = self.memory.machines.len;
        let (mut ruler, mut above) = (shape, union);
        while let Some(form) = form {
            let mut clauses = Clauses::of(ruler, form);
            while let Some(clause) = clauses.next() {
                let machine = within!(self.memory.compile(&clause, shape, form));
                within!(self.enlist(machine, first));
            }
            if above == NONE {
                break;
            }
            LevelProcess { shape: ruler, union: above, .. } = self.memory.levels.items[above as usize];
        }
        let machines = Range { start, end: self.memory.machines.len };
        let level =
            within!(self.memory.levels.push(LevelProcess { shape, union, machines, slots: first as u32 }));
        let at =
            within!(self.memory.words.take(PRINT_WORDS + 1 + (machines.end - start) as usize)) + PRINT_WORDS;
        let (mut unmet, mut machine) = (0, start);
        while machine < machines.end {
            let state = self.memory.machines.items[machine as usize].start;
            self.memory.words.items[at + 1 + (machine - start) as usize] = state.0;
            (unmet, machine) = (unmet + !self.memory.accepts(state) as u32, machine + 1);
        }
        self.memory.words.items[at] = unmet;
        self.at_level(level, States { at, print: 0 }, 0)
    }

    /// Adds `machine` to the level whose slots start at the word `slots`.
    const fn enlist(&mut self, machine: Machine, slots: usize) -> Result<()> {
        let mut pair = machine.moves.start as usize;
        while self.mode.is_relaxed && pair < machine.moves.end as usize {
            if self.memory.words.items[slots + SLOT_WORDS * self.memory.words.items[pair] as usize + IS_SEEN]
                == 0
            {
                self.is_exact = false;
                return Ok(());
            }
            pair += 2;
        }
        let index = within!(self.memory.machines.push(machine));
        pair = machine.moves.start as usize;
        while pair < machine.moves.end as usize {
            spend!(self.memory, 2);
            let entry = within!(self.memory.words.take(3));
            let words = &mut *self.memory.words.items;
            let heeders = slots + SLOT_WORDS * words[pair] as usize + HEEDERS;
            (words[entry + MACHINE], words[entry + CLASS], words[entry + NEXT]) =
                (index, words[pair + 1], words[heeders]);
            words[heeders] = entry as u32;
            pair += 2;
        }
        Ok(())
    }

    /// The process of the operand or part in `slot`.
    pub(super) const fn below(&mut self, level: u32, slot: u32) -> Result<ProcessId> {
        let LevelProcess { shape, slots, .. } = self.memory.levels.items[level as usize];
        let words = slots as usize + SLOT_WORDS * slot as usize;
        if self.memory.words.items[words + PROCESS] == NONE {
            let next_level = self.memory.levels.len;
            let process = match (shape.operator, self.memory.words.items[words + IS_SEEN], self.mode.detail) {
                (Operator::Agg, ..) => within!(self.of_space(shape.parts.slots[slot as usize].shape, level)),
                // No operand is empty, so it can be left out. A part may be.
                (_, 0, Detail::Heeded) => DONE,
                _ => within!(self.of_space(shape.operands.slots[slot as usize].shape, NONE)),
            };
            self.memory.words.items[words + PROCESS] = process.0;
            if self.memory.levels.len > next_level {
                self.memory.words.items[words + BELOW] = next_level;
            }
        }
        Ok(ProcessId(self.memory.words.items[words + PROCESS]))
    }

    /// A new copy of the states at `at`, to be changed and given to [`Self::at_level`].
    pub(super) const fn copy_states(&mut self, level: &LevelProcess<'s>, at: usize) -> Result<States> {
        let len = PRINT_WORDS + 1 + (level.machines.end - level.machines.start) as usize;
        spend!(self.memory, 10 + len / 64);
        let copy = within!(self.memory.words.repeat(at - PRINT_WORDS, len));
        let [a, b, c, d, ..] = *self.memory.words.items.split_at(copy).1 else { unreachable!() };
        let print = (a as u128) << 96 | (b as u128) << 64 | (c as u128) << 32 | d as u128;
        Ok(States { at: copy + PRINT_WORDS, print })
    }

    /// Gives the level's machine with this index another state.
    pub(super) const fn set_state(&mut self, states: &mut States, index: usize, new: StateId) {
        let old = StateId(self.memory.words.items[states.at + 1 + index]);
        if old.0 != new.0 {
            let seed = (index as u128) << 8 | Topic::Rule as u128;
            states.print = states
                .print
                .wrapping_add(mix(seed, new.0 as u128).0)
                .wrapping_sub(mix(seed, old.0 as u128).0);
            let unmet = self.memory.words.items[states.at] + self.memory.accepts(old) as u32;
            self.memory.words.items[states.at] = unmet - self.memory.accepts(new) as u32;
            self.memory.words.items[states.at + 1 + index] = new.0;
        }
    }

    /// The one process for this level with these states. What `progress` means is up to the kind of level.
    pub(super) const fn at_level(
        &mut self,
        level: u32,
        States { at, print: sum }: States,
        progress: u32,
    ) -> Result<ProcessId> {
        spend!(self.memory, 8);
        let print =
            mix((level as u128) << 64 | ((progress % HINT) as u128) << 8 | Topic::LevelProcess as u128, sum)
                .0;
        let place = within!(self.memory.table.place(print));
        if self.memory.table.entries[place].value == NONE {
            let words = &mut *self.memory.words.items;
            (words[at - 4], words[at - 3]) = ((sum >> 96) as u32, (sum >> 64) as u32);
            (words[at - 2], words[at - 1]) = ((sum >> 32) as u32, sum as u32);
            let process = Process::open(print, Kind::LevelProcess { level, states: at as u32, progress });
            self.memory.table.entries[place].value = within!(self.memory.processes.push(process));
        } else {
            self.drop_states(level, at);
        }
        Ok(ProcessId(self.memory.table.entries[place].value))
    }

    /// Frees a copy of states, if nothing was made since.
    pub(super) const fn drop_states(&mut self, level: u32, at: usize) {
        let machines = self.memory.levels.items[level as usize].machines;
        if at as u32 + 1 + machines.end - machines.start == self.memory.words.len {
            self.memory.words.len = (at - PRINT_WORDS) as u32;
        }
    }

    /// Appends the edges of a level.
    pub(super) const fn choose(&mut self, level: u32, states: usize, progress: u32) -> Result<()> {
        let shape = self.memory.levels.items[level as usize].shape;
        match shape.operator {
            Operator::Seq => return self.choose_element(level, states, progress),
            Operator::Par => return self.choose_count(level, states, progress),
            _ => {}
        }
        let mut slot = 0;
        while slot < shape.parts.slots.len() {
            let part = shape.parts.slots[slot].shape;
            spend!(self.memory, 30);
            if !part.is_primitive() || is_step_of(part, self.outermost(level)) {
                let process = within!(self.below(level, slot as u32));
                within!(self.edge(Act::Take { level, slot: slot as u32, count: 1 }, process));
            }
            slot += 1;
        }
        Ok(())
    }

    /// The space whose member a level makes: its own, or that of the unions around it.
    pub(super) const fn outermost(&self, level: u32) -> &'s Shape<'s> {
        let mut level = &self.memory.levels.items[level as usize];
        while level.union != NONE {
            level = &self.memory.levels.items[level.union as usize];
        }
        level.shape
    }
}

/// Whether the step `primitive`, alone, is a member of `space`.
pub(super) const fn is_step_of<'s>(primitive: &'s Shape<'s>, space: &'s Shape<'s>) -> bool {
    Judge::new(Form::Primitive, &[Element::new(primitive.unreduced().as_operand(), 1)]).is_member(space)
}
