//! A catalog as a parallel iterator.
//!
//! Rayon halves a range among its threads, which leaves the start of a large catalog to one of them. So
//! the ranks go to the pool in blocks that double: with four threads, `0..4`, `4..12`, `12..28` and so on.
//! A search that ends at rank n has then built about 2n members at most, on all threads alike.

use core::fmt;
use core::ops::Range;

use rayon::iter::plumbing::{Folder, Reducer, UnindexedConsumer, UnindexedProducer, bridge_unindexed};
use rayon::iter::{IntoParallelIterator, ParallelIterator};

use crate::explore::{BigUint, Catalog, Member};

/// The members of a [`Catalog`] on a rayon pool, from `par_iter` or `into_par_iter`.
#[must_use = "parallel iterators are lazy"]
pub struct ParMembers<'s, T: Member<'s>>(Part<'s, T>);

/// Threads share the catalog by rank, and each builds only its own members. `collect` and `find_first` keep
/// the [order](Catalog#order). The count may exceed `usize`, so the iterator is not an indexed one.
/// It panics at a [plan too large to build](Catalog#plans-too-large-to-build).
///
/// All threads work near the start and move on together, which is what `find_first` needs. Only `find_any`,
/// `find_map_any`, `any` and `all`, called on this iterator itself, spread them over the whole catalog.
///
/// ```
/// use meronomic::{primitives, reduce};
/// use rayon::prelude::*;
///
/// primitives! { DOUBLE: fn(u64) -> u64 = |n| n * 2; ADD_3: fn(u64) -> u64 = |n| n + 3; }
/// let programs = reduce!(seq(DOUBLE, ADD_3), p.count(ADD_3) <= 2).plans(..=12)?;
///
/// let reaches_19 = |plan: &meronomic::Plan<fn(u64) -> u64>| {
///     plan.steps().fold(1, |n, step| step.action()(n)) == 19
/// };
/// let shortest = programs.par_iter().find_first(reaches_19);
/// assert_eq!(shortest.unwrap().to_string(), "[ADD_3, DOUBLE, DOUBLE, ADD_3]");
/// # Ok::<(), meronomic::ExploreError>(())
/// ```
impl<'s, T: Member<'s> + Send> IntoParallelIterator for Catalog<'s, T>
where
    Self: Send,
{
    type Item = T;
    type Iter = ParMembers<'s, T>;

    fn into_par_iter(self) -> ParMembers<'s, T> {
        ParMembers(Part { ranks: BigUint::ZERO..self.count(), catalog: self })
    }
}

impl<'s, T: Member<'s> + Send> IntoParallelIterator for &Catalog<'s, T>
where
    Catalog<'s, T>: Send,
{
    type Item = T;
    type Iter = ParMembers<'s, T>;

    fn into_par_iter(self) -> ParMembers<'s, T> {
        self.clone().into_par_iter()
    }
}

impl<'s, T: Member<'s> + Send> ParallelIterator for ParMembers<'s, T>
where
    Catalog<'s, T>: Send,
{
    type Item = T;

    fn drive_unindexed<C: UnindexedConsumer<T>>(self, consumer: C) -> C::Result {
        let Part { catalog, ranks: Range { mut start, end } } = self.0;
        let mut size = BigUint::from(rayon::current_num_threads());
        let mut next_block = |consumer: &C| {
            let ranks = start.clone()..(&start + &size).min(end.clone());
            start.clone_from(&ranks.end);
            size <<= 1;
            let block = Part { catalog: catalog.clone(), ranks };
            (bridge_unindexed(block, consumer.split_off_left()), start == end)
        };
        let (mut result, mut is_last) = next_block(&consumer);
        while !is_last && !consumer.full() {
            let found;
            (found, is_last) = next_block(&consumer);
            result = consumer.to_reducer().reduce(result, found);
        }
        result
    }

    fn find_any<P: Fn(&T) -> bool + Sync + Send>(self, predicate: P) -> Option<T> {
        self.0.find_any(predicate)
    }

    fn find_map_any<P: Fn(T) -> Option<R> + Sync + Send, R: Send>(self, predicate: P) -> Option<R> {
        self.0.find_map_any(predicate)
    }

    fn any<P: Fn(T) -> bool + Sync + Send>(self, predicate: P) -> bool {
        self.0.any(predicate)
    }

    fn all<P: Fn(T) -> bool + Sync + Send>(self, predicate: P) -> bool {
        self.0.all(predicate)
    }
}

impl<'s, T: Member<'s>> Clone for ParMembers<'s, T> {
    fn clone(&self) -> Self {
        Self(Part { catalog: self.0.catalog.clone(), ranks: self.0.ranks.clone() })
    }
}

impl<'s, T: Member<'s>> fmt::Debug for ParMembers<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ParMembers").field(&self.0.catalog).finish()
    }
}

/// One job's share. A type of its own, so that rayon's plumbing is no part of the public one.
struct Part<'s, T: Member<'s>> {
    catalog: Catalog<'s, T>,
    ranks: Range<BigUint>,
}

impl<'s, T: Member<'s> + Send> ParallelIterator for Part<'s, T>
where
    Catalog<'s, T>: Send,
{
    type Item = T;

    fn drive_unindexed<C: UnindexedConsumer<T>>(self, consumer: C) -> C::Result {
        bridge_unindexed(self, consumer)
    }
}

impl<'s, T: Member<'s>> UnindexedProducer for Part<'s, T>
where
    Catalog<'s, T>: Send,
{
    type Item = T;

    fn split(mut self) -> (Self, Option<Self>) {
        let middle = (&self.ranks.start + &self.ranks.end) / 2_u8;
        if middle == self.ranks.start {
            return (self, None);
        }
        let end = core::mem::replace(&mut self.ranks.end, middle.clone());
        let right = Self { catalog: self.catalog.clone(), ranks: middle..end };
        (self, Some(right))
    }

    fn fold_with<F: Folder<T>>(mut self, mut folder: F) -> F {
        let mut members = self.catalog.iter_from(&self.ranks.start);
        while !self.ranks.is_empty() && !folder.full() {
            folder = folder.consume(members.next().expect("the rank is below the count"));
            self.ranks.start += 1_u8;
        }
        folder
    }
}
