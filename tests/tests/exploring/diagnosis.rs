//! Unused operands, redundant rules and conflicts, on random spaces and mined models.

use meronomic::{Arena, Formula as Real, primitives, reduce, space};
use meronomic_tests::mined::{Declare, Log};
use meronomic_tests::model::{Build, Formula, Model};
use meronomic_tests::random::Generator;

use super::{naive, simplifying};

fn random_space(seed: u64) -> Model {
    if seed.is_multiple_of(2) { simplifying::space(seed) } else { naive::space(&mut Generator::flat(seed)) }
}

fn own_rules(space: Model) -> Vec<Formula> {
    match &space.build {
        Build::Reduced(base, rules) => [own_rules(base), rules.clone()].concat(),
        _ => Vec::new(),
    }
}

fn only(space: Model, rules: Vec<Formula>) -> Model {
    if rules.is_empty() { space.unreduced() } else { space.unreduced().reduce(rules) }
}

#[test]
fn an_operand_is_unused_exactly_if_no_member_has_it() {
    let mut partly_used = 0;
    for seed in 0..300 {
        let space = random_space(seed);
        let unused = space.space.unused_operands().unwrap();
        let short: Vec<_> = space.members(4).flat_map(|word| word.items).map(|item| item.operand()).collect();
        for operand in space.space.operands() {
            let longer = || {
                let element = space.elements().into_iter().find(|it| it.operand() == operand)?;
                space
                    .space
                    .common_member(&space.reduce(vec![Formula::Contains(vec![element])]).space)
                    .unwrap()
            };
            let is_used = short.contains(&operand) || longer().is_some_and(|it| space.has(&space.word(&it)));
            assert_eq!(unused.contains(&operand), !is_used, "seed {seed}: {operand} in {space}");
        }
        partly_used += usize::from(!unused.is_empty() && !short.is_empty());
    }
    assert!(partly_used > 30, "{partly_used}");
}

#[test]
fn redundant_rules_can_all_go_and_no_other_can() {
    let mut dropped = 0;
    for seed in 0..300 {
        let space = random_space(seed);
        let (mut redundant, mut kept) = (space.space.redundant_rules().unwrap(), own_rules(space));
        dropped += redundant.len();
        for place in (0..kept.len()).rev() {
            if redundant.pop_if(|text| *text == kept[place].to_string()).is_some() {
                kept.remove(place);
            }
        }
        assert!(redundant.is_empty(), "seed {seed}: {space}");
        let lean = only(space, kept.clone());
        assert!(lean.members(4).eq(space.members(4)), "seed {seed}: {space}");
        assert_eq!(lean.space.is_subset(&space.space), Ok(true), "seed {seed}: {space}");
        for place in 0..kept.len() {
            let looser = only(space, [&kept[..place], &kept[place + 1..]].concat());
            let extra = looser.space.member_outside(&space.space).unwrap().map(|it| looser.word(&it));
            assert!(
                extra.is_some_and(|it| looser.has(&it) && !space.has(&it)),
                "seed {seed}: {} in {space}",
                kept[place]
            );
        }
    }
    assert!(dropped > 200, "{dropped}");
}

#[test]
fn of_two_rules_that_say_the_same_the_later_goes() {
    primitives! { A, B; }
    let twice =
        reduce!(seq(A, B), p.no(A).after(B) && p.count(A) < 2 && p.no(B).before(A) && p.count(A) <= 1);
    assert_eq!(twice.redundant_rules().unwrap(), ["p.no(B).before(A)", "p.count(A) <= 1"]);
    assert_eq!(space!(seq(A, B)).redundant_rules(), Ok(vec![]));
    assert_eq!((A.redundant_rules(), A.unused_operands()), (Ok(vec![]), Ok(vec![])));
}

#[test]
fn a_mined_model_has_the_same_members_without_its_redundant_rules() {
    let (arena, text) = (Arena::new(), Declare::mine(&Log::generate(1, 12, 300), 1.0).to_string());
    let model = arena.declare(&text).unwrap();
    let mut lean: Vec<_> = text.lines().collect();
    for rule in model.redundant_rules().unwrap() {
        lean.remove(lean.iter().rposition(|line| line.starts_with(rule)).unwrap());
    }
    let lean = lean.join("\n");
    assert!(lean.lines().count() * 2 < text.lines().count());
    let lean = arena.declare(lean).unwrap();
    assert_eq!(lean.computons(..=30).unwrap().count(), model.computons(..=30).unwrap().count());
    assert_eq!(lean.redundant_rules(), Ok(vec![]));
}

#[test]
fn a_contradictory_mined_model_has_a_short_conflict() {
    let arena = Arena::new();
    for seed in 0..3 {
        let model = arena.declare(Declare::mine(&Log::generate(seed, 24, 500), 1.0).to_string()).unwrap();
        assert_eq!(model.conflict(), Ok(None));
        let stuck = arena.reduce_allow_empty(model, model.operands().map(Real::contains)).unwrap();
        let conflict = stuck.conflict().unwrap().unwrap();
        assert!((2..=6).contains(&conflict.len()), "{conflict:?}");
        assert_eq!(stuck.unused_operands().unwrap().len(), 24);
    }
}
