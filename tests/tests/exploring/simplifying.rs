//! Rule sets of the kinds that the engine merges, against brute force and closed forms.

use meronomic::{Arena, BigUint, Computon};
use meronomic_tests::mined::{Checker, Declare, Log};
use meronomic_tests::model::Formula::{self, *};
use meronomic_tests::model::{Cmp, Model, Node, Relation};
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use super::catalogs::check_plans;
use super::naive::{self, big};
use super::pruning::{factorial, steps};

/// A rule about `x` and `y`, of the kind numbered `kind`.
fn rule(kind: usize, x: Vec<Model>, y: Vec<Model>) -> Formula {
    use Relation::*;
    let relations = [After, Before, RightAfter, RightBefore, AfterOwn, BeforeOwn];
    let has = |set| Box::new(Contains(set));
    match kind {
        0..6 => Every(x, relations[kind], y),
        6..10 => No(x, relations[kind - 6], y),
        10 => Or(Box::new(Not(has(x))), has(y)),
        11 => Not(Box::new(And(has(x), has(y)))),
        12 => Or(has(x), has(y)),
        13 => Not(Box::new(Last(x))),
        14 => At(1, x),
        15 => Not(Box::new(Every(x, After, y))),
        16 => Or(Box::new(Injective), has(y)),
        17 => Or(Box::new(Surjective), Box::new(Last(y))),
        18 => Contains(x),
        19 => Count(x, Cmp::Ge, 2),
        20 | 21 => Count(x, Cmp::Eq, kind - 19),
        _ => Count(x, Cmp::Le, 1 + kind % 2),
    }
}

/// A few rules, each of which may be spelled out for several operands, so that those stay alike.
pub(crate) fn space(seed: u64) -> Model {
    let mut rng = StdRng::seed_from_u64(seed);
    let mut steps = ["A", "B", "C", "D"].map(Node::primitive);
    let base = Node::seq(&steps);
    steps.shuffle(&mut rng);
    let (alike, others) = steps.split_at(rng.random_range(1..=3));
    let mut rules = Vec::new();
    for _ in 0..rng.random_range(1..=5) {
        let kind = rng.random_range(0..26);
        let [x, y] = [(); 2].map(|()| vec![*others.choose(&mut rng).unwrap()]);
        match rng.random_range(0..6) {
            0 | 1 => rules.extend(alike.iter().map(|one| rule(kind, vec![one], y.clone()))),
            2 => rules.extend(alike.iter().map(|one| rule(kind, x.clone(), vec![one]))),
            3 => rules.push(rule(kind, alike.to_vec(), y)),
            4 => rules.push(rule(kind, x, alike.to_vec())),
            _ => rules.push(rule(kind, x, y)),
        }
    }
    base.reduce(rules)
}

#[test]
fn merged_rules_have_the_same_members_in_the_same_order() {
    let mut inhabited = 0;
    for seed in 0..500 {
        let space = space(seed);
        let expected: Vec<Computon> = naive::members(space, 1, 5).iter().map(|it| it.computon()).collect();
        let catalog = space.space.computons(..=5).unwrap();
        assert_eq!(catalog.iter().collect::<Vec<_>>(), expected, "seed {seed}: {space}");
        for (rank, member) in expected.iter().enumerate().step_by(7) {
            assert_eq!(catalog.rank(member), Some(big(rank)), "seed {seed}: {member} in {space}");
        }
        let longer = space.space.computons(..=12).unwrap();
        assert_eq!(space.space.is_empty(), Ok(longer.count() == BigUint::ZERO), "seed {seed}: {space}");
        assert!(
            longer.iter().last().is_none_or(|last| space.has(&space.word(&last))),
            "seed {seed}: {space}"
        );
        inhabited += usize::from(!expected.is_empty());
    }
    assert!(inhabited > 250, "{inhabited}");
}

