//! The operands that a search may use, as the bits of one machine word.

use super::Budget;
use super::circuit::Gate;
use super::id_set::{IdSet, Inserted};
use crate::model::formula::Set;
use crate::model::id::{Id, mix};
use crate::model::limits::MAX_OPERANDS;
use crate::model::operand::Operand;
use crate::model::shape::Shape;
use crate::model::term::Test;

/// A set of letters.
pub(super) type Mask = u128;

pub(super) const MAX_LETTERS: usize = Mask::BITS as usize;

pub(super) const fn is_single(mask: Mask) -> bool {
    mask != 0 && mask & (mask - 1) == 0
}

pub(super) struct Alphabet<'s> {
    space: &'s Shape<'s>,
    pub all: Mask,
    pub len: u32,
    /// Each letter is the slot with its number.
    is_direct: bool,
    /// Otherwise: each letter's slot, and each slot's letter plus one, or 0.
    slots: [u16; MAX_LETTERS],
    letters: [u8; MAX_OPERANDS],
    /// If any computon answers the question, one over these letters does.
    pub is_exact: bool,
}

impl<'s> Alphabet<'s> {
    pub(super) const fn new(space: &'s Shape<'s>, gates: &[Gate<'s>], budget: &mut Budget) -> Self {
        let len = space.operands.slots.len();
        let mut this = Self {
            space,
            all: 1,
            len: 1,
            is_direct: len != 0 && len <= MAX_LETTERS,
            slots: [0; _],
            letters: [0; _],
            is_exact: true,
        };
        if this.is_direct {
            (this.all, this.len) = (Mask::MAX >> (MAX_LETTERS - len), len as u32);
        } else if len != 0 {
            this.choose_representatives(gates, budget);
        }
        this
    }

    /// Of too many operands, takes one of each class that the terms tell apart, then others.
    const fn choose_representatives(&mut self, gates: &[Gate<'s>], budget: &mut Budget) {
        let len = self.space.operands.slots.len();
        let signatures = self.signatures(gates, budget);
        let mut table = [0; 2 * MAX_OPERANDS];
        let mut classes = IdSet::new(&mut table);
        let mut slot = 0;
        while slot < len {
            if let Inserted::New = classes.insert(signatures[slot]) {
                self.letters[slot] = (classes.len <= MAX_LETTERS) as u8;
            }
            slot += 1;
        }
        self.is_exact &= classes.len <= MAX_LETTERS;
        let mut spare = MAX_LETTERS.saturating_sub(classes.len);
        (slot, self.len, self.all) = (0, 0, Mask::MAX);
        while slot < len {
            if self.letters[slot] == 1 || spare > 0 {
                spare -= (self.letters[slot] == 0) as usize;
                self.slots[self.len as usize] = slot as u16;
                self.len += 1;
                self.letters[slot] = self.len as u8;
            }
            slot += 1;
        }
        budget.0 -= 6 * len as i64;
    }

    /// For each slot, a fingerprint of the sets that it is in.
    const fn signatures(&mut self, mut gates: &[Gate<'s>], budget: &mut Budget) -> [u128; MAX_OPERANDS] {
        let mut signatures = [0; MAX_OPERANDS];
        while let [gate, rest @ ..] = gates {
            gates = rest;
            let Gate::Atom(term, shape) = gate else { continue };
            self.is_exact &= !matches!(term.test, Test::Same(..) | Test::Injective | Test::Surjective(_));
            self.sign(&mut signatures, term.x, shape, term.id.0, budget);
            self.sign(&mut signatures, term.y, shape, !term.id.0, budget);
        }
        self.is_exact &= budget.0 >= 0;
        signatures
    }

    const fn sign(
        &self,
        signatures: &mut [u128],
        set: Set,
        shape: &Shape<'s>,
        mark: u128,
        budget: &mut Budget,
    ) {
        budget.0 -= 4;
        match set {
            Set::Nothing | Set::Everything => {}
            Set::Own | Set::Foreign if shape.operands_id.0 == self.space.operands_id.0 => {}
            Set::One(_) | Set::Itself => {
                if let Some(slot) = self.space.operands.find(only_member(set, shape)) {
                    signatures[slot] = mix(signatures[slot], mark).0;
                }
            }
            Set::Any(_) | Set::Own | Set::Foreign => {
                let (mut slots, mut slot) = (self.space.operands.slots, 0);
                while let ([operand, rest @ ..], 0..) = (slots, budget.0) {
                    if set.has(shape, operand.shape.id) {
                        signatures[slot] = mix(signatures[slot], mark).0;
                    }
                    budget.0 -= 6;
                    (slots, slot) = (rest, slot + 1);
                }
            }
        }
    }

    pub(super) const fn operand(&self, letter: u32) -> Operand<'s> {
        if self.space.is_primitive() {
            return self.space.unreduced().as_operand();
        }
        let slot = if self.is_direct { letter as usize } else { self.slots[letter as usize] as usize };
        self.space.operands.slots[slot].operand()
    }

    /// The letters in `set`, which is in terms of the table of `shape`.
    pub(super) const fn mask(&self, set: Set, shape: &Shape<'s>, budget: &mut Budget) -> Mask {
        let has_our_operands = shape.operands_id.0 == self.space.operands_id.0 && self.len > 1;
        let has_our_slots = self.is_direct && has_our_operands && shape.spelling.0 == self.space.spelling.0;
        match (set, &shape.reduction) {
            (Set::Nothing, _) => 0,
            (Set::Everything, _) => self.all,
            (Set::One(slot), _) if has_our_slots => 1 << slot,
            (Set::Any(index), Some(reduction)) if has_our_slots => reduction.sets[index as usize][0],
            (Set::Own, _) if has_our_operands => self.all,
            (Set::Foreign, _) if has_our_operands => 0,
            (Set::One(_) | Set::Itself, _) if self.len > 1 => {
                budget.0 -= 4;
                match self.space.operands.find(only_member(set, shape)) {
                    Some(slot) if self.is_direct => 1 << slot,
                    Some(slot) if self.letters[slot] != 0 => 1 << (self.letters[slot] - 1),
                    _ => 0,
                }
            }
            _ => {
                let (mut mask, mut letter) = (0, 0);
                while letter < self.len {
                    mask |= (set.has(shape, self.operand(letter).shape.id) as Mask) << letter;
                    letter += 1;
                }
                budget.0 -= 8 * self.len as i64;
                mask
            }
        }
    }
}

const fn only_member(set: Set, shape: &Shape<'_>) -> Id {
    match set {
        Set::One(slot) => shape.operands.slots[slot as usize].shape.id,
        _ => shape.unreduced_id,
    }
}
