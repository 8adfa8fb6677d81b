//! Counts the linear extensions of a partial order by memoised decomposition.
//!
//! The method is that of Kangas, Hankala, Niinimäki and Koivisto, *Counting Linear Extensions of Sparse Posets*
//! (2016), with series splits and twins. What is left of a graph is split in the first way that applies:
//!
//! | [`Split`] | When | Its orders |
//! |---|---|---|
//! | `Twins` | all have the same arrows | n! |
//! | `Parallel` | it falls into unconnected parts | theirs multiplied, times the ways to interleave them |
//! | `Series` | one part comes wholly before the rest | theirs multiplied |
//! | `Prime` | otherwise | the sum, over each task that may be first, of those of the rest |
//!
//! `A -> (B, C) -> D` beside `E` is a parallel of E and a series of A, the twins B and C, and D. So it has
//! 1 × 2 × 1 orders for the four, times 5 places for E.
//!
//! Twins are interchangeable, so a part always keeps the highest of them, and its key does not say which were
//! taken. A series-parallel graph of n tasks has under 2n parts. Others may have exponentially many, but never
//! more than they have sets of finished tasks. Each costs a few set operations for each of its tasks.

use core::ops::Range;
use std::vec;
use std::vec::Vec;

use crate::explore::count::Count;
use crate::explore::error::Result;
use crate::explore::ids::ClassId;
use crate::explore::meter::Meter;
use crate::explore::operand_set::OperandSet;
use crate::explore::sequence::classes::Classes;
use crate::explore::sequence::simplify::Graph;
use crate::explore::states::States;

#[derive(Clone, Copy)]
pub(super) struct PartId(u32);

/// A part within another.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub part: PartId,
    /// In a prime part, the piece is what is left after one of these twins.
    after: Option<Twins>,
}

#[derive(Clone, Copy)]
struct Twins {
    class: ClassId,
    len: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Split {
    Twins {
        class: ClassId,
    },
    Parallel,
    /// It has two pieces.
    Series,
    Prime,
}

pub(super) struct Part {
    pub split: Split,
    pub size: u16,
    pub orders: Count,
    pieces: Range<u32>,
}

pub(super) struct Parts {
    pub twins: Classes,
    parts: Vec<Part>,
    pieces: Vec<Piece>,
}

impl Parts {
    pub(super) const WHOLE: PartId = PartId(0);

    pub(super) fn new(graph: &Graph, meter: &mut Meter) -> Result<Self> {
        let poset = Poset::new(graph);
        let operands = poset.before.len();
        let mut sets = States::new(operands.div_ceil(32));
        let (mut parts, mut pieces, mut found) = (Vec::new(), Vec::new(), Vec::new());
        sets.insert(&OperandSet::below(operands).halves()[..operands.div_ceil(32)], meter)?;
        let mut forecast = meter.forecast();
        while parts.len() < sets.len() {
            forecast.check(parts.len(), sets.len(), meter)?;
            let set = OperandSet::from_halves(sets.get(parts.len() as u32));
            meter.work(100 + set.len() * 30)?;
            let (split, first) = (poset.split(set, &mut found), pieces.len() as u32);
            for (piece, after) in found.drain(..) {
                let part = PartId(sets.insert(&piece.halves()[..operands.div_ceil(32)], meter)?.0);
                meter.push(&mut pieces, Piece { part, after })?;
            }
            let pieces = first..pieces.len() as u32;
            meter.push(&mut parts, Part { split, size: set.len() as u16, orders: Count::ZERO, pieces })?;
        }
        sets.free(meter);
        let mut this = Self { twins: poset.twins, parts, pieces };
        this.count(meter)?;
        Ok(this)
    }

    fn count(&mut self, meter: &mut Meter) -> Result<()> {
        let mut smallest_first = meter.filled(PartId(0), self.parts.len())?;
        smallest_first.iter_mut().zip(0..).for_each(|(id, number)| *id = PartId(number));
        smallest_first.sort_unstable_by_key(|id| self.get(*id).size);
        for &id in &smallest_first {
            let pieces = self
                .pieces(id)
                .iter()
                .map(|piece| (self.get(piece.part), piece.after.map_or(1, |twins| usize::from(twins.len))));
            let orders = match self.get(id).split {
                Split::Twins { .. } => interleave(Count::ONE, 0, self.get(id).size.into(), false),
                Split::Series => pieces.fold(Count::ONE, |orders, (piece, _)| &orders * &piece.orders),
                Split::Parallel => {
                    let join = |(orders, size): (Count, usize), (piece, _): (&Part, usize)| {
                        let more = usize::from(piece.size);
                        (
                            interleave(&orders * &piece.orders, size.max(more), size.min(more), true),
                            size + more,
                        )
                    };
                    pieces.fold((Count::ONE, 0), join).0
                }
                Split::Prime => pieces.fold(Count::ZERO, |mut orders, (rest, twins)| {
                    orders += &rest.orders.times(&twins.into());
                    orders
                }),
            };
            meter.work(orders.effort(&Count::ONE) * (self.pieces(id).len() + 1) * 4)?;
            self.parts[id.0 as usize].orders = orders.kept(meter)?;
        }
        meter.free(smallest_first);
        Ok(())
    }

