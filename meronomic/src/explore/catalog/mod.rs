//! The members of a space, numbered.

mod by_cost;
mod iter;
mod member;
mod numbering;
mod plans;

use core::fmt;
use core::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;
use rand_core::Rng;

pub use self::by_cost::ByCost;
use self::by_cost::Prices;
pub use self::iter::{Members, Shuffled, TryMembers};
pub use self::member::Member;
use self::numbering::{Nesting, Numbering, Section};
use super::analysis::Analysis;
use super::chooser::Chooser;
use super::cost::Measure;
use super::count::Count;
use super::error::ExploreError;
use super::lengths::Lengths;
use crate::model::actions::Actions;
use crate::model::computon::Computon;
use crate::model::limits::LimitError;
use crate::model::plan::Plan;
use crate::model::shape::Shape;
use crate::model::steps::Step;

/// The computons or plans of a space within some lengths, numbered from 0 without being listed.
///
/// Get one from [`Space::computons`](crate::Space::computons) or [`Space::plans`](crate::Space::plans).
/// Clones share their tables. Building one member, or finding its rank, takes time in proportion to its
/// size times the number of operands at most, however many members there are.
///
/// ```
/// use meronomic::{primitives, reduce};
///
/// primitives! { INLINE, FOLD, PRUNE; }
/// let pipelines = reduce!(seq(INLINE, FOLD, PRUNE), p.last() == PRUNE).plans(..=60)?;
/// assert_eq!(pipelines.count().to_string(), "21195579137608101757147216600");
///
/// let drawn = pipelines.sample(&mut rand::rng()).unwrap();
/// let rank = pipelines.rank(&drawn).unwrap();
/// assert_eq!(pipelines.nth(&rank), Some(drawn));
/// # Ok::<(), meronomic::ExploreError>(())
/// ```
///
/// # Order
///
/// The order stays the same across builds and releases, so ranks may be stored.
///
/// 1. Shorter members come first. Within a length: steps, then sequences, then groups.
/// 2. Steps and sequences are in dictionary order, with the operands in the order they were written.
/// 3. Of two groups, the first has more instances of the first operand on which they differ. Here each
///    operand as written is followed, depth first, by those that a rule compares it with.
/// 4. The plans of one computon are neighbours, in dictionary order of their elements' own ranks.
///
/// # Plans too large to build
///
/// Deep nesting can give plans of more than 8,388,608 elements. They are counted, but not built. The calls
/// that start with `try_` give an error for one, [`nth`](Self::nth) and [`sample`](Self::sample) give `None`,
/// and every other call and iterator panics.
pub struct Catalog<'s, T: Member<'s>> {
    numbering: Arc<Numbering<'s>>,
    context: T::Context,
}

/// For a call whose signature has no room for the error, and that must not pass over a plan.
#[track_caller]
fn built<T>(member: Result<T, LimitError>, fallible_call: &str) -> T {
    match member {
        Ok(member) => member,
        Err(error) => panic!(
            "a plan of this catalog is too large to build: {error}, or call `{fallible_call}` to get this as an error"
        ),
    }
}

