//! The calls that explore a space.

use core::ops::RangeBounds;
use std::vec::Vec;

use super::audit::Audit;
use super::catalog::Catalog;
use super::error::ExploreError;
use super::explorer::{Cardinality, Explorer};
use super::meter::DEFAULT_MEMORY;
use super::monitor::{CheckpointError, Monitor};
use crate::model::computon::Computon;
use crate::model::operand::Operand;
use crate::model::plan::Plan;
use crate::model::space::Space;

/// Exploring. No call lists members in order to answer. The cost grows with the number of different things
/// that the rules must remember about part of a computon, and each call stops at a limit: 1 GiB and a few
/// seconds, unless [`with_memory_limit`](Self::with_memory_limit) says otherwise.
impl<'s, K, A> Space<'s, K, A> {
    /// The same calls, with `bytes` for each in place of 1 GiB. The limit on work grows in step with it.
    ///
    /// ```
    /// use meronomic::{primitives, space};
    ///
    /// primitives! { A, B; }
    /// let small = space!(seq(A, B)).with_memory_limit(1 << 20);
    /// assert!(small.computons(..=100).is_ok());
    /// assert!(small.computons(..=100_000).is_err());
    /// ```
    #[must_use]
    pub fn with_memory_limit(&self, bytes: usize) -> Explorer<'s, A> {
        Explorer::new(self, bytes)
    }

    fn explorer(&self) -> Explorer<'s, A> {
        self.with_memory_limit(DEFAULT_MEMORY)
    }

    /// The members whose length is in `lengths`, one level deep: `..=8`, `5..=5`, or `..` for a finite space.
    ///
    /// ```
    /// use meronomic::{primitives, reduce};
    ///
    /// primitives! { BUILD, TEST, SHIP; }
    /// let release = reduce!(seq(BUILD, TEST, SHIP), p(1) == BUILD && p.every(SHIP).after(TEST));
    /// let short: Vec<_> = release.computons(..=2)?.iter().map(|member| member.to_string()).collect();
    /// assert_eq!(short, ["[BUILD]", "[BUILD, BUILD]", "[BUILD, TEST]"]);
    /// assert_eq!(release.computons(50..=50)?.count().to_string(), "119649664615308764795042");
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `lengths` has no upper end and the space is infinite, or if a limit is reached.
    pub fn computons(
        &self,
        lengths: impl RangeBounds<usize>,
    ) -> Result<Catalog<'s, Computon<'s>>, ExploreError> {
        self.explorer().computons(lengths)
    }

    /// The plans whose top level has a length in `lengths`.
    ///
    /// A nested operand is taken whole if it is finite, and otherwise up to the upper end of `lengths`.
    /// An operand that several spaces share is explored once.
    ///
    /// ```
    /// use meronomic::{Parallel, primitives, reduce};
    ///
    /// primitives! { FETCH, LINT, TEST; }
    /// const CHECKS: Parallel = reduce!(par(LINT, TEST), p(LINT) == 1 && p(TEST) <= 2);
    /// let jobs = reduce!(seq(FETCH, CHECKS), p(1) == FETCH && p(2) == CHECKS && p.len() == 2);
    ///
    /// let all: Vec<_> = jobs.plans(..)?.iter().map(|plan| plan.to_string()).collect();
    /// assert_eq!(all, ["[FETCH, CHECKS {LINT, TEST}]", "[FETCH, CHECKS {LINT, TEST * 2}]"]);
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `lengths` has no upper end and the space or an operand in use is infinite, or if a limit is
    /// reached.
    pub fn plans(&self, lengths: impl RangeBounds<usize>) -> Result<Catalog<'s, Plan<'s, A>>, ExploreError> {
        self.explorer().plans(lengths)
    }

    /// A checker that follows one of the space's sequences, step by step.
    ///
    /// # Errors
    ///
    /// If the space is parallel or primitive, or if a limit is reached.
    pub fn monitor(&self) -> Result<Monitor<'s>, ExploreError> {
        self.explorer().monitor()
    }

    /// A monitor that goes on from a [`checkpoint`](Monitor::checkpoint).
    ///
    /// It builds a new monitor. To resume many sequences, build one and [`restore`](Monitor::restore) its clones.
    ///
    /// # Errors
    ///
    /// If the text is not a whole checkpoint of this space, or if [`monitor`](Self::monitor) fails.
    pub fn resume(&self, checkpoint: &str) -> Result<Monitor<'s>, CheckpointError> {
        self.explorer().resume(checkpoint)
    }

    /// A checker for traces that have already happened, which reports each rule that they break.
    ///
    /// # Errors
    ///
    /// If the space is parallel or primitive, or if a limit is reached.
    pub fn audit(&self) -> Result<Audit<'s>, ExploreError> {
        self.explorer().audit()
    }

    /// Whether there is no member at any length. [`conflict`](Self::conflict) says why.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn is_empty(&self) -> Result<bool, ExploreError> {
        self.explorer().is_empty()
    }

    /// The rules that make the space empty, as they were written, or `None` if it has a member.
    ///
    /// The list is minimal: without any one of them, the others allow a member.
    ///
    /// ```
    /// use meronomic::{primitives, reduce};
    ///
    /// primitives! { A, B; }
    /// let stuck = reduce!(seq(A, B), p(1) == A && p.len() < 9 && p.every(A).after(B), allow_empty);
    /// assert_eq!(stuck.conflict()?.unwrap(), ["p(1) == A", "p.every(A).after(B)"]);
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn conflict(&self) -> Result<Option<Vec<&'s str>>, ExploreError> {
        self.explorer().conflict()
    }

    /// The operands that are in no member, in written order. It looks one level deep.
    ///
    /// ```
    /// use meronomic::{primitives, reduce};
    ///
    /// primitives! { BUILD, SIGN, SHIP; }
    /// let release = reduce!(seq(BUILD, SIGN, SHIP), p.len() <= 2 && p(1) == BUILD && p.every(SHIP).after(SIGN));
    /// assert_eq!(release.unused_operands()?, [SHIP]);
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn unused_operands(&self) -> Result<Vec<Operand<'s>>, ExploreError> {
        self.explorer().unused_operands()
    }

    /// Rules that can all be dropped together without changing the members, as they were written and in order.
    ///
    /// Each of the other rules is then needed, unless it was too hard to judge within its share of the limit on
    /// work. Where either of two could go, it is the later one. The rules
    /// inside a union's parts or an operand are not examined; ask those spaces themselves.
    ///
    /// ```
    /// use meronomic::{primitives, reduce};
    ///
    /// primitives! { BUILD, TEST, SHIP; }
    /// let release = reduce!(
    ///     seq(BUILD, TEST, SHIP),
    ///     p.every(SHIP).after(BUILD) && p.every(TEST).after(BUILD) && p.every(SHIP).after(TEST)
    /// );
    /// assert_eq!(release.redundant_rules()?, ["p.every(SHIP).after(BUILD)"]);
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is reached. The work grows with the square of the number of rules.
    pub fn redundant_rules(&self) -> Result<Vec<&'s str>, ExploreError> {
        self.explorer().redundant_rules()
    }

    /// Whether every member is in `other`. [`member_outside`](Self::member_outside) finds one that is not.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn is_subset<L, B>(&self, other: &Space<'s, L, B>) -> Result<bool, ExploreError> {
        self.explorer().is_subset(other)
    }

    /// Whether the two spaces have the same members, however they were built.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn is_equivalent<L, B>(&self, other: &Space<'s, L, B>) -> Result<bool, ExploreError> {
        self.explorer().is_equivalent(other)
    }

    /// Whether no member is in `other`. [`common_member`](Self::common_member) finds one that is.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn is_disjoint<L, B>(&self, other: &Space<'s, L, B>) -> Result<bool, ExploreError> {
        self.explorer().is_disjoint(other)
    }

    /// A member that is not in `other`, if there is one. It tends to be short; which it is may change
    /// between releases.
    ///
    /// ```
    /// use meronomic::{primitives, reduce};
    ///
    /// primitives! { TEST, SHIP; }
    /// let policy = reduce!(seq(TEST, SHIP), p.every(SHIP).after(TEST));
    /// let hotfix = reduce!(seq(TEST, SHIP), p.last() == SHIP);
    ///
    /// let breach = hotfix.member_outside(&policy)?.unwrap();
    /// assert!(hotfix.contains(&breach) && !policy.contains(&breach));
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn member_outside<L, B>(
        &self,
        other: &Space<'s, L, B>,
    ) -> Result<Option<Computon<'s>>, ExploreError> {
        self.explorer().member_outside(other)
    }

    /// A member of both spaces, if there is one. It tends to be short; which it is may change between
    /// releases.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn common_member<L, B>(&self, other: &Space<'s, L, B>) -> Result<Option<Computon<'s>>, ExploreError> {
        self.explorer().common_member(other)
    }

    /// Whether some member has `other` as an element, or `other` is one step among several members.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn subsumes<L, B>(&self, other: &Space<'s, L, B>) -> Result<bool, ExploreError> {
        self.explorer().subsumes(other)
    }

    /// How deeply the members nest: 0 for the empty set or one step, and otherwise one more than the
    /// highest order that the space [`subsumes`](Self::subsumes).
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn order(&self) -> Result<usize, ExploreError> {
        self.explorer().order()
    }

    /// How many computons there are, at all lengths together.
    ///
    /// ```
    /// use meronomic::{Cardinality, primitives, reduce, space};
    ///
    /// primitives! { A, B; }
    /// assert_eq!(reduce!(seq(A, B), p.len() <= 2).cardinality()?, Cardinality::Finite(6_u8.into()));
    /// assert_eq!(space!(par(A, B)).cardinality()?, Cardinality::Countable);
    /// assert_eq!(space!(seq(A, B)).cardinality()?, Cardinality::Continuum);
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn cardinality(&self) -> Result<Cardinality, ExploreError> {
        self.explorer().cardinality()
    }
}
