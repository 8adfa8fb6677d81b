//! What the clones of a strategy share, and how they draw a member.

use std::string::ToString;
use std::sync::OnceLock;

use proptest::prelude::RngExt;
use proptest::test_runner::{Reason, TestRng};

use super::draft::{Draft, Editable};
use super::edit::Pass;
use super::stock::Stock;
use crate::explore::{BigUint, Catalog, Member};

const EMPTY: &str = "the catalog is empty, so there is nothing to test with; ask for a wider range of \
    lengths, or call `conflict` on the space to see which rules contradict each other";

/// The most random edits made to one nested plan.
const MOST_VARIATIONS: usize = 32;

pub(super) struct Source<'s, T: Member<'s>> {
    pub(super) catalog: Catalog<'s, T>,
    stock: OnceLock<Stock<'s>>,
}

impl<'s, T: Editable<'s>> Source<'s, T> {
    pub(super) fn new(catalog: Catalog<'s, T>) -> Self {
        Self { catalog, stock: OnceLock::new() }
    }

    pub(super) fn stock(&self) -> &Stock<'s> {
        self.stock.get_or_init(|| Stock::survey(&self.catalog))
    }

    /// The rank of `draft`, if it is a member. `like` is any member.
    pub(super) fn rank(&self, draft: &Draft<'s>, like: &T) -> Option<BigUint> {
        self.catalog.rank(&like.rebuilt(draft)?)
    }

    pub(super) fn draw(&self, rng: &mut TestRng) -> Result<T, Reason> {
        let member =
            self.catalog.try_sample_by_length(rng).map_err(|error| error.to_string())?.ok_or(EMPTY)?;
        let is_varied = member.is_nested() && rng.random();
        Ok(is_varied.then(|| self.vary(&member, rng)).flatten().unwrap_or(member))
    }

    /// Shortens bodies and exchanges elements at random, but keeps the length of the top level.
    fn vary(&self, member: &T, rng: &mut TestRng) -> Option<T> {
        let (mut draft, mut rank) = (member.draft(), None);
        let variations = rng.random_range(1..=MOST_VARIATIONS);
        for variation in 0..variations {
            // The top level comes first, since replacing an element undoes the changes within it.
            let paths = draft.paths();
            let is_top = variation < variations / 3 || paths.len() == 1;
            let path = &paths[if is_top { 0 } else { rng.random_range(1..paths.len()) }];
            let passes = [Pass::Replace, Pass::Runs, Pass::Ends, Pass::Ends];
            let pass = if is_top { Pass::Replace } else { passes[rng.random_range(..passes.len())] };
            let edits = pass.edits_at(&draft, path, self.stock());
            if !edits.is_empty()
                && let Some(varied) = edits[rng.random_range(..edits.len())].apply(&draft)
                && let Some(found) = self.rank(&varied, member)
            {
                (draft, rank) = (varied, Some(found));
            }
        }
        self.catalog.nth(&rank?)
    }
}
