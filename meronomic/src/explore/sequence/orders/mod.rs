//! The orders of a graph that is too wide for an automaton, ranked in the same dictionary order.
//!
//! Ranking needs, at each position, the number of orders that go on with each task. Those follow from the
//! counts of the [`parts`] alone. Of the orders of unconnected parts with 3 and 2 tasks, 3/5 start in the first
//! part; a series starts as its first part does; and a prime part has counted each of its starts.
//!
//! So a walk holds what is left as a tree of parts, and hands the total down through it. Every share on the way
//! is a number of orders, so each division is exact. A position costs one pass over the tasks, and a
//! multiplication and a division for each distinct share.

mod parts;

use std::boxed::Box;
use std::vec;
use std::vec::Vec;

use self::parts::{PartId, Parts, Split};
use super::simplify::Graph;
use crate::explore::alphabet::Alphabet;
use crate::explore::chooser::Chooser;
use crate::explore::cost::Cost;
use crate::explore::count::{Count, ONE};
use crate::explore::error::Result;
use crate::explore::ids::ClassId;
use crate::explore::meter::Meter;
use crate::explore::operand_set::OperandSet;
use crate::model::element::Element;

pub(crate) struct Orders<'s> {
    alphabet: Alphabet<'s>,
    graph: Graph,
    parts: Parts,
    /// The plans of one order. Each order has every operand once, so all have as many.
    weight: Count,
}

impl<'s> Orders<'s> {
    pub(super) fn new(
        alphabet: Alphabet<'s>,
        graph: Graph,
        weights: &[Count],
        meter: &mut Meter,
    ) -> Result<Self> {
        let mut weight = Count::ONE;
        for factor in weights {
            meter.work(weight.effort(factor))?;
            weight = &weight * factor;
        }
        Ok(Self { parts: Parts::new(&graph, meter)?, weight: weight.kept(meter)?, alphabet, graph })
    }

    /// The length of every order, and their total weight.
    pub(super) fn total(&self) -> (u32, Count) {
        (self.alphabet.len() as u32, &self.parts.get(Parts::WHOLE).orders * &self.weight)
    }

    /// The order that holds `rank`, and how far into its weight the rank falls.
    pub(super) fn locate(&self, rank: &Count) -> (Vec<Element<'s>>, Count) {
        let (mut rank, among_plans) = rank.div_rem(&self.weight);
        let mut walk = Walk::new(&self.parts);
        let elements = (0..self.alphabet.len()).map(|_| {
            let found =
                walk.runs().find_map(|(run, each)| Some(run[rank.find_block(each, &ONE, run.len())?].0));
            let operand = found.expect("the rank is below the count");
            walk.take(operand);
            self.alphabet.element(operand, 1)
        });
        (elements.collect(), among_plans)
    }

