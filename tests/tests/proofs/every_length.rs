//! Brute force stops at some length. The explorer's search does not, so here it judges each refutation.

use meronomic::__private::proof::{Budget, Found, Question, Rule, find_conflict, find_suspects};
use meronomic::Form;
use meronomic_tests::model::Relation::{After, AfterOwn, Before, BeforeOwn, RightAfter, RightBefore};
use meronomic_tests::model::{Build, Cmp, Formula, Model, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::random::Generator;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::{ask, not, steps};

/// Plain terms, among them many that require a step or allow it once, as the ordering proofs need.
fn conjunction(seed: u64) -> Model {
    let mut generator = Generator::flat(seed);
    generator.max_number = if seed.is_multiple_of(10) { 30 } else { 3 };
    generator.alphabet.push(Node::primitive("E"));
    let steps = generator.alphabet.clone();
    let base = if seed.is_multiple_of(6) { Node::par(&steps) } else { Node::seq(&steps) };
    let rules = (0..generator.rng.random_range(2..=7)).map(|_| {
        let step = vec![*steps.choose(&mut generator.rng).unwrap()];
        match generator.rng.random_range(0..10) {
            0 => Formula::Contains(step),
            1 => Formula::Count(step, Cmp::Eq, 1),
            2 => Formula::Count(step, Cmp::Le, 1),
            3 | 4 => Formula::Not(Box::new(generator.formula(base, 0))),
            _ => generator.formula(base, 0),
        }
    });
    base.reduce(rules.collect())
}

#[test]
fn searching_first_and_reasoning_first_both_agree_with_the_explorer() {
    let (mut empty, mut undecided) = (0, 0);
    for seed in 0..6000 {
        let model = conjunction(seed);
        let question = Question::about(model.shape);
        let searched = ask(model, question).map(|member| {
            assert!(member.iter().all(|word| model.has(word)), "seed {seed}: {member:?} is not in {model}");
            member.is_none()
        });
        let reasoned = match find_suspects(&question, &mut { Budget::COMPILE_TIME }, &mut [0; 64]) {
            Found::Undecided => Err(()),
            found => Ok(matches!(found, Found::Nothing)),
        };
        let explore = || model.space.with_memory_limit(1 << 26).__without_prover().is_empty();
        let is_empty = searched != Ok(false) && explore().unwrap();
        for answer in [searched, reasoned] {
            assert!(answer != Ok(!is_empty), "seed {seed}: {model}");
            undecided += usize::from(answer.is_err());
        }
        empty += usize::from(is_empty);
    }
    assert!(empty > 1000 && undecided <= 2, "{empty} empty, {undecided} undecided");
}

/// Many rules about single steps, as in a mined model. One sequence obeys them all, but for a few strays.
fn dense_model(seed: u64) -> Model {
    let (mut rng, steps) = (StdRng::seed_from_u64(seed), steps(6));
    let base = Node::seq(&steps);
    let items = (0..rng.random_range(3..=8)).map(|_| *steps.choose(&mut rng).unwrap()).collect();
    let planted = Word { form: Form::Sequence, items };
    let (len, mut rules) = (rng.random_range(14..=70), Vec::new());
    while rules.len() < len {
        let [a, b] = [(); 2].map(|()| {
            let len = if rng.random_ratio(1, 12) { 2 } else { 1 };
            steps.sample(&mut rng, len).copied().collect::<Vec<_>>()
        });
        let has = |set| Box::new(Formula::Contains(set));
        let relation =
            *[After, RightAfter, Before, RightBefore, AfterOwn, BeforeOwn].choose(&mut rng).unwrap();
        let rule = match rng.random_range(0..14) {
            0 => Formula::Count(a, Cmp::Ge, rng.random_range(1..=2)),
            1 => Formula::Count(a, Cmp::Le, rng.random_range(1..=2)),
            2 => Formula::Or(Box::new(Formula::Not(has(a))), has(b)),
            3 => not(Formula::And(has(a), has(b))),
            4 if rng.random() => Formula::At(1, a),
            4 => Formula::Last(a),
            5 | 6 => Formula::No(a, *[After, RightAfter].choose(&mut rng).unwrap(), b),
            _ => Formula::Every(a, relation, b),
        };
        if rule.holds(&planted, base) || rng.random_ratio(1, len as u32) {
            rules.push(rule);
        }
    }
    base.reduce(rules)
}

/// Whether `model` is empty, if the prover can tell. It checks that answer, and the conflict.
fn checked_verdict(model: Model) -> Option<bool> {
    let is_empty =
        |model: Model| model.space.with_memory_limit(1 << 26).__without_prover().is_empty().unwrap();
    if let Some(word) = ask(model, Question::about(model.shape)).ok()? {
        assert!(model.has(&word), "{word:?} is not in {model}");
        return Some(false);
    }
    let mut quoted = vec![Rule::VACANT; 256];
    let len = find_conflict(model.shape, &mut { Budget::EXPLAINING }, &mut quoted).len;
    let Build::Reduced(base, rules) = &model.build else { unreachable!() };
    let is_quoted = |rule: &&Formula| quoted[..len].iter().any(|it| it.text == rule.to_string());
    assert!(is_empty(base.reduce(rules.iter().filter(is_quoted).cloned().collect())), "{model}");
    Some(true)
}

#[test]
fn dense_models_agree_with_the_explorer() {
    let verdicts: Vec<_> = (0..400).map(|seed| checked_verdict(dense_model(seed))).collect();
    let [empty, inhabited] =
        [true, false].map(|it| verdicts.iter().filter(|&&other| other == Some(it)).count());
    assert!(empty > 80 && inhabited > 80 && empty + inhabited >= 398, "{empty} empty, {inhabited} not");
}
