//! The traits of our types, and a user's impls for them.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe};

use meronomic::*;
use rand::rngs::StdRng;

macro_rules! implement {
    ($({$($bounds:tt)*} $($type:ty),*;)*) => {$(
        const _: () = {
            const fn check<T: $($bounds)*>() {}
            $(check::<$type>();)*
        };
    )*};
}

/// An action with no trait but the automatic ones.
struct Bare;

implement! {
    {Send + Sync + Unpin + Debug + 'static}
        Primitive<Bare>, Sequential<Bare>, Parallel<Bare>, Aggregated<Bare>, Operand, Computon, ComputonError,
        Class, Form, Limit, LimitError, Plan<Bare>, Step<Bare>, Steps<'static, Bare>, Instance, Failure<String>,
        Place, RunError<String>, PlanError, PlanErrorKind, PlanText, BigUint, Cardinality, Catalog<Computon>,
        Catalog<Plan<Bare>>, ExploreError, Explorer<Bare>, Members<Plan<Bare>>, Monitor, Refusal,
        Shuffled<Computon, StdRng>, ParMembers<Plan<Bare>>, CatalogStrategy<Plan<Bare>>,
        CatalogValueTree<Plan<Bare>>, kind::Primitive, kind::Sequential, kind::Parallel, kind::Aggregated;
    {UnwindSafe + RefUnwindSafe}
        Primitive, Sequential, Parallel, Aggregated, Operand, Computon, ComputonError, Class, Form, Limit,
        LimitError, Plan, Step, Steps<'static>, Instance, Failure<String>, Place, PlanError, PlanErrorKind,
        PlanText, Cardinality, Catalog<Computon>, Catalog<Plan>, ExploreError, Explorer, Members<Plan>, Monitor,
        Refusal, Shuffled<Computon, StdRng>, ParMembers<Plan>, CatalogStrategy<Plan>, CatalogValueTree<Plan>;
    {Copy}
        Sequential<Bare>, Primitive<Bare>, Operand, Class, Form, Limit, LimitError, Step<Bare>, Instance, Place,
        PlanErrorKind, ExploreError, Explorer<Bare>;
    {Clone}
        Computon, ComputonError, Plan<Bare>, Steps<'static, Bare>, Failure<String>, PlanError, PlanText,
        Cardinality, Catalog<Plan<Bare>>, Members<Plan<Bare>>, Monitor, Refusal, ParMembers<Plan<Bare>>,
        CatalogStrategy<Plan<Bare>>, CatalogValueTree<Plan<Bare>>;
    {Eq} ComputonError, LimitError, Failure<String>, Place, PlanError, PlanErrorKind, ExploreError;
    {Eq + Hash} Operand, Computon, Plan<Bare>, Class, Form, Limit, Instance, PlanText, Cardinality;
    {Ord} Form, Cardinality;
    {Display} Operand, Computon, Plan<Bare>, Place, Cardinality;
    {Error}
        ComputonError, LimitError, Failure<String>, RunError<String>, RunError<Box<dyn Error>>, PlanError,
        ExploreError, Refusal;
    {FusedIterator} Steps<'static, Bare>, Members<Computon>, Shuffled<Computon, StdRng>;
    {Member} Computon, Plan<Bare>;
    {serde::Serialize} Plan<Bare>, PlanText;
    {serde::de::DeserializeOwned} PlanText;
}

trait Describe {
    fn describe(&self) -> &'static str;
}

macro_rules! describe {
    ($([$($parameters:tt)*] $type:ty;)*) => {$(
        impl<$($parameters)*> Describe for $type {
            fn describe(&self) -> &'static str {
                stringify!($type)
            }
        }
    )*};
}

describe! {
    [A] Primitive<A>;
    [A] Sequential<A>;
    [] Parallel;
    [] Parallel<u8>;
    [A] Space<kind::Aggregated, A>;
    [] Operand;
    [] Computon;
    [A] Plan<A>;
    [A] Step<A>;
    [A] Steps<'_, A>;
    [E] RunError<E>;
    [E] Failure<E>;
    [] Place;
    [] PlanError;
    [] ExploreError;
    [A] Explorer<A>;
    [T: Member] Catalog<T>;
    [T: Member] Members<T>;
    [T: Member, R] Shuffled<T, R>;
    [T: Member] ParMembers<T>;
    [T: Member] CatalogStrategy<T>;
    [T: Member] CatalogValueTree<T>;
    [] Monitor;
    [] Refusal;
}

#[derive(Clone, Debug)]
struct Service<A: 'static, T: Member> {
    space: Sequential<A>,
    plan: Option<Plan<A>>,
    catalog: Catalog<T>,
    monitor: Monitor,
}

#[derive(Debug, PartialEq)]
struct AppError(&'static str);

impl From<PlanError> for AppError {
    fn from(error: PlanError) -> Self {
        Self(error.broken_rules()[0])
    }
}

impl<E> From<RunError<E>> for AppError {
    fn from(error: RunError<E>) -> Self {
        Self(error.failures()[0].name())
    }
}

impl From<Refusal> for AppError {
    fn from(refusal: Refusal) -> Self {
        Self(refusal.step().name())
    }
}

impl From<ExploreError> for AppError {
    fn from(_: ExploreError) -> Self {
        Self("explore")
    }
}

impl<A> PartialEq<AppError> for Step<A> {
    fn eq(&self, error: &AppError) -> bool {
        self.name() == error.0
    }
}

#[test]
fn a_users_impls_apply() {
    use crate::spaces::{CI, SETUP};

    let run = |text| -> Result<(), AppError> { Ok(CI.parse(text)?.run(|_| Err(()))?) };
    let watch = || -> Result<(), AppError> { Ok(CI.monitor()?.push(SETUP)?) };
    assert_eq!(run("[SETUP]"), Err(AppError("p(1) == FETCH")));
    assert_eq!(run("[FETCH]"), Err(AppError("FETCH")));
    assert!(watch().is_err());
    assert!(plan!(CI, [FETCH]).steps().all(|step| step == AppError("FETCH")));
    assert_eq!([CI.describe(), plan!(CI, [FETCH]).describe()], ["Sequential<A>", "Plan<A>"]);
}

/// An elided lifetime is that of the one reference, since our types have none of their own.
fn first_label(plan: Plan, fallback: &str) -> &str {
    plan.steps().next().map_or(fallback, |step| step.name())
}

async fn later(space: Sequential, step: Step) -> Option<Operand> {
    space.operand(step.name())
}
