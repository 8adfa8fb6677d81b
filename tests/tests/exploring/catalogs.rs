//! Catalogs of random spaces against brute force.

use std::collections::HashSet;

use meronomic::{BigUint, Computon, Plan};
use meronomic_tests::model::Model;
use meronomic_tests::random::Generator;
use rand::RngExt;

use super::naive::{self, big};

#[test]
fn computons_are_the_members_in_the_documented_order() {
    let mut inhabited = 0;
    for seed in 0..900 {
        let mut generator = Generator::flat(seed);
        let space = naive::space(&mut generator);
        let (min, max) = (generator.rng.random_range(0..=2), 8 - space.elements().len().max(2));
        let expected: Vec<Computon> =
            naive::members(space, min, max).iter().map(|it| it.computon()).collect();
        let catalog = space.space.computons(min..=max).unwrap();

        assert_eq!(catalog.count(), big(expected.len()), "seed {seed}: {space}");
        assert_eq!(catalog.iter().collect::<Vec<_>>(), expected, "seed {seed}: {space}");
        assert_eq!(catalog.nth(&big(expected.len())), None);
        for (rank, member) in expected.iter().enumerate() {
            assert_eq!(catalog.rank(member), Some(big(rank)), "seed {seed}: {member} in {space}");
        }
        for word in (1..=4).flat_map(|len| space.candidates(len)) {
            let is_listed = space.has(&word) && word.items.len() >= min;
            assert_eq!(
                catalog.rank(&word.computon()).is_some(),
                is_listed,
                "seed {seed}: {word:?} in {space}"
            );
        }
        let by_length = expected.chunk_by(|left, right| left.len() == right.len());
        let lengths = catalog.lengths().map(|(length, ranks)| (length, ranks.end - ranks.start));
        assert!(
            lengths.eq(by_length.map(|alike| (alike[0].len(), big(alike.len())))),
            "seed {seed}: {space}"
        );
        inhabited += usize::from(!expected.is_empty());
    }
    assert!(inhabited > 450, "only {inhabited} spaces had members");
}

/// Returns whether brute force could list the plans, and there were some.
pub(crate) fn check_plans(seed: u64, space: Model, max: usize) -> bool {
    let cost = |name: &str| (seed + 3).pow(2) / u64::from(name.as_bytes()[0] - b'?') % 7;
    let Some(expected) = naive::plans(space, max, max, &cost) else { return false };
    let text = |plan: &Plan| match plan.to_string() {
        text if text.starts_with(['[', '{']) => text,
        step => format!("({step})"),
    };
    let catalog = space.space.plans(..=max).unwrap();
    assert_eq!(catalog.count(), big(expected.len()), "seed {seed}: {space}");
    for (rank, naive) in expected.iter().enumerate().step_by(1 + expected.len() / 100) {
        let plan = catalog.nth(&big(rank)).unwrap();
        assert_eq!(text(&plan), naive.text, "seed {seed}: rank {rank} in {space}");
        let parsed = space.space.parse(&plan.to_string()).unwrap();
        assert_eq!(catalog.rank(&parsed), Some(big(rank)), "seed {seed}: {plan} in {space}");
    }
    let find = |plan: Plan| expected.iter().find(|naive| naive.text == text(&plan)).expect("a listed plan");
    let by_cost: Vec<_> = catalog.by_cost(|step| cost(step.name())).take(300).collect();
    let mut totals: Vec<_> = expected.iter().map(|plan| plan.total).collect();
    totals.sort_unstable();
    let found = by_cost.iter().map(|plan| plan.steps().map(|step| cost(step.name())).sum::<u64>());
    assert!(found.eq(totals.into_iter().take(300)), "seed {seed}: {space}");
    let ranks: HashSet<_> = by_cost.iter().map(|plan| catalog.rank(plan).unwrap()).collect();
    assert_eq!(ranks.len(), by_cost.len(), "seed {seed}: {space}");
    let cheapest = catalog.cheapest(|step| cost(step.name())).map(|plan| find(plan).total);
    assert_eq!(cheapest, expected.iter().map(|plan| plan.total).min(), "seed {seed}: {space}");
    let fastest = catalog.fastest(|step| cost(step.name())).map(|plan| find(plan).critical);
    assert_eq!(fastest, expected.iter().map(|plan| plan.critical).min(), "seed {seed}: {space}");
    !expected.is_empty()
}

#[test]
fn flat_plans_and_the_best_of_them_match_brute_force() {
    let checked = (1000..1500).filter(|&seed| {
        let space = naive::space(&mut Generator::flat(seed));
        check_plans(seed, space, 8 - space.elements().len().max(2))
    });
    assert!(checked.count() > 250);
}

#[test]
fn nested_plans_and_the_best_of_them_match_brute_force() {
    let checked = (0..400).filter(|&seed| {
        let space = naive::space(&mut Generator::nested(seed, 1 + seed as usize % 4 / 3));
        check_plans(seed, space, 1 + seed as usize % 5 % 4)
    });
    assert!(checked.count() > 120);
}

#[test]
fn last_and_count_do_not_walk() {
    meronomic::primitives! { A, B; }
    let huge = meronomic::space!(seq(A, B)).computons(..=70).unwrap();
    assert_eq!(huge.iter().last(), meronomic::Computon::sequence([B; 70]).ok());
    assert_eq!(huge.iter().count(), usize::MAX);
    let near_the_end = huge.iter_from(&(huge.count() - 3_u8));
    assert_eq!((near_the_end.clone().count(), near_the_end.skip(3).last()), (3, None));
    assert_eq!(huge.iter_from(&huge.count()).last(), None);
}

#[test]
fn by_cost_minds_which_of_several_alike_operands_have_occurred() {
    meronomic::primitives! { A: u64 = 7; B: u64 = 1; C: u64 = 30; D: u64 = 2; }
    for space in [
        meronomic::reduce!(seq(A, B, C, D), p.is_injective()),
        meronomic::reduce!(seq(A, B, C, D), p.is_surjective()),
        meronomic::reduce!(seq(A, B, C, D), !p.is_injective() && !p.is_surjective()),
        meronomic::reduce!(seq(A, B, C, D), p.is_surjective() && p(1) == p(3)),
    ] {
        let catalog = space.plans(..=6).unwrap();
        let total = |plan: &Plan<u64>| plan.steps().map(|step| step.action()).sum::<u64>();
        let sorted: Vec<_> = catalog.by_cost(|step| *step.action()).collect();
        assert!(sorted.is_sorted_by_key(total), "{space:?}");
        assert_eq!(big(sorted.len()), catalog.count());
        assert_eq!(sorted.into_iter().collect::<HashSet<_>>(), catalog.iter().collect());
    }
}

#[test]
fn by_cost_starts_on_a_huge_catalog_at_once() {
    meronomic::primitives! { A: u64 = 5; B: u64 = 3; C: u64 = 100; }
    let catalog = meronomic::space!(seq(A, B, C)).plans(64..=64).unwrap();
    assert!(catalog.count() > BigUint::from(10_u8).pow(30));
    let totals = catalog.by_cost(|step| *step.action()).map(|plan| plan.steps().map(|it| it.action()).sum());
    // All Bs, then one A in any place, then two.
    let expected = [(192_u64, 1), (194, 64), (196, 935)].map(|(total, plans)| vec![total; plans]).concat();
    assert_eq!(totals.take(1000).collect::<Vec<u64>>(), expected);
}
