//! The types of [`borrowed`] for const spaces, which live for ever.

use crate::borrowed;

/// A set of workflows, as a `const`.
///
/// See [`borrowed::Space`].
pub type Space<Kind, Action = ()> = borrowed::Space<'static, Kind, Action>;

/// One step, declared with [`primitives!`](crate::primitives).
///
/// See [`borrowed::Space`].
pub type Primitive<A = ()> = borrowed::Primitive<'static, A>;

/// A set of sequences: a `[…]` pattern, `seq(A, B, …)`, or a reduction of one.
///
/// See [`borrowed::Space`].
pub type Sequential<A = ()> = borrowed::Sequential<'static, A>;

/// A set of parallel groups: a `{…}` pattern, `par(A, B, …)`, or a reduction of one.
///
/// See [`borrowed::Space`].
pub type Parallel<A = ()> = borrowed::Parallel<'static, A>;

/// A union of spaces: `agg(A, B, …)` or `empty()`, or a reduction of one.
///
/// See [`borrowed::Space`].
pub type Aggregated<A = ()> = borrowed::Aggregated<'static, A>;

/// A space of any kind and action type, seen as an element of a computon.
///
/// See [`borrowed::Operand`].
pub type Operand = borrowed::Operand<'static>;

/// One member of a space, one level deep.
///
/// See [`borrowed::Computon`].
pub type Computon = borrowed::Computon<'static>;

/// A member of a space, chosen all the way down to steps. It is what runs.
///
/// See [`borrowed::Plan`].
pub type Plan<A = ()> = borrowed::Plan<'static, A>;

/// One instance of one primitive in a plan.
///
/// See [`borrowed::Step`].
pub type Step<A = ()> = borrowed::Step<'static, A>;

/// The steps of a plan, one at a time.
///
/// See [`borrowed::Steps`].
pub type Steps<'p, A = ()> = borrowed::Steps<'p, 'static, A>;

/// A plan's steps with the waits between them, and options for running them.
///
/// See [`borrowed::Schedule`].
#[cfg(feature = "std")]
pub type Schedule<'f, A = (), W = ()> = borrowed::Schedule<'f, 'static, A, W>;

/// What has just happened to a step of a [`Schedule`].
///
/// See [`borrowed::Event`].
#[cfg(feature = "std")]
pub type Event<'e, E, A = ()> = borrowed::Event<'e, 'static, E, A>;

/// Plan text that was refused, with the place and the cause.
///
/// See [`borrowed::PlanError`].
#[cfg(feature = "std")]
pub type PlanError = borrowed::PlanError<'static>;

/// A space with its own limit on memory.
///
/// See [`borrowed::Explorer`].
#[cfg(feature = "explore")]
pub type Explorer<A = ()> = borrowed::Explorer<'static, A>;

/// The computons or plans of a space within some lengths, numbered without being listed.
///
/// See [`borrowed::Catalog`].
#[cfg(feature = "explore")]
pub type Catalog<T> = borrowed::Catalog<'static, T>;

/// The members of a [`Catalog`] in order.
///
/// See [`borrowed::Members`].
#[cfg(feature = "explore")]
pub type Members<T> = borrowed::Members<'static, T>;

/// The members of a [`Catalog`] in order, with an error for each plan that is too large to build.
///
/// See [`borrowed::TryMembers`].
#[cfg(feature = "explore")]
pub type TryMembers<T> = borrowed::TryMembers<'static, T>;

/// The plans of a [`Catalog`], cheapest first.
///
/// See [`borrowed::ByCost`].
#[cfg(feature = "explore")]
pub type ByCost<A = ()> = borrowed::ByCost<'static, A>;

/// The members of a [`Catalog`] in a uniformly random order.
///
/// See [`borrowed::Shuffled`].
#[cfg(feature = "explore")]
pub type Shuffled<T, R> = borrowed::Shuffled<'static, T, R>;

/// Follows a sequence, and takes only steps after which it can still become a member.
///
/// See [`borrowed::Monitor`].
#[cfg(feature = "explore")]
pub type Monitor = borrowed::Monitor<'static>;

/// A step that a [`Monitor`] did not take.
///
/// See [`borrowed::Refusal`].
#[cfg(feature = "explore")]
pub type Refusal = borrowed::Refusal<'static>;

/// Watches traces that have already happened, and reports each rule that they break.
///
/// See [`borrowed::Audit`].
#[cfg(feature = "explore")]
pub type Audit = borrowed::Audit<'static>;

/// A rule that an [`Audit`] found broken, and where.
///
/// See [`borrowed::BrokenRule`].
#[cfg(feature = "explore")]
pub type BrokenRule = borrowed::BrokenRule<'static>;

/// The members of a [`Catalog`], as a parallel iterator.
///
/// See [`borrowed::ParMembers`].
#[cfg(all(feature = "rayon", feature = "explore"))]
pub type ParMembers<T> = borrowed::ParMembers<'static, T>;

/// A proptest strategy whose values and shrinks are all members of a [`Catalog`].
///
/// See [`borrowed::CatalogStrategy`].
#[cfg(feature = "proptest")]
pub type CatalogStrategy<T> = borrowed::CatalogStrategy<'static, T>;

/// A value of a [`CatalogStrategy`] while it shrinks.
///
/// See [`borrowed::CatalogValueTree`].
#[cfg(feature = "proptest")]
pub type CatalogValueTree<T> = borrowed::CatalogValueTree<'static, T>;

/// What a [`Catalog`] can hold: a [`Computon`] or a [`Plan`]. It is sealed.
#[cfg(feature = "explore")]
pub trait Member: borrowed::Member<'static> {}

#[cfg(feature = "explore")]
impl<T: borrowed::Member<'static>> Member for T {}
