//! Samples, jumps and sweeps.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use meronomic::{
    Aggregated, BigUint, Catalog, Computon, Parallel, Plan, Sequential, primitives, reduce, space,
};
use rand::SeedableRng;
use rand::rngs::StdRng;

primitives! { A, B, C; }

const POOL: Parallel = reduce!(par(A, B), p.len() <= 2);
/// One plan starts with `C`, and 36 with `A`. A walk that tossed a coin at each step would favour the one.
#[expect(deprecated, reason = "the rule is about this level alone")]
const LOPSIDED: Sequential =
    reduce!(seq(A, C, POOL), (p(1) == C && p.len() == 1) || (p(1) == A && p.len() == 3 && p.count(C) == 0));
/// Overlapping parts, whose common members must not be drawn twice as often.
const UNION: Aggregated = space!(agg(LOPSIDED, reduce!(seq(A, C), p.len() <= 3), POOL, B));

/// Holds the draws against equal chances for `kinds` outcomes, within five standard deviations.
fn assert_uniform<T: Hash + Eq>(kinds: usize, draws: impl Iterator<Item = T>) {
    const EACH: usize = 300;
    let mut seen = HashMap::new();
    draws.take(kinds * EACH).for_each(|draw| *seen.entry(draw).or_insert(0.0) += 1.0);
    assert_eq!(seen.len(), kinds);
    let chi_square: f64 = seen.values().map(|count: &f64| (count - EACH as f64).powi(2) / EACH as f64).sum();
    let freedom = (kinds - 1) as f64;
    assert!((chi_square - freedom).abs() < 5.0 * (2.0 * freedom).sqrt(), "{chi_square} for {kinds} kinds");
}

#[test]
fn samples_of_a_lopsided_space_are_uniform() {
    let mut rng = StdRng::seed_from_u64(7);
    let plans = LOPSIDED.plans(..).unwrap();
    assert_uniform(37, std::iter::from_fn(|| plans.sample(&mut rng)));
    let union = UNION.plans(..).unwrap();
    assert_uniform(37 + 12 + 5 + 1, std::iter::from_fn(|| union.sample(&mut rng)));
}

#[test]
fn samples_by_length_are_even_among_lengths_and_within_each() {
    let (union, mut rng) = (UNION.computons(..).unwrap(), StdRng::seed_from_u64(11));
    let mut draws = std::iter::from_fn(|| union.sample_by_length(&mut rng));
    assert_uniform(3, draws.by_ref().map(|member| member.len()));
    // Four sequences and three groups.
    assert_uniform(7, draws.filter(|member| member.len() == 2));
    assert_eq!(LOPSIDED.plans(2..=2).unwrap().sample_by_length(&mut rng), None);
}

#[test]
fn samples_are_uniform_beyond_128_bits() {
    let (catalog, mut rng) = (space!(seq(A, B, C)).computons(90..=90).unwrap(), StdRng::seed_from_u64(8));
    assert!(catalog.count().bits() > 128);
    let ends = |member: Computon| [0, 1, 89].map(|place| member.elements().nth(place).unwrap().0);
    assert_uniform(27, std::iter::from_fn(|| catalog.sample(&mut rng)).map(ends));
}

#[test]
fn a_shuffle_gives_each_member_once_and_every_order_alike() {
    let mut rng = StdRng::seed_from_u64(9);
    let catalog = UNION.plans(..).unwrap();
    let drawn: Vec<_> = catalog.shuffled(&mut rng).collect();
    assert_eq!(drawn.len(), 55);
    assert_eq!(drawn.into_iter().collect::<HashSet<_>>(), catalog.iter().collect());

    let four = space!(seq(A, B)).computons(2..=2).unwrap();
    assert_uniform(24, std::iter::repeat_with(|| four.shuffled(&mut rng).collect::<Vec<_>>()));
}

#[test]
fn an_empty_catalog_gives_nothing() {
    let (catalog, mut rng) = (LOPSIDED.plans(2..=2).unwrap(), StdRng::seed_from_u64(10));
    assert_eq!(catalog.count(), BigUint::ZERO);
    assert_eq!(
        (catalog.iter().next(), catalog.sample(&mut rng), catalog.cheapest(|_| 1)),
        (None, None, None)
    );
    assert_eq!((catalog.shuffled(rng).next(), catalog.lengths().next()), (None, None));
}

#[test]
fn every_kind_of_range_means_what_it_says() {
    use std::ops::Bound::{Excluded, Unbounded};
    let finite = reduce!(seq(A, B), p.len() <= 3);
    let counts = [
        finite.computons(..),
        finite.computons(..3),
        finite.computons(2..),
        finite.computons(0..1),
        finite.computons(..0),
        finite.computons((Excluded(2), Unbounded)),
        finite.computons(..=usize::MAX),
        finite.computons(usize::MAX..),
    ];
    assert_eq!(
        counts.map(|catalog| catalog.unwrap().count()),
        [14_u8, 6, 12, 0, 0, 8, 14, 0].map(BigUint::from)
    );
}

#[test]
fn iterators_jump() {
    let catalog = space!(seq(A, B)).computons(..=200).unwrap();
    let mut members = catalog.iter();
    members.nth(usize::MAX);
    let far = members.nth(usize::MAX).unwrap();
    assert_eq!(catalog.rank(&far), Some(BigUint::from(usize::MAX) * 2_u8 + 1_u8));

    let mut tail = catalog.iter_from(&(catalog.count() - 2_u8));
    assert_eq!(tail.size_hint().1, Some(2));
    assert!(tail.nth(1).unwrap().elements().all(|(step, _)| step == B));
    assert_eq!((tail.next(), tail.size_hint()), (None, (0, Some(0))));
    assert_eq!(catalog.iter_from(&(catalog.count() * 2_u8)).next(), None);
}

#[test]
fn threads_split_a_sweep_by_rank() {
    let catalog: Catalog<Plan> = UNION.plans(..).unwrap();
    let workers = [0_u8, 20, 40].map(|start| {
        let part = catalog.iter_from(&start.into()).take(20);
        std::thread::spawn(move || part.collect::<Vec<_>>())
    });
    assert!(workers.into_iter().flat_map(|worker| worker.join().unwrap()).eq(&catalog));
}
