//! The members of a catalog one at a time, in order or at random.

use core::fmt;
use core::iter::FusedIterator;

use rand_core::Rng;

use super::{Catalog, Member};
use crate::explore::count::{Count, ONE};
use crate::explore::states::Map;

/// The members of a [`Catalog`] in order, from [`Catalog::iter`] or [`Catalog::iter_from`].
///
/// `nth` jumps, so `skip` and `step_by` cost nothing for the members that they pass. `last` jumps too, and
/// `count` builds nothing and stops at `usize::MAX`; both pass over plans that are too large to build.
#[must_use = "iterators are lazy"]
pub struct Members<'s, T: Member<'s>> {
    catalog: Catalog<'s, T>,
    next: Count,
}

impl<'s, T: Member<'s>> Members<'s, T> {
    pub(super) fn new(catalog: Catalog<'s, T>, next: Count) -> Self {
        Self { catalog, next }
    }
}

impl<'s, T: Member<'s>> Iterator for Members<'s, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let member = self.catalog.get(self.next.clone()).ok().flatten();
        match member {
            Some(_) => self.next += &ONE,
            None => self.next = self.catalog.level.total.clone(),
        }
        member
    }

    fn nth(&mut self, skipped: usize) -> Option<T> {
        self.next += &skipped.into();
        self.next()
    }

    fn count(self) -> usize {
        self.catalog.left_after(&self.next).unwrap_or(usize::MAX)
    }

    fn last(self) -> Option<T> {
        let total = &self.catalog.level.total;
        (self.next < *total).then(|| self.catalog.get(total - &ONE).ok().flatten())?
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        // No lower bound: `collect` would reserve room for all, and a plan too large to build ends it early.
        (0, self.catalog.left_after(&self.next))
    }
}

impl<'s, T: Member<'s>> FusedIterator for Members<'s, T> {}

impl<'s, T: Member<'s>> Clone for Members<'s, T> {
    fn clone(&self) -> Self {
        Self::new(self.catalog.clone(), self.next.clone())
    }
}

impl<'s, T: Member<'s>> fmt::Debug for Members<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Members").field("catalog", &self.catalog).field("next", &self.next.to_big()).finish()
    }
}

/// The members of a [`Catalog`] in a uniformly random order, from [`Catalog::shuffled`].
#[must_use = "iterators are lazy"]
pub struct Shuffled<'s, T: Member<'s>, R> {
    catalog: Catalog<'s, T>,
    rng: R,
    drawn: Count,
    /// A Fisher-Yates shuffle of all ranks, which stores only the places that hold another's rank.
    moved: Map<Count, Count>,
}

impl<'s, T: Member<'s>, R> Shuffled<'s, T, R> {
    pub(super) fn new(catalog: Catalog<'s, T>, rng: R) -> Self {
        Self { catalog, rng, drawn: Count::ZERO, moved: Map::default() }
    }
}

impl<'s, T: Member<'s>, R: Rng> Iterator for Shuffled<'s, T, R> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let mut left = self.catalog.level.total.clone();
        left -= &self.drawn;
        let mut place = left.random_below(&mut self.rng)?;
        place += &self.drawn;
        let first = self.moved.remove(&self.drawn).unwrap_or_else(|| self.drawn.clone());
        let rank = if place == self.drawn {
            first
        } else {
            self.moved.insert(place.clone(), first).unwrap_or(place)
        };
        let member = self.catalog.get(rank).ok().flatten();
        match member {
            Some(_) => self.drawn += &ONE,
            None => self.drawn = self.catalog.level.total.clone(),
        }
        member
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.catalog.left_after(&self.drawn))
    }
}

impl<'s, T: Member<'s>, R: Rng> FusedIterator for Shuffled<'s, T, R> {}

impl<'s, T: Member<'s>, R> fmt::Debug for Shuffled<'s, T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Shuffled");
        fields.field("catalog", &self.catalog).field("drawn", &self.drawn.to_big()).finish_non_exhaustive()
    }
}
