//! The members of a catalog one at a time, in order or at random.

use core::fmt;
use core::iter::FusedIterator;

use rand_core::Rng;

use super::{Catalog, Member, built};
use crate::explore::count::{Count, ONE};
use crate::explore::states::Map;
use crate::model::limits::LimitError;

/// The members of a [`Catalog`] in order, from [`Catalog::try_iter`]. It jumps as [`Members`] does, and goes
/// on after an error.
#[must_use = "iterators are lazy"]
pub struct TryMembers<'s, T: Member<'s>> {
    catalog: Catalog<'s, T>,
    next: Count,
}

impl<'s, T: Member<'s>> TryMembers<'s, T> {
    pub(super) fn new(catalog: Catalog<'s, T>, next: Count) -> Self {
        Self { catalog, next }
    }

    fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name).field("catalog", &self.catalog).field("next", &self.next.to_big()).finish()
    }
}

impl<'s, T: Member<'s>> Iterator for TryMembers<'s, T> {
    type Item = Result<T, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let member = self.catalog.get(self.next.clone()).transpose()?;
        self.next += &ONE;
        Some(member)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.next += &skipped.into();
        self.next()
    }

    fn count(self) -> usize {
        self.catalog.left_after(&self.next).unwrap_or(usize::MAX)
    }

    fn last(self) -> Option<Self::Item> {
        let total = &self.catalog.numbering.total;
        (self.next < *total).then(|| self.catalog.get(total - &ONE).transpose())?
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        // No lower bound: `collect` would reserve room for all.
        (0, self.catalog.left_after(&self.next))
    }
}

impl<'s, T: Member<'s>> FusedIterator for TryMembers<'s, T> {}

impl<'s, T: Member<'s>> Clone for TryMembers<'s, T> {
    fn clone(&self) -> Self {
        Self::new(self.catalog.clone(), self.next.clone())
    }
}

impl<'s, T: Member<'s>> fmt::Debug for TryMembers<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe("TryMembers", f)
    }
}

/// The members of a [`Catalog`] in order, from [`Catalog::iter`] or [`Catalog::iter_from`].
///
/// `nth` jumps, so `skip` and `step_by` cost nothing for the members that they pass. `last` jumps too, and
/// `count` builds nothing and stops at `usize::MAX`.
#[must_use = "iterators are lazy"]
pub struct Members<'s, T: Member<'s>>(TryMembers<'s, T>);

impl<'s, T: Member<'s>> Members<'s, T> {
    pub(super) fn new(catalog: Catalog<'s, T>, next: Count) -> Self {
        Self(TryMembers::new(catalog, next))
    }
}

impl<'s, T: Member<'s>> Iterator for Members<'s, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        Some(built(self.0.next()?, "try_iter"))
    }

    fn nth(&mut self, skipped: usize) -> Option<T> {
        Some(built(self.0.nth(skipped)?, "try_iter"))
    }

    fn count(self) -> usize {
        self.0.count()
    }

    fn last(self) -> Option<T> {
        Some(built(self.0.last()?, "try_iter"))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<'s, T: Member<'s>> FusedIterator for Members<'s, T> {}

impl<'s, T: Member<'s>> Clone for Members<'s, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'s, T: Member<'s>> fmt::Debug for Members<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe("Members", f)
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
        let mut left = self.catalog.numbering.total.clone();
        left -= &self.drawn;
        let mut place = left.random_below(&mut self.rng)?;
        place += &self.drawn;
        let first = self.moved.remove(&self.drawn).unwrap_or_else(|| self.drawn.clone());
        let rank = if place == self.drawn {
            first
        } else {
            self.moved.insert(place.clone(), first).unwrap_or(place)
        };
        self.drawn += &ONE;
        built(self.catalog.get(rank), "try_nth")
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