#[test]
fn rules_over_operands_that_each_come_once_are_read_as_the_right_arrows() {
    let mut narrowed = 0;
    for seed in 0..800 {
        let mut rng = StdRng::seed_from_u64(seed);
        let steps = ["A", "B", "C", "D"].map(Node::primitive);
        let once = [[Injective, Surjective], [Injective, Len(Cmp::Eq, 4)], [Surjective, Len(Cmp::Le, 4)]];
        let mut rules = once.choose(&mut rng).unwrap().to_vec();
        for _ in 0..rng.random_range(1..=3) {
            let sizes = [(); 2].map(|()| *[1, 1, 1, 2, 3].choose(&mut rng).unwrap());
            let [x, y] = sizes.map(|size| steps.sample(&mut rng, size).copied().collect());
            rules.push(rule(rng.random_range(0..15), x, y));
        }
        let space = Node::seq(&steps).reduce(rules);
        let expected: Vec<Computon> = naive::members(space, 1, 4).iter().map(|it| it.computon()).collect();
        assert_eq!(
            space.space.computons(..).unwrap().iter().collect::<Vec<_>>(),
            expected,
            "seed {seed}: {space}"
        );
        let mut firsts: Vec<_> = expected.iter().map(|order| order.elements().next().unwrap().0).collect();
        firsts.dedup();
        assert!(space.space.monitor().unwrap().next_steps().eq(firsts), "seed {seed}: {space}");
        narrowed += usize::from((1..24).contains(&expected.len()));
    }
    assert!(narrowed > 200, "{narrowed}");
}

#[test]
fn operands_that_are_alike_keep_their_own_costs() {
    assert!((500..700).filter(|seed| check_plans(*seed, space(*seed), 5)).count() > 100);
}

#[test]
fn a_monitor_allows_exactly_the_starts_of_members() {
    for seed in 700..900 {
        let space = space(seed);
        let mut rng = StdRng::seed_from_u64(seed);
        let (mut monitor, mut start) = (space.space.monitor().unwrap(), Vec::new());
        for position in 1..=6 {
            let fixed = |step: Model| start.iter().cloned().chain([At(position, vec![step])]).collect();
            let goes_on = |step: &Model| space.reduce(fixed(step)).space.is_empty() == Ok(false);
            let allowed: Vec<_> = space.elements().into_iter().filter(goes_on).collect();
            assert!(
                monitor.next_steps().eq(allowed.iter().map(|it| it.operand())),
                "seed {seed}: position {position} in {space}"
            );
            let Some(step) = allowed.choose(&mut rng) else { break };
            monitor.push(step.operand()).unwrap();
            start.push(At(position, vec![step]));
        }
    }
}

#[test]
fn a_mined_model_has_the_members_that_a_plain_checker_finds() {
    let arena = Arena::new();
    for seed in 0..4 {
        let model = Declare::mine(&Log::generate(seed, 7, 200), 0.95);
        let catalog = arena.declare(model.to_string()).unwrap().computons(..=5).unwrap();
        let mut checker = Checker::new(7);
        let traces = (1..=5).flat_map(|len| {
            (0..7_u16.pow(len)).map(move |it| (0..len).map(move |place| it / 7_u16.pow(place) % 7))
        });
        let conforming = traces
            .filter(|trace| checker.conforms(&model.constraints, &trace.clone().collect::<Vec<_>>()))
            .count();
        assert!(conforming > 0);
        assert_eq!(catalog.count(), big(conforming), "seed {seed}");
    }
}

#[test]
fn each_of_many_operands_may_have_its_own_bound() {
    let p = steps(91);
    let each = |cmp, bound| {
        Node::seq(&p).reduce(p[..50].iter().map(|it| Count(vec![it], cmp, bound)).collect()).space
    };
    let choose = |all: u32, some: u32| factorial(all) / factorial(some) / factorial(all - some);
    let with = |rare: u32| {
        choose(100, rare) * choose(50, rare) * factorial(rare) * BigUint::from(41_u8).pow(100 - rare)
    };
    let count =
        |cmp, bound| each(cmp, bound).with_memory_limit(32 << 20).computons(100..=100).unwrap().count();
    assert_eq!(count(Cmp::Le, 1), (0..=50).map(with).sum());
    assert_eq!(count(Cmp::Eq, 1), with(50));
    assert_eq!(count(Cmp::Eq, 2), factorial(100) >> 50);
}

#[test]
fn a_bound_that_cannot_bind_costs_nothing() {
    let p = steps(3);
    let slack = Node::seq(&p).reduce(p.iter().map(|step| Count(vec![step], Cmp::Le, 1000)).collect());
    let count = slack.space.with_memory_limit(1 << 17).computons(..=200).unwrap().count();
    assert_eq!(count, (1..=200).map(|length| BigUint::from(3_u8).pow(length)).sum());
}
