//! One clause as a deterministic automaton, built lazily: the product of its terms' machines.
//!
//! Operands with the same roles in every term are one *class*, and those that no term heeds have none. For
//! `p.every(OPEN).before(CLOSE)` over `OPEN, READ, CLOSE` there are two classes and two states.
//!
//! A state is the place of its record among the words: a header, the successor for each class, and then its
//! content, which is the position, each term's state, and the history. Equal contents are one state, and all
//! that settle the clause are [`BROKEN`] or [`SAFE`]. A new successor costs one step of each term.

use super::clause::Clause;
use super::formula::{ALWAYS, NEVER, SO_FAR};
use super::memory::{Memory, NONE, Range, Result, Topic, spend, within};
use crate::model::form::Form;
use crate::model::formula::{Casting, Set};
use crate::model::id::mix;
use crate::model::shape::Shape;
use crate::model::term::{FAILS, HOLDS, Role, Run};

#[derive(Clone, Copy)]
pub(super) struct StateId(pub u32);

/// The clause fails, whatever follows.
pub(super) const BROKEN: StateId = StateId(0);
/// The clause holds, whatever follows.
pub(super) const SAFE: StateId = StateId(1);

// A record's first word.
pub(super) const ACCEPTS: u32 = 1;
const LIVE: u32 = 2;
const DEAD: u32 = 4;
const ENTERED: u32 = 8;
pub(super) const SETTLED_FLAGS: (u32, u32) = (DEAD, ACCEPTS | LIVE);

// The rest of its header serves the search for an accepting state.
const CAME_FROM: usize = 1;
const NEXT_CLASS: usize = 2;
const ENTERED_BEFORE: usize = 3;
const HEADER: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Machine {
    formula: Range,
    pub atoms: Range,
    /// Pairs of words: each slot that has a class, and that class.
    pub moves: Range,
    /// For each class, its role in each term.
    pub roles: u32,
    classes: u32,
    horizon: u32,
    /// Words of history: a bit for each class of a sequence, or a count for each class of a group.
    history: u32,
    pub start: StateId,
}

impl Machine {
    const NOTHING: Range = Range { start: 0, end: 0 };
    pub(super) const VACANT: Self = Self {
        formula: Self::NOTHING,
        atoms: Self::NOTHING,
        moves: Self::NOTHING,
        roles: 0,
        classes: 0,
        horizon: 0,
        history: 0,
        start: BROKEN,
    };
}

