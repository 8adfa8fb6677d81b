//! The operands that a search may use, as the bits of one machine word.
//!
//! Up to 128 operands are their own letters. Of more, this keeps one of each class that has the same role in
//! every term (alphabet compression, as with a regex's byte classes). With 500 operands and the rule
//! `p.every(any(A, B)).after(C)`, the classes are `{A, B}`, `{C}` and the rest.

use super::circuit::Gate;
use super::id_set::{IdSet, Inserted};
use super::word::{Letter, MAX_LETTERS, Mask, Word};
use super::{Budget, Found};
use crate::model::element::Element;
use crate::model::formula::{Casting, Set, Term};
use crate::model::id::{Id, mix};
use crate::model::limits::MAX_OPERANDS;
use crate::model::operand::Operand;
use crate::model::shape::Shape;
use crate::model::term::Role;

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
    pub(super) const fn new(space: &'s Shape<'s>, gates: &[Gate<'_>], budget: &mut Budget) -> Self {
        let len = space.operands.slots.len();
        let mut this = Self {
            space,
            all: Mask(1),
            len: 1,
            is_direct: len != 0 && len <= MAX_LETTERS,
            slots: [0; _],
            letters: [0; _],
            is_exact: true,
        };
        if this.is_direct {
            (this.all, this.len) = (Mask(u128::MAX >> (MAX_LETTERS - len)), len as u32);
        } else if len != 0 {
            this.choose_representatives(gates, budget);
        }
        this
    }

    /// Of too many operands, takes one of each class that the terms tell apart, then others.
    const fn choose_representatives(&mut self, gates: &[Gate<'_>], budget: &mut Budget) {
        let len = self.space.operands.slots.len();
        let signatures = self.signatures(gates, budget);
        let mut table = [0; 2 * MAX_OPERANDS];
        let mut classes = IdSet::new(&mut table);
        let mut slot = 0;
        while slot < len {
            // Most operands are in no set, and need only one look-up between them.
            let is_repeat = slot > 0 && signatures[slot] == signatures[slot - 1];
            if !is_repeat && matches!(classes.insert(signatures[slot]), Inserted::New) {
                self.letters[slot] = (classes.len <= MAX_LETTERS) as u8;
            }
            slot += 1;
        }
        self.is_exact &= classes.len <= MAX_LETTERS;
        let mut spare = MAX_LETTERS.saturating_sub(classes.len);
        (slot, self.len, self.all) = (0, 0, Mask::ALL);
        while slot < len {
            if self.letters[slot] == 1 || spare > 0 {
                spare -= (self.letters[slot] == 0) as usize;
                self.slots[self.len as usize] = slot as u16;
                self.len += 1;
                self.letters[slot] = self.len as u8;
            }
            slot += 1;
        }
        debug_assert!(self.len as usize == MAX_LETTERS);
        budget.spend(2 * len + 4 * classes.len);
    }

    /// For each slot, a fingerprint of its roles.
    const fn signatures(&mut self, mut gates: &[Gate<'_>], budget: &mut Budget) -> [u128; MAX_OPERANDS] {
        let mut signatures = [0; MAX_OPERANDS];
        while let ([gate, rest @ ..], false) = (gates, budget.is_spent()) {
            gates = rest;
            let Gate::Atom(term, shape) = gate else { continue };
            self.is_exact &= !term.test.traits().tells_operands_apart();
            budget.spend(10);
            if let Casting::Sets = term.casting
                && self.sign_quickly(&mut signatures, term.x, shape, term.id.0)
                && self.sign_quickly(&mut signatures, term.y, shape, !term.id.0)
            {
                continue;
            }
            let (mut slots, mut slot) = (self.space.operands.slots, 0);
            while let [operand, rest @ ..] = slots {
                if let Role(role @ 1..) = term.role(shape, operand.shape.id) {
                    signatures[slot] = mix(mix(signatures[slot], term.id.0).0, role as u128).0;
                }
                (slots, slot) = (rest, slot + 1);
            }
            budget.spend(7 * slot);
        }
        self.is_exact &= !budget.is_spent();
        signatures
    }

    /// Marks the members of `set` unless that takes a look at every operand.
    const fn sign_quickly(&self, signatures: &mut [u128], set: Set, shape: &Shape<'_>, mark: u128) -> bool {
        match set {
            Set::Nothing | Set::Everything => true,
            Set::Own | Set::Foreign => shape.operands_id.0 == self.space.operands_id.0,
            Set::One(_) | Set::Itself => {
                if let Some(slot) = self.space.operands.find(only_member(set, shape)) {
                    signatures[slot] = mix(signatures[slot], mark).0;
                }
                true
            }
            Set::Any(_) => false,
        }
    }

    pub(super) const fn operand(&self, Letter(letter): Letter) -> Operand<'s> {
        if self.space.is_primitive() {
            return self.space.unreduced().as_operand();
        }
        let slot = if self.is_direct { letter as usize } else { self.slots[letter as usize] as usize };
        self.space.operands.slots[slot].operand()
    }

    /// Writes as much of `word` as fits.
    pub(super) const fn spell(&self, word: &Word, mut output: &mut [Element<'s>]) -> Found {
        let mut index = 0;
        while index < word.len
            && let [run, rest @ ..] = output
        {
            *run = Element::new(self.operand(word.runs[index].letter), word.runs[index].times);
            (output, index) = (rest, index + 1);
        }
        Found::Member { form: word.form, len: word.len }
    }

    /// The letter of the operand `id`, if it has one.
    pub(super) const fn find(&self, id: Id) -> Mask {
        Mask(match self.space.operands.find(id) {
            Some(slot) if self.is_direct => 1 << slot,
            Some(slot) if self.letters[slot] != 0 => 1 << (self.letters[slot] - 1),
            Some(_) => 0,
            None => (self.space.is_primitive() && self.space.unreduced_id.0 == id.0) as u128,
        })
    }

    /// The letters in `set`, which is in terms of the table of `shape`.
    pub(super) const fn mask(&self, set: Set, shape: &Shape<'_>, budget: &mut Budget) -> Mask {
        let has_our_operands = shape.operands_id.0 == self.space.operands_id.0 && self.len > 1;
        let has_our_slots = self.is_direct && has_our_operands && shape.spelling.0 == self.space.spelling.0;
        match (set, &shape.reduction) {
            (Set::Nothing, _) => Mask::NONE,
            (Set::Everything, _) => self.all,
            (Set::One(slot), _) if has_our_slots => Mask(1 << slot),
            (Set::Any(index), Some(reduction)) if has_our_slots => Mask(reduction.sets[index as usize][0]),
            (Set::Own, _) if has_our_operands => self.all,
            (Set::Foreign, _) if has_our_operands => Mask::NONE,
            (Set::One(_) | Set::Itself, _) => {
                budget.spend(4);
                self.find(only_member(set, shape))
            }
            (Set::Any(_) | Set::Own | Set::Foreign, _) => {
                let (mut mask, mut letter) = (0, 0);
                while letter < self.len {
                    mask |= (set.has(shape, self.operand(Letter(letter)).shape.id) as u128) << letter;
                    letter += 1;
                }
                budget.spend(8 * self.len as usize);
                Mask(mask)
            }
        }
    }

    /// The letters that are no bystanders to `term`, which stands in a rule of `shape`.
    pub(super) const fn named(&self, term: &Term<'_>, shape: &Shape<'_>, budget: &mut Budget) -> Mask {
        if let Casting::Listed(listed) = term.casting {
            return self.mask(Set::Own, listed, budget);
        }
        let (mut mask, mut letter) = (0, 0);
        while letter < self.len {
            let role = term.role(shape, self.operand(Letter(letter)).shape.id);
            mask |= ((role.0 != Role::BYSTANDER.0) as u128) << letter;
            letter += 1;
        }
        budget.spend(12 * self.len as usize);
        Mask(mask)
    }
}

const fn only_member(set: Set, shape: &Shape<'_>) -> Id {
    match set {
        Set::One(slot) => shape.operands.slots[slot as usize].shape.id,
        _ => shape.unreduced_id,
    }
}
