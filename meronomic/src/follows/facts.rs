//! The facts of a [`sweep`](super::sweep): the states that a batch of clauses is found to reach, one bit each.
//!
//! Each function has its own const evaluation, so nothing about a policy can be worked out once for all. Hence
//! only the moves that the function makes are computed, straight from the terms, with none of the classes and
//! tables that pay off in a [`machine`](super::machine).

use super::clause::Clause;
use super::formula::SO_FAR;
use super::memory::{Memory, Range, Result, spend, within};
use crate::model::form::Form;
use crate::model::formula::{Casting, Set};
use crate::model::limits::MAX_OPERANDS;
use crate::model::table::Slot;
use crate::model::term::{FAILS, Run};

/// A bit for each fact. The lowest is [`FRESH`].
pub(super) type FactSet = u128;

/// No step has been taken.
pub(super) const FRESH: FactSet = 1;
const BITS: usize = FactSet::BITS as usize;
/// The most clauses in a batch, which leaves four facts for each.
pub(super) const MAX_CLAUSES: usize = 32;

/// Stands for every slot.
const ANY: usize = MAX_OPERANDS;

#[derive(Clone, Copy)]
struct Tracked {
    formula: Range,
    /// The first of its atoms, and how many there are.
    atom: usize,
    atoms: usize,
    horizon: u32,
    /// The only two slots that may move it, or [`ANY`] twice.
    heeds: (usize, usize),
    latest_fact: usize,
}

#[derive(Clone, Copy)]
struct Fact {
    clause: usize,
    /// Where the words have the steps so far, up to the horizon, and then each term's state.
    content: usize,
    /// The clause's fact before it, or 0.
    previous: usize,
    _fill: usize,
    successors: FactSet,
}

pub(super) struct Facts {
    clauses: [Tracked; MAX_CLAUSES],
    pub clause_count: usize,
    facts: [Fact; BITS],
    len: usize,
    /// Before any step.
    pub starts: FactSet,
    /// Those whose clause does not hold so far.
    pub unmet: FactSet,
    /// By the policy's slot, or [`ANY`]: the facts whose clause heeds that step.
    heeders: [FactSet; MAX_OPERANDS + 1],
    /// By slot: those of them that it is known to leave alone.
    stays: [FactSet; MAX_OPERANDS],
    /// By slot and fact: where it takes the others, or 0 if that is not known.
    moves: [[u8; BITS]; MAX_OPERANDS],
    /// A bit for each clause that is not followed to the end.
    given_up: u32,
}

impl Facts {
    pub(super) const fn new() -> Self {
        let formula = Range { start: 0, end: 0 };
        Self {
            clauses: [Tracked { formula, atom: 0, atoms: 0, horizon: 0, heeds: (0, 0), latest_fact: 0 }; _],
            clause_count: 0,
            facts: [Fact { clause: 0, content: 0, previous: 0, _fill: 0, successors: 0 }; _],
            len: 1,
            starts: 0,
            unmet: 0,
            heeders: [0; _],
            stays: [0; _],
            moves: [[0; _]; _],
            given_up: 0,
        }
    }

