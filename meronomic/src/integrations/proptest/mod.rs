//! A catalog as a proptest strategy.
//!
//! A member is copied into a [`draft`], which an [`edit`] may turn into anything. Only a draft that the
//! catalog gives a rank is ever used, which is what keeps values and shrinks legal.

mod draft;
mod edit;
mod shrink;
mod stock;

use core::fmt;
use core::ops::Range;
use std::string::ToString;
use std::sync::{Arc, OnceLock};
use std::vec::Vec;

use num_bigint::BigRng010;
use proptest::prelude::RngExt;
use proptest::strategy::{NewTree, Strategy};
use proptest::test_runner::{TestRng, TestRunner};

use self::draft::{Draft, Editable};
use self::edit::Pass;
pub use self::shrink::CatalogValueTree;
use self::stock::Stock;
use crate::explore::{BigUint, Catalog, Member};

const EMPTY: &str = "the catalog is empty, so there is nothing to test with; ask for a wider range of \
    lengths, or call `conflict` on the space to see which rules contradict each other";

/// The most random edits made to one nested plan.
const MOST_VARIATIONS: usize = 32;

impl<'s, T: Editable<'s>> Catalog<'s, T> {
    /// A proptest strategy whose values, and all their shrinks, are members of this catalog.
    ///
    /// Each length that has members is equally likely, and so is each member of one length. That would
    /// make nested bodies nearly always as long as they can be, so half of the nested plans are then varied
    /// at random. Nothing is rejected, however rarely the rules are met.
    ///
    /// Shrinking seeks the fewest steps, then the lowest [rank](Self::rank). At every level it removes
    /// runs, single elements, pairs and triples, lowers instance counts, replaces elements and sub-plans,
    /// and reorders. It ends at a member that none of these improves, and tries no member twice.
    ///
    /// ```
    /// use meronomic::{primitives, reduce};
    /// use proptest::prelude::*;
    /// use proptest::test_runner::{TestError, TestRunner};
    ///
    /// primitives! { OPEN, WRITE, CLOSE; }
    /// let file = reduce!(seq(OPEN, WRITE, CLOSE), p(1) == OPEN && p.last() == CLOSE);
    ///
    /// let outcome = TestRunner::deterministic().run(&file.plans(..=30)?.strategy(), |plan| {
    ///     prop_assert!(plan.steps().filter(|step| step.name() == "WRITE").count() < 2);
    ///     Ok(())
    /// });
    /// let Err(TestError::Fail(_, minimal)) = outcome else { panic!("it should fail") };
    /// assert_eq!(minimal.to_string(), "[OPEN, WRITE, WRITE, CLOSE]");
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    ///
    /// If the catalog is empty, or a plan drawn is too large to build, proptest aborts the test with a
    /// message that says so.
    pub fn strategy(&self) -> CatalogStrategy<'s, T> {
        let lengths = self.lengths().map(|(_, ranks)| ranks).collect();
        CatalogStrategy(Arc::new(Source { catalog: self.clone(), lengths, stock: OnceLock::new() }))
    }
}

/// The proptest strategy of [`Catalog::strategy`]. Clones share their tables.
#[must_use = "strategies do nothing unless used"]
pub struct CatalogStrategy<'s, T: Member<'s>>(Arc<Source<'s, T>>);

struct Source<'s, T: Member<'s>> {
    catalog: Catalog<'s, T>,
    /// The ranks of each length that has members.
    lengths: Vec<Range<BigUint>>,
    stock: OnceLock<Stock<'s>>,
}

impl<'s, T: Editable<'s>> Source<'s, T> {
    fn stock(&self) -> &Stock<'s> {
        self.stock.get_or_init(|| Stock::survey(&self.catalog, &self.lengths))
    }

    /// The rank of `draft`, if it is a member. `like` is any member.
    fn rank(&self, draft: &Draft<'s>, like: &T) -> Option<BigUint> {
        self.catalog.rank(&like.rebuilt(draft)?)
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

/// A length, then a rank within it. There is at least one length.
fn draw(lengths: &[Range<BigUint>], rng: &mut TestRng) -> BigUint {
    let ranks = &lengths[rng.random_range(..lengths.len())];
    rng.random_biguint_range(&ranks.start, &ranks.end)
}

impl<'s, T: Editable<'s>> Strategy for CatalogStrategy<'s, T> {
    type Tree = CatalogValueTree<'s, T>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let (source, rng) = (&self.0, runner.rng());
        if source.lengths.is_empty() {
            return Err(EMPTY.into());
        }
        let drawn = source.catalog.try_nth(&draw(&source.lengths, rng));
        let mut member = drawn.map_err(|error| error.to_string())?.expect("the rank is below the count");
        if member.is_nested() && rng.random() {
            member = source.vary(&member, rng).unwrap_or(member);
        }
        Ok(CatalogValueTree::new(Arc::clone(source), member))
    }
}

impl<'s, T: Member<'s>> Clone for CatalogStrategy<'s, T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<'s, T: Member<'s>> fmt::Debug for CatalogStrategy<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CatalogStrategy").field(&self.0.catalog).finish()
    }
}