impl<'s, T: Member<'s>> Catalog<'s, T> {
    fn get(&self, rank: Count) -> Result<Option<T>, LimitError> {
        (rank < self.numbering.total).then(|| T::build(&self.numbering, self.context, rank)).transpose()
    }

    /// How many members there are from `rank` on, if that is a `usize`.
    fn left_after(&self, rank: &Count) -> Option<usize> {
        let mut left = self.numbering.total.clone();
        left -= rank.min(&self.numbering.total);
        (left <= usize::MAX.into()).then(|| left.index())
    }

    /// The exact number of members, which is already known.
    #[must_use]
    pub fn count(&self) -> BigUint {
        self.numbering.total.to_big()
    }

    /// Each length that has members, shortest first, with the ranks of those members.
    ///
    /// ```
    /// use meronomic::{primitives, space};
    ///
    /// primitives! { A, B; }
    /// let catalog = space!(seq(A, B)).computons(..=3)?;
    /// let (length, ranks) = catalog.lengths().last().unwrap();
    /// assert_eq!((length, ranks), (3, 6_u8.into()..14_u8.into()));
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    pub fn lengths(&self) -> impl Iterator<Item = (usize, Range<BigUint>)> {
        let Numbering { sections, total, .. } = &*self.numbering;
        let firsts = sections.chunk_by(|left, right| left.length == right.length).map(|alike| &alike[0]);
        let ends = firsts.clone().skip(1).map(|section| &section.start).chain([total]);
        firsts.zip(ends).map(|(first, end)| (first.length as usize, first.start.to_big()..end.to_big()))
    }

    /// Each member once, in [order](Self#order). Members are built only as they are asked for.
    ///
    /// It panics at a [plan too large to build](Self#plans-too-large-to-build).
    pub fn iter(&self) -> Members<'s, T> {
        Members::new(self.clone(), Count::ZERO)
    }

    /// Like [`iter`](Self::iter), with an error in the place of each plan that is too large to build.
    pub fn try_iter(&self) -> TryMembers<'s, T> {
        TryMembers::new(self.clone(), Count::ZERO)
    }

    /// The members from `rank` on. With `take`, it gives each worker its own part of a sweep.
    pub fn iter_from(&self, rank: &BigUint) -> Members<'s, T> {
        Members::new(self.clone(), rank.into())
    }

    /// The member with this rank. `None` past the end, and for a plan too large to build.
    #[must_use]
    pub fn nth(&self, rank: &BigUint) -> Option<T> {
        self.try_nth(rank).ok()?
    }

    /// The member with this rank, or `None` past the end.
    ///
    /// # Errors
    ///
    /// If it is a plan too large to build.
    pub fn try_nth(&self, rank: &BigUint) -> Result<Option<T>, LimitError> {
        self.get(rank.into())
    }

    /// How many members come before this one. `None` if it is not in the catalog.
    #[must_use]
    pub fn rank(&self, member: &T) -> Option<BigUint> {
        Some(member.rank_in(&self.numbering)?.to_big())
    }

    /// A member at random, each exactly as likely as any other. `None` if there are none, or if the one drawn
    /// is a plan too large to build.
    ///
    /// It draws a rank and builds that member, so it is as quick however rarely the rules are met. Long
    /// members usually far outnumber short ones; [`sample_by_length`](Self::sample_by_length) evens that out.
    pub fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Option<T> {
        self.get(self.numbering.total.random_below(rng)?).ok()?
    }

    /// A member at random. Each length that has members is equally likely, and so is each member of one
    /// length. `None` if there are none.
    ///
    /// # Panics
    ///
    /// If it draws a [plan too large to build](Self#plans-too-large-to-build).
    #[track_caller]
    pub fn sample_by_length<R: Rng + ?Sized>(&self, rng: &mut R) -> Option<T> {
        built(self.try_sample_by_length(rng), "try_nth")
    }

    pub(crate) fn try_sample_by_length<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<Option<T>, LimitError> {
        let Numbering { sections, total, .. } = &*self.numbering;
        // A length may have a section for each form. Drawing again unless it is the first evens that out.
        let first = loop {
            let Some(drawn) = Count::from(sections.len()).random_below(rng) else { return Ok(None) };
            let index = drawn.index();
            if index == 0 || sections[index - 1].length != sections[index].length {
                break index;
            }
        };
        let Section { start, length, .. } = &sections[first];
        let longer = sections[first..].iter().find(|section| section.length != *length);
        let count = longer.map_or(total, |section| &section.start) - start;
        let mut rank = count.random_below(rng).expect("a section has members");
        rank += start;
        self.get(rank)
    }

    /// Samples without replacement: each member once, in a uniformly random order.
    ///
    /// It is lazy, and its memory grows only with the number of members drawn.
    ///
    /// ```
    /// use meronomic::{primitives, space};
    ///
    /// primitives! { A, B; }
    /// let catalog = space!(seq(A, B)).plans(..=2)?;
    /// assert_eq!(catalog.shuffled(rand::rng()).take(100).count(), 6);
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    pub fn shuffled<R: Rng>(&self, rng: R) -> Shuffled<'s, T, R> {
        Shuffled::new(self.clone(), rng)
    }
}

impl<'s> Catalog<'s, Computon<'s>> {
    pub(super) fn of_computons(
        shape: &'s Shape<'s>,
        lengths: Lengths,
        mut analysis: Analysis,
    ) -> Result<Self, ExploreError> {
        Ok(Self { numbering: Arc::new(Numbering::of_computons(shape, lengths, &mut analysis)?), context: () })
    }
}

