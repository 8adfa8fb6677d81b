//! A catalog as a parallel iterator.

use core::fmt;
use core::ops::Range;

use rayon::iter::plumbing::{Folder, UnindexedConsumer, UnindexedProducer, bridge_unindexed};
use rayon::iter::{IntoParallelIterator, ParallelIterator};

use crate::explore::{BigUint, Catalog, Member};

/// The members of a [`Catalog`] on a rayon pool, from `par_iter` or `into_par_iter`.
#[must_use = "parallel iterators are lazy"]
pub struct ParMembers<'s, T: Member<'s>>(Part<'s, T>);

/// Threads share the catalog by rank, and each builds only its own members. `collect` and `find_first` keep
/// the [order](Catalog#order). The count may exceed `usize`, so the iterator is not an indexed one.
/// [Plans too large to build](Catalog#plans-too-large-to-build) are left out.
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
        bridge_unindexed(self.0, consumer)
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
        while !self.ranks.is_empty() && !folder.full() {
            if let Some(member) = self.catalog.nth(&self.ranks.start) {
                folder = folder.consume(member);
            }
            self.ranks.start += 1_u8;
        }
        folder
    }
}
