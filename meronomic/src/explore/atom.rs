//! A term of a question, with the role that it gives each operand.

use std::vec::Vec;

use super::alphabet::Alphabet;
use super::error::Result;
use super::meter::Meter;
use super::operand_set::OperandSet;
use crate::model::formula::{Casting, Set, Term};
use crate::model::id::Id;
use crate::model::shape::Shape;
use crate::model::term::{FAILS, IN_X, Role, Test, Traits, UNBOUNDED};

pub(super) struct Atom<'s> {
    pub id: Id,
    pub test: Test<'s>,
    /// The operands that are no bystanders, in order. Most rules name one or two, of up to 1,024.
    pub named: Vec<(u16, Role)>,
    /// The value that every answer must give it.
    pub demand: Option<bool>,
    /// Someone else sees to its demand, so no machine runs for it.
    pub is_assumed: bool,
}

impl<'s> Atom<'s> {
    /// `term` stands in a rule of `shape`.
    pub(super) fn new(
        term: &Term<'s>,
        shape: &Shape<'s>,
        alphabet: &Alphabet<'s>,
        meter: &mut Meter,
    ) -> Result<Self> {
        let single = |set| match set {
            Set::Nothing => Some(None),
            Set::One(slot) => Some(alphabet.find(shape.operands.slots[usize::from(slot)].operand())),
            _ => None,
        };
        let cast = |operand: usize| {
            let role = term.role(shape, alphabet.operands[operand].shape.id);
            (role != Role::BYSTANDER).then_some((operand as u16, role))
        };
        let named: Vec<_> = if let Casting::Sets = term.casting
            && let (Some(x), Some(y)) = (single(term.x), single(term.y))
        {
            [x.min(y), x.max(y).filter(|_| x != y)].into_iter().flatten().filter_map(cast).collect()
        } else {
            meter.work(alphabet.len() * 8)?;
            (0..alphabet.len()).filter_map(cast).collect()
        };
        meter.hold(size_of_val(&named[..]) + 256)?;
        Ok(Self { id: term.id, test: term.test, named, demand: None, is_assumed: false })
    }

    /// Demands that `operand` occurs from `min` to `max` times. It is in no rule, so it has no identity.
    pub(super) fn counting(operand: u16, min: u32, max: u32) -> Self {
        let named = std::vec![(operand, Role(IN_X))];
        Self { id: Id::NOTHING, test: Test::Count { min, max }, named, demand: Some(true), is_assumed: false }
    }

    #[inline]
    pub(super) fn traits(&self) -> Traits {
        self.test.traits()
    }

    #[inline]
    pub(super) fn role(&self, operand: usize) -> Role {
        let place = self.named.binary_search_by_key(&operand, |(named, _)| usize::from(*named));
        place.map_or(Role::BYSTANDER, |place| self.named[place].1)
    }

    /// The operands that it names.
    pub(super) fn operands(&self) -> OperandSet {
        self.named.iter().map(|(operand, _)| usize::from(*operand)).collect()
    }

    /// The bounds of a term that counts all of the `operands`.
    pub(super) fn length_bounds(&self, operands: usize) -> Option<(u32, u32)> {
        let Test::Count { min, max } = self.test else { return None };
        (self.named.len() == operands).then_some((min, max))
    }

    /// The bounds on the count of the named operands within which the term has the value `holds`.
    pub(super) fn count_bounds(&self, holds: bool) -> Option<(u32, u32)> {
        self.test.bounds(holds)
    }

    /// Drops a bound that no computon of at most `longest` elements can reach.
    pub(super) fn drop_slack(&mut self, longest: u32) {
        if let Test::Count { min, max } = &mut self.test {
            if *min > longest {
                (*min, *max) = (1, 0);
            } else if *max >= longest {
                *max = UNBOUNDED;
            }
        }
        if self.test.start() >= FAILS {
            self.named.clear();
        }
    }

    /// The positions at which the term moves, if it is known to ignore all others.
    pub(super) fn places(&self) -> Option<[u32; 2]> {
        if let Test::At(position) = self.test {
            return Some([position; 2]);
        }
        let Test::Same(first, second) = self.test else { return None };
        Some([first, second])
    }
}
