//! The spare parts that edits put into a draft, gathered from members of the catalog.
//!
//! A catalog cannot list the bodies of an operand by themselves, so it is surveyed once: the first plan of
//! each of its first computons, and a few members of any length.

use std::collections::HashMap;
use std::vec::Vec;

use proptest::test_runner::{RngAlgorithm, TestRng};

use super::draft::{Draft, Editable, Item};
use crate::explore::{BigUint, Catalog};
use crate::model::operand::Operand;

/// How many members are surveyed from the start of the catalog, and again from all over it.
const SURVEYED: usize = 32;
/// The survey of a catalog with huge members stops after this many elements.
const MOST_ELEMENTS: usize = 1 << 18;
const BODIES_PER_OPERAND: usize = 4;

#[derive(Default)]
pub(super) struct Stock<'s> {
    /// The rank of the first plan of each of the first computons.
    pub(super) earliest: Vec<BigUint>,
    /// By the operand whose bodies they stand in, or `None` for the top level. Fewest steps first.
    items: HashMap<Option<Operand<'s>>, Vec<Item<'s>>>,
    elements_seen: usize,
}

impl<'s> Stock<'s> {
    pub(super) fn survey<T: Editable<'s>>(catalog: &Catalog<'s, T>) -> Self {
        let mut stock = Self::default();
        let mut rank = BigUint::ZERO;
        while stock.earliest.len() < SURVEYED
            && let Some(draft) = stock.read(catalog, &rank)
        {
            stock.add(None, &draft);
            stock.earliest.push(rank.clone());
            rank = stock.next_computon(catalog, rank, &draft);
        }
        // A fixed seed, so that a failure shrinks the same way each time it is replayed.
        let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        stock.elements_seen = 0;
        for _ in 0..SURVEYED {
            if let Some(draft) = stock.read_with(|| catalog.try_sample_by_length(&mut rng).ok()?) {
                stock.add(None, &draft);
            }
        }
        stock
    }

    /// What may stand in a body of `parent`.
    pub(super) fn items(&self, parent: Option<Operand<'s>>) -> &[Item<'s>] {
        self.items.get(&parent).map_or(&[], Vec::as_slice)
    }

    fn read<T: Editable<'s>>(&mut self, catalog: &Catalog<'s, T>, rank: &BigUint) -> Option<Draft<'s>> {
        self.read_with(|| catalog.nth(rank))
    }

    fn read_with<T: Editable<'s>>(&mut self, build: impl FnOnce() -> Option<T>) -> Option<Draft<'s>> {
        let draft = (self.elements_seen < MOST_ELEMENTS).then(build)??.draft();
        self.elements_seen += draft.elements();
        Some(draft)
    }

    /// The first rank after `rank` whose top level differs from that of `draft`. A step may be a single
    /// rank among the billions that a composite takes, so drawing at random would never find it.
    fn next_computon<T: Editable<'s>>(
        &mut self,
        catalog: &Catalog<'s, T>,
        mut rank: BigUint,
        draft: &Draft<'s>,
    ) -> BigUint {
        let top = |draft: &Draft<'s>| {
            (draft.form, draft.items.iter().map(|item| (item.operand, item.count)).collect::<Vec<_>>())
        };
        let own = top(draft);
        let mut is_alike = |rank: BigUint| self.read(catalog, &rank).is_some_and(|other| top(&other) == own);
        let mut stride = BigUint::from(1_u8);
        while is_alike(&rank + &stride) {
            stride <<= 1;
        }
        while stride.bits() > 1 {
            stride >>= 1;
            if is_alike(&rank + &stride) {
                rank += &stride;
            }
        }
        rank + 1_u8
    }

    fn add(&mut self, parent: Option<Operand<'s>>, draft: &Draft<'s>) {
        let shelf = self.items.entry(parent).or_insert_with(|| {
            let slots = parent.iter().flat_map(|parent| parent.shape.operands.slots);
            let steps = slots.filter(|slot| slot.shape.is_primitive());
            steps.map(|slot| Item { operand: slot.operand(), count: 1, body: None, origin: None }).collect()
        });
        for item in &draft.items {
            let item = Item { count: 1, ..item.clone() };
            if !shelf.contains(&item) {
                let (operand, steps) = (item.operand, item.steps());
                shelf.insert(shelf.partition_point(|other| other.steps() <= steps), item);
                let mut alike = (0..shelf.len()).filter(|index| shelf[*index].operand == operand);
                if let Some(largest) = alike.nth(BODIES_PER_OPERAND) {
                    shelf.remove(largest);
                }
            }
        }
        for item in &draft.items {
            if let Some(body) = &item.body {
                self.add(Some(item.operand), body);
            }
        }
    }
}