    /// Adds a clause to the batch, if it fits.
    pub(super) const fn track<'s>(&mut self, memory: &mut Memory<'_, 's>, clause: &Clause<'s>) -> Result<()> {
        let (index, atom) = (self.clause_count, memory.atoms.len as usize);
        let formula = within!(memory.lower(clause, Form::Sequence));
        let atoms = memory.atoms.len as usize - atom;
        let content = within!(memory.words.take(1 + atoms));
        let (mut horizon, mut heeds, mut reads_history, mut own) = (0, (ANY, ANY), false, 0);
        memory.words.items[content] = 0;
        while own < atoms {
            let term = &memory.atoms.items[atom + own].term;
            let traits = term.test.traits();
            if let (1, false, Casting::Sets, Set::One(x)) =
                (atoms, traits.heeds_bystanders, term.casting, term.x)
            {
                match term.y {
                    Set::One(y) => heeds = (x as usize, y as usize),
                    Set::Nothing => heeds = (x as usize, x as usize),
                    _ => {}
                }
            }
            reads_history |= traits.reads_history;
            if traits.horizon > horizon {
                horizon = traits.horizon;
            }
            own += 1;
            memory.words.items[content + own] = term.test.start();
        }
        self.clauses[index] = Tracked { formula, atom, atoms, horizon, heeds, latest_fact: 0 };
        if reads_history {
            self.given_up |= 1 << index;
        } else {
            self.starts |= 1 << within!(self.intern(memory, index, content)) & !FRESH;
        }
        self.clause_count = index + 1;
        Ok(())
    }

    /// What the step in `slot` of `steps` makes of `before`.
    pub(super) const fn after(
        &mut self,
        memory: &mut Memory<'_, '_>,
        before: FactSet,
        steps: &[Slot<'_>],
        slot: usize,
    ) -> Result<FactSet> {
        let mut moving = before & (self.heeders[slot] | self.heeders[ANY]) & !self.stays[slot];
        let mut after = before ^ moving;
        while moving != 0 {
            memory.work -= 3;
            let from = moving.trailing_zeros() as usize;
            let bit = 1 << from;
            moving ^= bit;
            let mut to = self.moves[slot][from] as usize;
            if to == 0 {
                to = within!(self.step(memory, from, &steps[slot], slot));
                if to == from {
                    self.stays[slot] |= bit;
                } else {
                    self.moves[slot][from] = to as u8;
                    self.facts[from].successors |= 1 << to;
                }
            }
            after |= 1 << to;
        }
        Ok(after & !FRESH)
    }

    const fn step(
        &mut self,
        memory: &mut Memory<'_, '_>,
        from: usize,
        step: &Slot<'_>,
        slot: usize,
    ) -> Result<usize> {
        let Fact { clause, content: old, .. } = self.facts[from];
        let Tracked { atom, atoms, horizon, .. } = self.clauses[clause];
        spend!(memory, 4 + 8 * atoms);
        let new = within!(memory.words.take(1 + atoms));
        let (words, mut own) = (&mut *memory.words.items, 1);
        let position = words[old] + 1;
        let mut is_same = position > horizon;
        words[new] = if is_same { horizon } else { position };
        while own <= atoms {
            let mut state = words[old + own];
            if state < FAILS {
                let atom = &memory.atoms.items[atom + own - 1];
                let (role, operand) = (atom.term.role(atom.holder, step.shape.id), slot as u32);
                let next = atom
                    .term
                    .test
                    .step(state, &Run { position, times: 1, role, operand, is_new: true, repeats: false });
                (is_same, state) = (is_same & (next == state), next);
            }
            words[new + own] = state;
            own += 1;
        }
        if is_same {
            memory.words.len = new as u32;
            return Ok(from);
        }
        self.intern(memory, clause, new)
    }

    /// The fact with the newest content. Without a bit for it, the clause is given up and the answer is 0.
    const fn intern(&mut self, memory: &mut Memory<'_, '_>, clause: usize, content: usize) -> Result<usize> {
        let Tracked { formula, atom, atoms, heeds: (x, y), latest_fact: previous, .. } = self.clauses[clause];
        let (words, mut known, mut word) = (&*memory.words.items, previous, atoms + 1);
        // From the end, since the first word is seldom what differs.
        while known != 0 && word != 0 {
            memory.work -= 1;
            word -= 1;
            if words[self.facts[known].content + word] != words[content + word] {
                known = self.facts[known].previous;
                word = atoms + 1;
            }
        }
        if known != 0 || self.len == BITS {
            self.given_up |= ((known == 0) as u32) << clause;
            memory.words.len = content as u32;
            return Ok(known);
        }
        let fact = self.len;
        let is_met = match (atoms, formula.end - formula.start) {
            (1, 1) => memory.atoms.items[atom].term.test.verdict(memory.words.items[content + 1]),
            _ => within!(memory.evaluate(formula, atom, content + 1)) >= SO_FAR,
        };
        if !is_met {
            self.unmet |= 1 << fact;
        }
        self.heeders[x] |= 1 << fact;
        self.heeders[y] |= 1 << fact;
        self.facts[fact] = Fact { clause, content, previous, _fill: 0, successors: 0 };
        (self.clauses[clause].latest_fact, self.len) = (fact, fact + 1);
        Ok(fact)
    }

    /// A bit for each clause that was given up, has a fact in `faulty`, or has one that no known moves can mend.
    pub(super) const fn suspects(&self, faulty: FactSet) -> u32 {
        let (mut unmended, mut before) = (self.unmet, 0);
        while unmended != before {
            let mut left = unmended;
            before = unmended;
            while left != 0 {
                let fact = BITS - 1 - left.leading_zeros() as usize;
                left ^= 1 << fact;
                if self.facts[fact].successors & !unmended != 0 {
                    unmended ^= 1 << fact;
                }
            }
        }
        let (mut suspects, mut left) = (self.given_up, faulty | unmended);
        while left != 0 {
            suspects |= 1 << self.facts[left.trailing_zeros() as usize].clause;
            left &= left - 1;
        }
        suspects
    }
}
