//! A space together with the limit for exploring it.

use core::fmt;
use core::ops::RangeBounds;
use std::vec::Vec;

use num_bigint::BigUint;

use super::analysis::Analysis;
use super::audit::Audit;
use super::catalog::Catalog;
use super::error::ExploreError;
use super::lengths::Lengths;
use super::meter::Meter;
use super::monitor::{CheckpointError, Monitor};
use super::redundancy::redundant_rules;
use super::sequence::Extent;
use super::states::Map;
use crate::model::actions::Actions;
use crate::model::computon::Computon;
use crate::model::operand::Operand;
use crate::model::plan::Plan;
use crate::model::shape::Shape;
use crate::model::space::Space;
use crate::proof::{Condition, Question};

/// How many members a space has. Larger ones compare as greater.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cardinality {
    /// Exactly this many.
    Finite(BigUint),
    /// As many as the integers.
    Countable,
    /// As many as the real numbers. Here alone, an infinite sequence counts as a member when all of its
    /// long enough prefixes are members.
    Continuum,
}

impl fmt::Display for Cardinality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(f),
            Self::Countable => f.pad("countably infinite"),
            Self::Continuum => f.pad("uncountably infinite"),
        }
    }
}

/// A space with its own limit on memory, from [`Space::with_memory_limit`].
///
/// Each call is the [`Space`] method of the same name, with the same cost and errors, under that limit.
pub struct Explorer<'s, A: 'static = ()> {
    shape: &'s Shape<'s>,
    actions: Actions<'s, A>,
    memory_limit: usize,
    asks_prover: bool,
}

#[allow(clippy::missing_errors_doc, reason = "the methods of `Space` have them")]
impl<'s, A> Explorer<'s, A> {
    pub(super) fn new<K>(space: &Space<'s, K, A>, memory_limit: usize) -> Self {
        Self { shape: space.shape, actions: space.actions, memory_limit, asks_prover: true }
    }

    /// Lets tests reach the answers that the prover would give first.
    #[cfg(feature = "__test-hooks")]
    #[doc(hidden)]
    #[must_use]
    pub fn __without_prover(self) -> Self {
        Self { asks_prover: false, ..self }
    }

    fn analysis(&self) -> Analysis {
        Analysis { meter: Meter::new(self.memory_limit), asks_prover: self.asks_prover }
    }

    fn member_that_is<'q>(&self, condition: Condition<'q, 's>) -> Question<'q, 's> {
        Question::about(self.shape).and(condition)
    }

    /// See [`Space::is_empty`].
    pub fn is_empty(&self) -> Result<bool, ExploreError> {
        Ok(!self.analysis().exists(&Question::about(self.shape))?)
    }

    /// See [`Space::is_subset`].
    pub fn is_subset<K, B>(&self, other: &Space<'s, K, B>) -> Result<bool, ExploreError> {
        Ok(!self.analysis().exists(&self.member_that_is(Condition::Outside(other.shape)))?)
    }

    /// See [`Space::is_equivalent`].
    pub fn is_equivalent<K, B>(&self, other: &Space<'s, K, B>) -> Result<bool, ExploreError> {
        let has_extra =
            |shape, other| self.analysis().exists(&Question::about(shape).and(Condition::Outside(other)));
        match has_extra(self.shape, other.shape) {
            Ok(true) => Ok(false),
            // A difference one way settles it, even if the other way is too hard.
            forward => Ok(!has_extra(other.shape, self.shape)? && !forward?),
        }
    }

    /// See [`Space::is_disjoint`].
    pub fn is_disjoint<K, B>(&self, other: &Space<'s, K, B>) -> Result<bool, ExploreError> {
        Ok(!self.analysis().exists(&self.member_that_is(Condition::Inside(other.shape)))?)
    }

    /// See [`Space::member_outside`].
    pub fn member_outside<K, B>(
        &self,
        other: &Space<'s, K, B>,
    ) -> Result<Option<Computon<'s>>, ExploreError> {
        self.analysis().example(&self.member_that_is(Condition::Outside(other.shape)))
    }

    /// See [`Space::common_member`].
    pub fn common_member<K, B>(&self, other: &Space<'s, K, B>) -> Result<Option<Computon<'s>>, ExploreError> {
        self.analysis().example(&self.member_that_is(Condition::Inside(other.shape)))
    }

    /// See [`Space::conflict`].
    pub fn conflict(&self) -> Result<Option<Vec<&'s str>>, ExploreError> {
        Ok(self.analysis().conflict(self.shape)?.map(|rules| rules.iter().map(|rule| rule.text).collect()))
    }

    /// See [`Space::unused_operands`].
    pub fn unused_operands(&self) -> Result<Vec<Operand<'s>>, ExploreError> {
        self.analysis().unused_operands(self.shape)
    }

    /// See [`Space::redundant_rules`].
    pub fn redundant_rules(&self) -> Result<Vec<&'s str>, ExploreError> {
        redundant_rules(self.shape, &mut self.analysis())
    }

    /// See [`Space::subsumes`].
    pub fn subsumes<K, B>(&self, other: &Space<'s, K, B>) -> Result<bool, ExploreError> {
        self.analysis().subsumes(self.shape, other.shape)
    }

    /// See [`Space::order`].
    pub fn order(&self) -> Result<usize, ExploreError> {
        self.analysis().order(self.shape, &mut Map::default())
    }

    /// See [`Space::cardinality`].
    pub fn cardinality(&self) -> Result<Cardinality, ExploreError> {
        let extent = self.analysis().extent(self.shape);
        Ok(match extent {
            // The prover may see at once what the automaton is too large to show.
            Err(_) if self.is_empty() == Ok(true) => Cardinality::Finite(BigUint::ZERO),
            _ => match extent? {
                Extent::Finite => Cardinality::Finite(self.computons(..)?.count()),
                Extent::Countable => Cardinality::Countable,
                Extent::Continuum => Cardinality::Continuum,
            },
        })
    }

    /// See [`Space::computons`].
    pub fn computons(
        &self,
        lengths: impl RangeBounds<usize>,
    ) -> Result<Catalog<'s, Computon<'s>>, ExploreError> {
        Catalog::of_computons(self.shape, Lengths::new(&lengths), self.analysis())
    }

    /// See [`Space::plans`].
    pub fn plans(&self, lengths: impl RangeBounds<usize>) -> Result<Catalog<'s, Plan<'s, A>>, ExploreError> {
        Catalog::of_plans(self.shape, self.actions, Lengths::new(&lengths), self.analysis())
    }

    /// See [`Space::audit`].
    pub fn audit(&self) -> Result<Audit<'s>, ExploreError> {
        Audit::new(self.shape, self.memory_limit)
    }

    /// See [`Space::resume`].
    pub fn resume(&self, checkpoint: &str) -> Result<Monitor<'s>, CheckpointError> {
        let mut monitor = self.monitor()?;
        monitor.restore(checkpoint)?;
        Ok(monitor)
    }

    /// See [`Space::monitor`].
    pub fn monitor(&self) -> Result<Monitor<'s>, ExploreError> {
        Monitor::new(self.shape, self.memory_limit)
    }
}

impl<A> Clone for Explorer<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Explorer<'_, A> {}

impl<A> fmt::Debug for Explorer<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explorer")
            .field("space", self.shape)
            .field("memory_limit", &self.memory_limit)
            .finish()
    }
}