    pub(super) fn get(&self, id: PartId) -> &Part {
        &self.parts[id.0 as usize]
    }

    /// The twins that may be first in a prime part, each class with what is left after one of them.
    pub(super) fn starts(&self, id: PartId) -> impl Iterator<Item = (ClassId, PartId)> {
        self.pieces(id).iter().filter_map(|piece| Some((piece.after?.class, piece.part)))
    }

    pub(super) fn pieces(&self, id: PartId) -> &[Piece] {
        let Range { start, end } = self.get(id).pieces;
        &self.pieces[start as usize..end as usize]
    }
}

/// `orders` times the ways to put `more` tasks among `placed` others, either `in_given_order` or in any.
fn interleave(orders: Count, placed: usize, more: usize, in_given_order: bool) -> Count {
    (1..=more).fold(orders, |orders, nth| {
        orders.scaled(&(placed + nth).into(), &(if in_given_order { nth } else { 1 }).into())
    })
}

/// A graph's transitive closure.
struct Poset {
    /// By operand.
    before: Vec<OperandSet>,
    after: Vec<OperandSet>,
    twins: Classes,
    /// By class.
    twin_sets: Vec<OperandSet>,
}

impl Poset {
    fn new(graph: &Graph) -> Self {
        let mut before = graph.prerequisites.clone();
        let mut after = vec![OperandSet::EMPTY; before.len()];
        for &later in &graph.order {
            before[later] = before[later].iter().fold(before[later], |all, earlier| all | before[earlier]);
            before[later].iter().for_each(|earlier| after[earlier].insert(later));
        }
        let twins = Classes::by(before.len(), |operand| (&before[operand], &after[operand]));
        let set = |members: &Vec<u16>| members.iter().map(|operand| usize::from(*operand)).collect();
        Self { twin_sets: twins.members.iter().map(set).collect(), before, after, twins }
    }

    /// How `set` splits. Lists its pieces, each with its [`Piece::after`].
    fn split(&self, set: OperandSet, pieces: &mut Vec<(OperandSet, Option<Twins>)>) -> Split {
        let twins_of = |operand: usize| self.twin_sets[self.twins.of[operand]] & set;
        let lowest = set.iter().next().expect("no part is empty");
        if twins_of(lowest) == set {
            return Split::Twins { class: self.twins.of[lowest] };
        }
        let mut left = set;
        while let Some(seed) = { left }.iter().next() {
            let connected = grow(twins_of(seed), left, |operand| self.before[operand] | self.after[operand]);
            pieces.push((connected, None));
            left = left - connected;
        }
        if pieces.len() > 1 {
            return Split::Parallel;
        }
        pieces.clear();
        let ready: OperandSet =
            set.iter().filter(|operand| (self.before[*operand] & set).is_empty()).collect();
        let first = grow(ready, set, |operand| set - self.after[operand]);
        if first != set {
            pieces.extend([(first, None), (set - first, None)]);
            return Split::Series;
        }
        for operand in ready.iter().filter(|operand| twins_of(*operand).iter().next() == Some(*operand)) {
            let mut rest = set;
            rest.remove(operand);
            pieces.push((
                rest,
                Some(Twins { class: self.twins.of[operand], len: twins_of(operand).len() as u16 }),
            ));
        }
        Split::Prime
    }
}

/// The least part of `within` that has `seeds` and what each of its operands `brings`.
fn grow(seeds: OperandSet, within: OperandSet, brings: impl Fn(usize) -> OperandSet) -> OperandSet {
    let (mut all, mut newest) = (seeds, seeds);
    while all != within && !newest.is_empty() {
        let grown = newest.iter().fold(all, |grown, operand| grown | brings(operand)) & within;
        (all, newest) = (grown, grown - all);
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(needs: &[&[usize]]) -> Parts {
        let graph = Graph::new(needs.iter().map(|earlier| earlier.iter().copied().collect()).collect());
        Parts::new(&graph.unwrap(), &mut Meter::new(1 << 20)).unwrap()
    }

    #[test]
    fn a_diamond_beside_a_task_needs_no_prime_part() {
        let parts = parts(&[&[], &[0], &[0], &[1, 2], &[]]);
        assert_eq!(parts.get(Parts::WHOLE).orders, 10.into());
        assert!(parts.parts.iter().all(|part| part.split != Split::Prime));
    }

    #[test]
    fn zigzags_have_the_euler_numbers() {
        let zigzag: [&[usize]; 7] = [&[], &[0, 2], &[], &[2, 4], &[], &[4, 6], &[]];
        assert!(parts(&zigzag).get(Parts::WHOLE).split == Split::Prime);
        assert_eq!([5, 7].map(|len| parts(&zigzag[..len]).get(Parts::WHOLE).orders.index()), [16, 272]);
    }
}
