//! Catalogs, monitors, questions, and their integrations.

use std::error::Error;
use std::ops::Range;

use meronomic::{
    BigUint, Cardinality, Catalog, CatalogStrategy, CatalogValueTree, Computon, ExploreError, Explorer,
    Limit, LimitError, Member, Members, Monitor, Operand, ParMembers, Plan, Refusal, Sequential, Shuffled,
    Step, computon, kind, primitives, reduce, space,
};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rand::SeedableRng;
use rand::rngs::StdRng;
use rayon::prelude::*;

primitives! { LOGIN: u64 = 3; PAY: u64 = 5; LOGOUT: u64 = 1; }

const ALL: Sequential<u64> = space!(seq(LOGIN, PAY, LOGOUT));
const VISIT: Sequential<u64> = reduce!(ALL, p(1) == LOGIN && p.contains(PAY) && p.no(PAY).after(LOGOUT));

type Outcome = Result<(), Box<dyn Error + Send + Sync>>;

fn every_way<T: Member + PartialEq + Send>(catalog: Catalog<T>) {
    let count: BigUint = catalog.count();
    let lengths: Vec<(usize, Range<BigUint>)> = catalog.lengths().collect();
    assert_eq!((count, lengths.len()), (BigUint::from(5_u8), 2));

    let members: Members<T> = catalog.iter();
    let all: Vec<T> = members.clone().collect();
    let rank = BigUint::from(2_u8);
    let tried: Result<Option<T>, LimitError> = catalog.try_nth(&rank);
    assert!(
        tried.unwrap() == catalog.nth(&rank) && catalog.iter_from(&rank).next().as_ref() == Some(&all[2])
    );
    assert_eq!(catalog.rank(&all[2]), Some(rank));
    assert!((&catalog).into_iter().eq(catalog.clone()));

    let mut rng = StdRng::seed_from_u64(1);
    assert!(all.contains(&catalog.sample::<StdRng>(&mut rng).unwrap()));
    assert!(catalog.sample(&mut rng as &mut dyn rand::Rng).is_some());
    assert_eq!(catalog.shuffled(&mut rng).count(), 5);
    let shuffled: Shuffled<T, StdRng> = catalog.shuffled(rng);
    drop(catalog);
    assert_eq!(shuffled.count(), 5);
}

#[test]
fn catalogs() -> Outcome {
    every_way::<Computon>(VISIT.computons(..4)?);
    every_way::<Plan<u64>>(VISIT.plans(2..=3)?);

    let plans = VISIT.plans(3..=3)?;
    let mut asked = 0;
    let cheapest = plans.cheapest(|step| {
        asked += 1;
        *step.action()
    });
    assert_eq!(cheapest.unwrap().to_string(), "[LOGIN, PAY, LOGOUT]");
    assert_eq!(plans.fastest(|step: Step<u64>| 9 - step.action()).unwrap().to_string(), "[LOGIN, PAY, PAY]");
    Ok(())
}

#[test]
fn parallel_iterators() -> Outcome {
    let plans = VISIT.plans(..=3)?;
    let members: ParMembers<Plan<u64>> = plans.par_iter();
    assert_eq!(members.clone().collect::<Vec<_>>(), plans.iter().collect::<Vec<_>>());
    assert_eq!(VISIT.computons(..=3)?.into_par_iter().map(|computon| computon.len()).sum::<usize>(), 14);
    Ok(())
}

#[test]
fn strategies() -> Outcome {
    let strategy: CatalogStrategy<Plan<u64>> = VISIT.plans(..=9)?.strategy();
    let mut tree: CatalogValueTree<Plan<u64>> = strategy.new_tree(&mut TestRunner::deterministic()).unwrap();
    while tree.simplify() {}
    assert_eq!(tree.clone().current().to_string(), "[LOGIN, PAY]");

    let boxed = VISIT.computons(..=9)?.strategy().sboxed();
    assert!(VISIT.contains(&boxed.new_tree(&mut TestRunner::deterministic()).unwrap().current()));
    Ok(())
}

#[test]
fn monitors() -> Outcome {
    struct Event;
    impl From<Event> for Operand {
        fn from(_: Event) -> Self {
            PAY.into()
        }
    }
    fn feed(monitor: &mut Monitor, step: impl Into<Operand>) -> Result<(), Refusal> {
        monitor.push(step)
    }
    let mut visit: Monitor = VISIT.monitor()?;
    visit.push(LOGIN)?;
    assert_eq!(visit.next_steps().collect::<Vec<Operand>>(), [LOGIN, PAY]);

    let refusal = feed(&mut visit, VISIT.operand("LOGOUT").unwrap()).unwrap_err();
    let rules: Vec<&'static str> = refusal.rules();
    assert_eq!(rules, ["p.contains(PAY)", "p.no(PAY).after(LOGOUT)"]);
    assert!(refusal.step() == LOGOUT && refusal.undecided() == None::<ExploreError>);
    assert!(visit.push(crate::spaces::CHECKS).is_err());

    visit.push(Event)?;
    assert!(visit.clone().is_complete());
    visit.reset();
    assert!(!visit.is_complete());
    Ok(())
}

macro_rules! questions {
    ($test:ident, $space:expr) => {
        #[test]
        fn $test() -> Result<(), ExploreError> {
            let space = $space;
            let conflict: Option<Vec<&'static str>> = space.conflict()?;
            assert!(conflict.is_none() && !space.is_empty()? && space.subsumes(&PAY)?);
            assert!(space.is_subset::<kind::Sequential, u64>(&ALL)? && !space.is_equivalent(&ALL)?);
            assert!(space.is_disjoint(&crate::spaces::CHECKS)?);
            assert_eq!(space.member_outside(&ALL)?, None);
            assert_eq!(space.common_member(&reduce!(ALL, p.len() == 2))?, Some(computon!([LOGIN, PAY])));
            assert_eq!((space.order()?, space.cardinality()?), (1, Cardinality::Continuum));
            assert_eq!(space.plans(..3)?.count(), space.computons(2..3)?.count());
            assert!(!space.monitor()?.is_complete());
            Ok(())
        }
    };
}

questions!(questions_of_a_space, VISIT);
questions!(questions_of_an_explorer, Explorer::<u64>::clone(&VISIT.with_memory_limit(1 << 24)));

#[test]
fn answers_are_matched() {
    let size = |cardinality| match cardinality {
        Cardinality::Finite(count) => count.to_string(),
        Cardinality::Countable | Cardinality::Continuum => "infinite".into(),
    };
    assert_eq!(size(crate::spaces::CHECKS.cardinality().unwrap()), "5");

    use ExploreError::{NotSequential, Unbounded};
    assert!(matches!(VISIT.plans(..), Err(Unbounded { operand: None, .. })));
    assert_eq!(PAY.monitor().unwrap_err(), NotSequential);
    match reduce!(seq(PAY, ALL), p.len() == 1).plans(..) {
        Err(Unbounded { operand: Some(operand), .. }) => {
            let operand: Operand = operand;
            assert_eq!(operand.name(), "ALL");
        }
        other => panic!("{other:?}"),
    }
    let error = crate::spaces::MINED.with_memory_limit(64).plans(..=9).unwrap_err();
    let ExploreError::Limit(limit) = error else { panic!("{error}") };
    assert!(matches!(limit.limit(), Limit::Memory | Limit::Work) && error == limit.into());
}