impl<'s, A> Catalog<'s, Plan<'s, A>> {
    pub(super) fn of_plans(
        shape: &'s Shape<'s>,
        actions: Actions<'s, A>,
        lengths: Lengths,
        mut analysis: Analysis,
    ) -> Result<Self, ExploreError> {
        Ok(Self { numbering: Arc::new(Nesting::plans(shape, lengths, &mut analysis)?), context: actions })
    }

    /// The plan whose steps cost least in all, with every instance counted. `None` if there are no plans.
    ///
    /// `cost` is asked about each step of each distinct space, as if it were the only instance. Ties go to
    /// a plan that is short at its top level. It takes about as long as building the catalog did.
    ///
    /// It is the best in this catalog. An infinite operand is cut at the upper end of the catalog's lengths,
    /// so give such an operand a bound of its own, like `p.len() <= 16`.
    ///
    /// ```
    /// use meronomic::{primitives, reduce};
    ///
    /// primitives! { SMALL: u64 = 3; LARGE: u64 = 5; }
    /// let fleets = reduce!(par(SMALL, LARGE), p(SMALL) >= 3 || p(LARGE) >= 1).plans(..=8)?;
    /// assert_eq!(fleets.cheapest(|step| *step.action()).unwrap().to_string(), "{LARGE}");
    /// assert_eq!(fleets.fastest(|step| *step.action()).unwrap().to_string(), "{SMALL * 3}");
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If that plan is [too large to build](Self#plans-too-large-to-build).
    #[track_caller]
    pub fn cheapest(&self, cost: impl FnMut(Step<'s, A>) -> u64) -> Option<Plan<'s, A>> {
        built(self.try_cheapest(cost), "try_cheapest")
    }

    /// The plan with the shortest critical path: a sequence takes the sum of its elements' `cost`, and a
    /// group as long as its slowest. Otherwise it is like [`cheapest`](Self::cheapest).
    #[track_caller]
    pub fn fastest(&self, cost: impl FnMut(Step<'s, A>) -> u64) -> Option<Plan<'s, A>> {
        built(self.try_fastest(cost), "try_fastest")
    }

    /// [`cheapest`](Self::cheapest), without the panic.
    ///
    /// # Errors
    ///
    /// If the plan is too large to build.
    pub fn try_cheapest(
        &self,
        cost: impl FnMut(Step<'s, A>) -> u64,
    ) -> Result<Option<Plan<'s, A>>, LimitError> {
        self.best(Measure::Total, cost)
    }

    /// [`fastest`](Self::fastest), without the panic.
    ///
    /// # Errors
    ///
    /// If the plan is too large to build.
    pub fn try_fastest(
        &self,
        cost: impl FnMut(Step<'s, A>) -> u64,
    ) -> Result<Option<Plan<'s, A>>, LimitError> {
        self.best(Measure::CriticalPath, cost)
    }

    fn best(
        &self,
        measure: Measure,
        cost: impl FnMut(Step<'s, A>) -> u64,
    ) -> Result<Option<Plan<'s, A>>, LimitError> {
        let plan = || Prices::new(self, measure, cost).plan(self, &mut Chooser::cheapest());
        (!self.numbering.total.is_zero()).then(plan).transpose()
    }

    /// Each plan once, lazily, from the [`cheapest`](Self::cheapest) up.
    ///
    /// The call takes as long as `cheapest`. After that, a plan costs about as much as building two, and
    /// some 200 bytes for as long as the iterator lives. The order among plans of equal cost may change
    /// between releases. It panics at a [plan too large to build](Self#plans-too-large-to-build).
    ///
    /// ```
    /// use meronomic::{primitives, reduce};
    ///
    /// primitives! { SMALL: u64 = 3; LARGE: u64 = 5; }
    /// let fleets = reduce!(par(SMALL, LARGE), p(SMALL) >= 3 || p(LARGE) >= 1).plans(..=8)?;
    /// let best: Vec<_> = fleets.by_cost(|step| *step.action()).take(3).map(|it| it.to_string()).collect();
    /// assert_eq!(best, ["{LARGE}", "{SMALL, LARGE}", "{SMALL * 3}"]);
    /// # Ok::<(), meronomic::ExploreError>(())
    /// ```
    pub fn by_cost(&self, cost: impl FnMut(Step<'s, A>) -> u64) -> ByCost<'s, A> {
        ByCost::new(self.clone(), cost)
    }
}

impl<'s, T: Member<'s>> Clone for Catalog<'s, T> {
    fn clone(&self) -> Self {
        Self { numbering: Arc::clone(&self.numbering), context: self.context }
    }
}

impl<'s, T: Member<'s>> fmt::Debug for Catalog<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Catalog")
            .field("space", self.numbering.alphabet.shape)
            .field("count", &self.count())
            .finish()
    }
}

impl<'s, T: Member<'s>> IntoIterator for Catalog<'s, T> {
    type Item = T;
    type IntoIter = Members<'s, T>;

    fn into_iter(self) -> Members<'s, T> {
        Members::new(self, Count::ZERO)
    }
}

impl<'s, T: Member<'s>> IntoIterator for &Catalog<'s, T> {
    type Item = T;
    type IntoIter = Members<'s, T>;

    fn into_iter(self) -> Members<'s, T> {
        self.iter()
    }
}
