//! Brute force stops at some length. The explorer's search does not, so here it judges each refutation.

use meronomic::__private::proof::{Budget, Found, Question, find_suspects};
use meronomic_tests::model::{Cmp, Formula, Model, Node};
use meronomic_tests::random::Generator;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::ask;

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
