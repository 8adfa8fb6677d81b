//! A catalog as a proptest strategy.
//!
//! A member is copied into a [`draft`], which an [`edit`] may turn into anything. Only a draft that the
//! catalog gives a rank is ever used, which is what keeps values and shrinks legal.
//!
//! | File | Job |
//! |---|---|
//! | [`source`] | draws members |
//! | [`search`] | orders the edits, with spare elements from [`stock`], and keeps the simplest failure |
//! | [`tree`] | offers that search to proptest |
//! | [`calls`] | the same with an argument for each step, which [`origin`] follows through the edits |

mod calls;
mod draft;
mod edit;
mod origin;
mod search;
mod source;
mod stock;
mod tree;

use core::fmt;
use std::sync::Arc;
use std::vec::Vec;

use proptest::strategy::{NewTree, Strategy};
use proptest::test_runner::TestRunner;

use self::calls::CallStrategy;
use self::draft::Editable;
use self::source::Source;
pub use self::tree::CatalogValueTree;
use crate::explore::{Catalog, Member};
use crate::model::plan::Plan;
use crate::model::steps::Step;

impl<'s, T: Editable<'s>> Catalog<'s, T> {
    /// A proptest strategy whose values, and all their shrinks, are members of this catalog.
    ///
    /// Each length that has members is equally likely. Nothing is rejected, however rarely the rules are met.
    /// Shrinking seeks the fewest steps, then the lowest [rank](Self::rank).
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
        CatalogStrategy(Arc::new(Source::new(self.clone())))
    }
}

impl<'s, A> Catalog<'s, Plan<'s, A>> {
    /// Like [`strategy`](Self::strategy), but gives the steps of the plan, each with a value from the strategy
    /// that `argument` returns for it. A value stays with its step as the plan shrinks, and shrinks too.
    ///
    /// ```
    /// use meronomic::{primitives, reduce};
    /// use proptest::prelude::*;
    /// use proptest::test_runner::{TestError, TestRunner};
    ///
    /// primitives! { OPEN, WRITE, CLOSE; }
    /// let file = reduce!(seq(OPEN, WRITE, CLOSE), p(1) == OPEN && p.last() == CLOSE);
    /// let calls = file.plans(..=30)?.strategy_with(|_| 0..1000);
    ///
    /// let outcome = TestRunner::deterministic().run(&calls, |calls| {
    ///     prop_assert!(!calls.iter().any(|(step, size)| step.name() == "WRITE" && *size > 900));
    ///     Ok(())
    /// });
    /// let Err(TestError::Fail(_, minimal)) = outcome else { panic!("it should fail") };
    /// let minimal: Vec<_> = minimal.iter().map(|(step, size)| (step.name(), *size)).collect();
    /// assert_eq!(minimal, [("OPEN", 0), ("WRITE", 901), ("CLOSE", 0)]);
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    pub fn strategy_with<S: Strategy, F: Fn(Step<'s, A>) -> S>(
        &self,
        argument: F,
    ) -> impl Strategy<Value = Vec<(Step<'s, A>, S::Value)>> + Clone + use<'s, A, S, F> {
        CallStrategy { source: Arc::new(Source::new(self.clone())), argument: Arc::new(argument) }
    }
}

/// The proptest strategy of [`Catalog::strategy`]. Clones share their tables.
#[must_use = "strategies do nothing unless used"]
pub struct CatalogStrategy<'s, T: Member<'s>>(Arc<Source<'s, T>>);

impl<'s, T: Editable<'s>> Strategy for CatalogStrategy<'s, T> {
    type Tree = CatalogValueTree<'s, T>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        Ok(CatalogValueTree::new(Arc::clone(&self.0), self.0.draw(runner.rng())?))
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