    /// The weight of the orders before this one, if it is one.
    pub(super) fn rank(&self, elements: &[Element<'s>]) -> Option<Count> {
        let (mut walk, mut before) = (Walk::new(&self.parts), Count::ZERO);
        for element in elements {
            let operand = self.alphabet.find(element.operand)?;
            walk.ready.binary_search_by_key(&operand, |(ready, _)| *ready).ok()?;
            for (run, each) in walk.runs().take_while(|(run, _)| run[0].0 < operand) {
                before += &each.times(&run.partition_point(|(ready, _)| *ready < operand).into());
            }
            walk.take(operand);
        }
        walk.left.is_empty().then(|| &before * &self.weight)
    }

    /// The order that `chooser` picks. All cost the same.
    pub(super) fn walk_by_cost(&self, chooser: &mut Chooser<'_>) -> Vec<Element<'s>> {
        let (mut left, mut ready) = (OperandSet::below(self.alphabet.len()), Vec::new());
        let elements = (0..self.alphabet.len()).map(|_| {
            ready.clear();
            ready
                .extend(left.iter().filter(|operand| (self.graph.prerequisites[*operand] & left).is_empty()));
            let operand = chooser.pick(&ready, |_| Cost::FREE);
            left.remove(operand);
            self.alphabet.element(operand, 1)
        });
        elements.collect()
    }
}

/// The tasks that are left of some part.
struct Remainder {
    size: usize,
    structure: Structure,
}

enum Structure {
    Twins { class: ClassId },
    Parallel(Vec<Remainder>),
    Series { first: Box<Remainder>, then: PartId },
    Prime(PartId),
}

/// An index into [`Offers::shares`].
#[derive(Clone, Copy, PartialEq, Eq)]
struct ShareId(usize);

/// What may come next.
struct Offers {
    /// Numbers of orders. The first is that of all that are left.
    shares: Vec<Count>,
    /// By class of twins: how many orders go on with any one of them.
    by_class: Vec<Option<ShareId>>,
}

impl Offers {
    fn scale(&mut self, share: ShareId, times: &Count, over: &Count) -> ShareId {
        if times == over {
            return share;
        }
        self.shares.push(self.shares[share.0].scaled(times, over));
        ShareId(self.shares.len() - 1)
    }
}

impl Remainder {
    fn of(parts: &Parts, id: PartId) -> Self {
        let pieces = parts.pieces(id);
        let structure = match parts.get(id).split {
            Split::Twins { class } => Structure::Twins { class },
            Split::Parallel => {
                Structure::Parallel(pieces.iter().map(|piece| Self::of(parts, piece.part)).collect())
            }
            Split::Series => {
                Structure::Series { first: Self::of(parts, pieces[0].part).into(), then: pieces[1].part }
            }
            Split::Prime => Structure::Prime(id),
        };
        Self { size: parts.get(id).size.into(), structure }
    }

    /// Divides `share`, the orders that go on with one of these tasks, among those that may be next.
    fn offer(&self, parts: &Parts, share: ShareId, offers: &mut Offers) {
        match &self.structure {
            Structure::Twins { class } => {
                offers.by_class[*class] = Some(offers.scale(share, &ONE, &self.size.into()));
            }
            Structure::Series { first, .. } => first.offer(parts, share, offers),
            Structure::Parallel(all) => {
                let mut by_size: Vec<(usize, ShareId)> = Vec::new();
                for one in all {
                    let known = by_size.iter().find(|(size, _)| *size == one.size).map(|(_, share)| *share);
                    let own =
                        known.unwrap_or_else(|| offers.scale(share, &one.size.into(), &self.size.into()));
                    by_size.extend(known.is_none().then_some((one.size, own)));
                    one.offer(parts, own, offers);
                }
            }
            Structure::Prime(id) => {
                let each = offers.scale(share, &ONE, &parts.get(*id).orders);
                for (class, rest) in parts.starts(*id) {
                    offers.by_class[class] = Some(offers.scale(each, &parts.get(rest).orders, &ONE));
                }
            }
        }
    }

    /// Takes one of the twins `taken`, if they may be next here.
    fn take(&mut self, parts: &Parts, taken: ClassId) -> bool {
        let (is_here, next) = match &mut self.structure {
            Structure::Twins { class } => (*class == taken, None),
            Structure::Parallel(all) => {
                let is_here = all.iter_mut().any(|one| one.take(parts, taken));
                all.retain(|one| one.size > 0);
                (is_here, None)
            }
            Structure::Series { first, then } => {
                (first.take(parts, taken), (first.size == 0).then_some(*then))
            }
            Structure::Prime(id) => {
                let rest = parts.starts(*id).find(|(class, _)| *class == taken);
                (rest.is_some(), rest.map(|(_, rest)| rest))
            }
        };
        match next {
            Some(part) => *self = Self::of(parts, part),
            None => self.size -= usize::from(is_here),
        }
        is_here
    }
}

/// A prefix of an order.
struct Walk<'p> {
    parts: &'p Parts,
    left: OperandSet,
    remainder: Remainder,
    offers: Offers,
    /// The operands that may be next, in order.
    ready: Vec<(usize, ShareId)>,
}

impl<'p> Walk<'p> {
    fn new(parts: &'p Parts) -> Self {
        let offers = Offers { shares: Vec::new(), by_class: vec![None; parts.twins.len()] };
        let (left, remainder) = (OperandSet::below(parts.twins.of.len()), Remainder::of(parts, Parts::WHOLE));
        let mut walk = Self { parts, left, remainder, offers, ready: Vec::new() };
        walk.divide(parts.get(Parts::WHOLE).orders.clone());
        walk
    }

    /// Finds what may be next, and its share of the `orders` that are left.
    fn divide(&mut self, orders: Count) {
        debug_assert_eq!(self.remainder.size, self.left.len());
        self.offers.shares.clear();
        self.offers.shares.push(orders);
        self.offers.by_class.fill(None);
        if self.remainder.size > 0 {
            self.remainder.offer(self.parts, ShareId(0), &mut self.offers);
        }
        let share = |operand: usize| self.offers.by_class[self.parts.twins.of[operand]];
        self.ready.clear();
        self.ready.extend(self.left.iter().filter_map(|operand| Some((operand, share(operand)?))));
    }

    /// Neighbours among the ready operands that each start as many orders, with that number.
    fn runs(&self) -> impl Iterator<Item = (&[(usize, ShareId)], &Count)> {
        self.ready.chunk_by(|left, right| left.1 == right.1).map(|run| (run, &self.offers.shares[run[0].1.0]))
    }

    fn take(&mut self, operand: usize) {
        let class = self.parts.twins.of[operand];
        let share = self.offers.by_class[class].expect("the operand is ready");
        self.left.remove(operand);
        self.remainder.take(self.parts, class);
        let orders = self.offers.shares.swap_remove(share.0);
        self.divide(orders);
    }
}