impl<'s> Memory<'_, 's> {
    /// The machine of `clause` for computons of this form over the operands of `alphabet`.
    pub(super) const fn compile(
        &mut self,
        clause: &Clause<'s>,
        alphabet: &Shape<'s>,
        form: Form,
    ) -> Result<Machine> {
        let first = self.atoms.len;
        let formula = within!(self.lower(clause, form));
        let mut machine =
            Machine { formula, atoms: Range { start: first, end: self.atoms.len }, ..Machine::VACANT };
        let (mut is_apart, mut has_history, mut atom) = (false, false, first);
        while atom < machine.atoms.end {
            let test = self.atoms.items[atom as usize].term.test;
            let traits = test.traits();
            is_apart |= traits.reads_identity | traits.reads_history;
            has_history |= match form {
                Form::Parallel => test.traits().reads_repeats,
                _ => traits.reads_history,
            };
            if traits.horizon > machine.horizon {
                machine.horizon = traits.horizon;
            }
            atom += 1;
        }
        within!(self.classify(&mut machine, alphabet, is_apart));
        machine.history = match (has_history, form) {
            (false, _) => 0,
            (true, Form::Parallel) => machine.classes,
            (true, _) => machine.classes.div_ceil(32),
        };
        let (width, atoms) = (width(&machine), (machine.atoms.end - first) as usize);
        let record = within!(self.words.take(HEADER + machine.classes as usize + width));
        let (content, mut word) = (record + HEADER + machine.classes as usize, 0);
        while word < width {
            self.words.items[content + word] = match word >= 1 && word <= atoms {
                true => self.atoms.items[first as usize + word - 1].term.test.start(),
                false => 0,
            };
            word += 1;
        }
        machine.start = within!(self.intern(&machine, record));
        Ok(machine)
    }

    const fn classify(&mut self, machine: &mut Machine, alphabet: &Shape<'s>, is_apart: bool) -> Result<()> {
        let (first, atoms) =
            (machine.atoms.start as usize, (machine.atoms.end - machine.atoms.start) as usize);
        let named = if atoms == 1 { self.named_pair(first, alphabet) } else { None };
        let candidates = if named.is_some() { 2 } else { alphabet.operands.slots.len() };
        let moves = within!(self.words.take(2 * candidates)) as u32;
        (machine.moves, machine.roles) = (Range { start: moves, end: moves }, self.words.len);
        let mut candidate = 0;
        while candidate < candidates {
            let slot = if let Some(pair) = named { pair[candidate] } else { candidate as u32 };
            candidate += 1;
            if slot == NONE {
                continue;
            }
            spend!(self, 4 + 8 * atoms);
            let id = alphabet.operands.slots[slot as usize].shape.id;
            let row = within!(self.words.take(atoms));
            let (mut is_heeded, mut index) = (false, 0);
            while index < atoms {
                let atom = &mut self.atoms.items[first + index];
                let Role(role) = atom.term.role(atom.holder, id);
                if role != Role::BYSTANDER.0 || atom.term.test.traits().heeds_bystanders {
                    atom.first = if atom.reach == 0 { slot } else { atom.first };
                    (is_heeded, atom.reach) = (true, slot + 1);
                }
                self.words.items[row + index] = role as u32;
                index += 1;
            }
            let class =
                if is_apart || !is_heeded { machine.classes } else { self.class_with(machine, row, atoms) };
            if is_heeded && class == machine.classes {
                machine.classes += 1;
            } else {
                self.words.len = row as u32;
            }
            if is_heeded {
                self.words.items[machine.moves.end as usize] = slot;
                self.words.items[machine.moves.end as usize + 1] = class;
                machine.moves.end += 2;
            }
        }
        Ok(())
    }

    /// The slots, in order, of a term that heeds at most two operands. It spares a graph's arrows a visit to
    /// every operand.
    const fn named_pair(&self, atom: usize, alphabet: &Shape<'s>) -> Option<[u32; 2]> {
        let atom = &self.atoms.items[atom];
        let (x, y) = match (atom.term.casting, atom.term.x, atom.term.y) {
            _ if atom.term.test.traits().heeds_bystanders => return None,
            (Casting::Sets, Set::One(x), Set::One(y)) if x != y => {
                (translate(atom.holder, x, alphabet), translate(atom.holder, y, alphabet))
            }
            (Casting::Sets, Set::One(x), Set::One(_) | Set::Nothing) => {
                (translate(atom.holder, x, alphabet), NONE)
            }
            _ => return None,
        };
        Some(if x < y { [x, y] } else { [y, x] })
    }

    /// The first class whose roles are those at `row`, which follows the last class.
    const fn class_with(&mut self, machine: &Machine, row: usize, atoms: usize) -> u32 {
        let (mut known, mut index) = (machine.roles as usize, 0);
        while index < atoms {
            self.work -= 1;
            if self.words.items[known + index] == self.words.items[row + index] {
                index += 1;
            } else {
                (known, index) = (known + atoms, 0);
            }
        }
        ((known - machine.roles as usize) / atoms) as u32
    }

    /// The class of the operand in `slot`, or [`NONE`] if the machine does not heed it.
    pub(super) const fn class(&self, machine: &Machine, slot: u32) -> u32 {
        let (mut low, mut high) = (0, (machine.moves.end - machine.moves.start) / 2);
        while low < high {
            let middle = (low + high) / 2;
            let pair = (machine.moves.start + 2 * middle) as usize;
            if self.words.items[pair] == slot {
                return self.words.items[pair + 1];
            }
            (low, high) = if self.words.items[pair] < slot { (middle + 1, high) } else { (low, middle) };
        }
        NONE
    }

    /// The state for the newest record, whose content is written. It is dropped if it is not new.
    const fn intern(&mut self, machine: &Machine, record: usize) -> Result<StateId> {
        let (content, end) = (record + HEADER + machine.classes as usize, self.words.len as usize);
        spend!(self, 8 + 4 * (end - content) + machine.classes as usize);
        let value = within!(self.evaluate(machine.formula, machine.atoms.start as usize, content + 1));
        if value == NEVER || value == ALWAYS {
            self.words.len = record as u32;
            return Ok(if value == NEVER { BROKEN } else { SAFE });
        }
        let (mut key, mut word) = ((machine.formula.start as u128) << 8 | Topic::State as u128, content);
        while word < end {
            let second = if word + 1 < end { self.words.items[word + 1] } else { 0 };
            key = mix(key, (self.words.items[word] as u128) << 32 | second as u128).0;
            word += 2;
        }
        let place = within!(self.table.place(key));
        let known = self.table.entries[place].value;
        if known != NONE {
            self.words.len = record as u32;
            return Ok(StateId(known));
        }
        self.table.entries[place].value = record as u32;
        self.words.items[record] = if value == SO_FAR { ACCEPTS | LIVE } else { 0 };
        word = record + HEADER;
        while word < content {
            self.words.items[word] = NONE;
            word += 1;
        }
        Ok(StateId(record as u32))
    }

    /// A new record with the content of `state`, after `run` in this class. Gives the record and its content.
    const fn advance(
        &mut self,
        machine: &Machine,
        state: StateId,
        class: u32,
        mut run: Run,
    ) -> Result<(usize, usize)> {
        let before = HEADER + machine.classes as usize;
        let record = within!(self.words.take(before));
        let content = within!(self.words.repeat(state.0 as usize + before, width(machine)));
        let atoms = (machine.atoms.end - machine.atoms.start) as usize;
        let (roles, mut index) = (machine.roles as usize + class as usize * atoms, 0);
        spend!(self, 12 + 4 * atoms);
        while index < atoms && run.times > 0 {
            let own = self.words.items[content + 1 + index];
            if own < FAILS {
                run.role = Role(self.words.items[roles + index] as u16);
                let test = self.atoms.items[machine.atoms.start as usize + index].term.test;
                self.words.items[content + 1 + index] = test.step(own, &run);
            }
            index += 1;
        }
        Ok((record, content))
    }

    /// The state after one more element of a sequence.
    pub(super) const fn step(&mut self, machine: &Machine, state: StateId, class: u32) -> Result<StateId> {
        if state.0 <= SAFE.0 {
            return Ok(state);
        }
        let successor = state.0 as usize + HEADER + class as usize;
        if self.words.items[successor] != NONE {
            return Ok(StateId(self.words.items[successor]));
        }
        let len = self.words.items[state.0 as usize + HEADER + machine.classes as usize];
        let history = 1 + (machine.atoms.end - machine.atoms.start + class / 32) as usize;
        let old = state.0 as usize + HEADER + machine.classes as usize + history;
        let repeats = machine.history > 0 && self.words.items[old] >> (class % 32) & 1 == 1;
        let run = Run {
            position: len + 1,
            times: 1,
            role: Role::BYSTANDER,
            operand: class,
            is_new: !repeats,
            repeats,
        };
        let (record, content) = within!(self.advance(machine, state, class, run));
        if len < machine.horizon {
            self.words.items[content] = len + 1;
        }
        if machine.history > 0 {
            self.words.items[content + history] |= 1 << (class % 32);
        }
        let next = within!(self.intern(machine, record));
        self.words.items[successor] = next.0;
        Ok(next)
    }

    /// The state after a group is given `times` instances of `slot`. Slots come in order, so the terms that
    /// heed no later one are settled.
    pub(super) const fn count(
        &mut self,
        machine: &Machine,
        state: StateId,
        (slot, class): (u32, u32),
        times: u32,
    ) -> Result<StateId> {
        if state.0 <= SAFE.0 {
            return Ok(state);
        }
        let atoms = (machine.atoms.end - machine.atoms.start) as usize;
        let counts = state.0 as usize + HEADER + machine.classes as usize + 1 + atoms;
        let mut earlier = 0;
        while earlier < machine.history as usize && self.words.items[counts + earlier] != times {
            earlier += 1;
        }
        let run = Run {
            times,
            operand: class,
            repeats: earlier < machine.history as usize,
            ..Run::of(Role::BYSTANDER)
        };
        let (record, content) = within!(self.advance(machine, state, class, run));
        if machine.history > 0 {
            self.words.items[content + 1 + atoms + class as usize] = times;
        }
        let mut index = 0;
        while index < atoms {
            let atom = &self.atoms.items[machine.atoms.start as usize + index];
            if atom.reach <= slot + 1 {
                let own = &mut self.words.items[content + 1 + index];
                *own = if atom.term.test.verdict(*own) { HOLDS } else { FAILS };
            }
            index += 1;
        }
        self.intern(machine, record)
    }

    pub(super) const fn accepts(&self, state: StateId) -> bool {
        self.words.items[state.0 as usize] & ACCEPTS != 0
    }

    /// Whether some further elements of a sequence meet the clause. A depth-first search, which marks the way
    /// to an accepting state as live, or else all that it entered as dead.
    pub(super) const fn is_live(&mut self, machine: &Machine, state: StateId) -> Result<bool> {
        if self.words.items[state.0 as usize] & (LIVE | DEAD) != 0 {
            return Ok(self.words.items[state.0 as usize] & LIVE != 0);
        }
        let (mut at, mut entered, mut next) = (NONE, NONE, state.0 as usize);
        let is_live = loop {
            spend!(self, 3);
            match self.words.items[next] {
                flags if flags & LIVE != 0 => break true,
                0 => {
                    self.words.items[next] = ENTERED;
                    self.words.items[next + CAME_FROM] = at;
                    self.words.items[next + NEXT_CLASS] = 0;
                    self.words.items[next + ENTERED_BEFORE] = entered;
                    (at, entered) = (next as u32, next as u32);
                }
                _ => {}
            }
            while at != NONE && self.words.items[at as usize + NEXT_CLASS] == machine.classes {
                at = self.words.items[at as usize + CAME_FROM];
            }
            if at == NONE {
                break false;
            }
            let class = self.words.items[at as usize + NEXT_CLASS];
            self.words.items[at as usize + NEXT_CLASS] += 1;
            next = within!(self.step(machine, StateId(at), class)).0 as usize;
        };
        while entered != NONE {
            self.words.items[entered as usize] = if is_live { 0 } else { DEAD };
            entered = self.words.items[entered as usize + ENTERED_BEFORE];
        }
        while at != NONE {
            self.words.items[at as usize] = LIVE;
            at = self.words.items[at as usize + CAME_FROM];
        }
        Ok(is_live)
    }
}

/// The words of a state's content.
const fn width(machine: &Machine) -> usize {
    (1 + machine.atoms.end - machine.atoms.start + machine.history) as usize
}

/// Where `alphabet` has the operand that `holder` has in `slot`, or [`NONE`].
const fn translate(holder: &Shape<'_>, slot: u16, alphabet: &Shape<'_>) -> u32 {
    match alphabet.operands.find(holder.operands.slots[slot as usize].shape.id) {
        Some(slot) => slot as u32,
        None => NONE,
    }
}
