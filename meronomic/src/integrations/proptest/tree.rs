//! A [`Search`] in the terms of proptest, which calls `simplify` after a failure and `complicate` after a pass.

use core::fmt;
use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::strategy::ValueTree;

use super::draft::Editable;
use super::search::{Depth, Next, Search};
use super::source::Source;
use crate::explore::{BigUint, Member};

/// A value of a [`CatalogStrategy`](crate::CatalogStrategy), and the state of its shrinking.
#[derive(Clone)]
pub struct CatalogValueTree<'s, T: Member<'s>> {
    search: Search<'s, T>,
    /// The member under test, unless that is the failure.
    trial: Option<T>,
    tried: BTreeSet<BigUint>,
    /// `simplify` was true without a change, and proptest expects `complicate` to be able to undo it.
    is_paused: bool,
}

impl<'s, T: Editable<'s>> CatalogValueTree<'s, T> {
    pub(super) fn new(source: Arc<Source<'s, T>>, failing: T) -> Self {
        let search = Search::new(source, failing, Depth::Full);
        Self { search, trial: None, tried: BTreeSet::new(), is_paused: false }
    }

    fn next(&mut self) -> Next<T> {
        self.search
            .next(|source, it| self.tried.insert(it.rank.clone()).then(|| source.catalog.nth(&it.rank))?)
    }
}

impl<'s, T: Editable<'s>> ValueTree for CatalogValueTree<'s, T> {
    type Value = T;

    fn current(&self) -> T {
        self.trial.as_ref().unwrap_or(self.search.failing()).clone()
    }

    fn simplify(&mut self) -> bool {
        if let Some(failing) = self.trial.take() {
            self.search.accept(failing);
        }
        let next = self.next();
        self.is_paused = matches!(next, Next::Pause);
        if let Next::Try(member) = next {
            self.trial = Some(member);
        }
        self.is_paused || self.trial.is_some()
    }

    /// Goes straight to the next candidate. Going back to the failure each time would spend half of
    /// proptest's runs on a known result.
    fn complicate(&mut self) -> bool {
        if self.trial.take().is_none() {
            return core::mem::take(&mut self.is_paused);
        }
        if let Next::Try(member) = self.next() {
            self.trial = Some(member);
        }
        true
    }
}

impl<'s, T: Member<'s> + fmt::Debug> fmt::Debug for CatalogValueTree<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("CatalogValueTree");
        fields.field("failing", self.search.failing()).field("trial", &self.trial).finish_non_exhaustive()
    }
}
