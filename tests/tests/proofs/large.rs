//! Spaces with too many rules or operands for one search.

use meronomic::__private::proof::{Condition, Question};
use meronomic_tests::mined::{Constraint, Declare, Log, Template};
use meronomic_tests::model::Cmp::{Ge, Le, Lt};
use meronomic_tests::model::Formula::{self, *};
use meronomic_tests::model::Relation::{After, Before, RightAfter};
use meronomic_tests::model::{Model, Node};
use meronomic_tests::random::Generator;
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use super::{ask, assert_empty, assert_has_member, conflict, not, once, steps};

/// Rules about single steps, which propagation reads, among others that it does not.
fn rule(generator: &mut Generator, base: Model, is_ordered: bool) -> Formula {
    let [a, b] = [(); 2].map(|()| vec![*generator.alphabet.choose(&mut generator.rng).unwrap()]);
    let has = |step| Box::new(Contains(step));
    match generator.rng.random_range(0..if is_ordered { 14 } else { 9 }) {
        0 => Contains(a),
        1 => Count(a, Le, 1),
        2 => Or(Box::new(Not(has(a))), has(b)),
        3 => not(And(has(a), has(b))),
        4 => And(Box::new(rule(generator, base, is_ordered)), Box::new(rule(generator, base, is_ordered))),
        5 => not(generator.formula(base, 1)),
        6..=8 => generator.formula(base, 1),
        9 | 10 => Every(a, After, b),
        11 => Every(a, Before, b),
        _ => No(a, After, b),
    }
}

#[test]
fn rules_that_say_nothing_change_no_answer() {
    let mut answers = [0; 2];
    for seed in 0..3000 {
        let mut generator = Generator::flat(seed);
        generator.alphabet.push(Node::primitive("E"));
        let base = match seed % 8 {
            0 => Node::par(&generator.alphabet),
            1 => Node::agg(&[Node::seq(&generator.alphabet), Node::par(&generator.alphabet)]),
            _ => Node::seq(&generator.alphabet),
        };
        let rules: Vec<_> = (0..2 + seed % 5).map(|_| rule(&mut generator, base, seed % 8 != 0)).collect();
        let small = base.reduce(rules.clone());
        let large = base
            .reduce(rules[..1].to_vec())
            .reduce(vec![Count(generator.alphabet[..1].to_vec(), Ge, 0); 50])
            .reduce(rules[1..].to_vec());
        let used = (seed % 3 == 0).then_some(seed as usize % generator.alphabet.len());
        let condition = used.map_or(Condition::None, Condition::Uses);
        let [Ok(expected), Ok(found)] =
            [small, large].map(|it| ask(it, Question::about(it.shape).and(condition)))
        else {
            continue;
        };
        assert_eq!(found.is_some(), expected.is_some(), "seed {seed}: {small}");
        if let Some(word) = &found {
            let is_used =
                |slot: usize| word.items.iter().any(|item| item.label == base.elements()[slot].label);
            assert!(small.has(word) && used.is_none_or(is_used), "seed {seed}: {word:?} in {small}");
        } else if used.is_none() {
            let quoted: Vec<_> = conflict(large).iter().map(|rule| rule.text).collect();
            let rest =
                base.reduce(rules.into_iter().filter(|it| quoted.contains(&&*it.to_string())).collect());
            assert_eq!(ask(rest, Question::about(rest.shape)), Ok(None), "seed {seed}: {small}");
        }
        answers[usize::from(found.is_some())] += 1;
    }
    assert!(answers[0] > 500 && answers[1] > 500 && answers[0] + answers[1] > 2995, "{answers:?}");
}

fn in_links(base: Model, rules: &[Formula]) -> Model {
    rules.chunks(150).fold(base, |space, some| space.reduce(some.to_vec()))
}

/// Tasks in layers of ten, each after the one above it and some other, with the operands in another order.
fn graph(len: usize) -> (Vec<Model>, Model, Vec<Formula>) {
    let (mut rng, tasks) = (StdRng::seed_from_u64(1), steps(len));
    let arrows = (10..len).flat_map(|task| [(task, task - 10), (task, rng.random_range(0..task / 10 * 10))]);
    let arrows = arrows.map(|(late, early)| Every(vec![tasks[late]], After, vec![tasks[early]])).collect();
    let mut operands = tasks.clone();
    operands.shuffle(&mut rng);
    (tasks, Node::seq(&operands), arrows)
}

#[test]
fn a_graph_written_as_rules_is_decided() {
    let (tasks, base, arrows) = graph(250);
    let arrows = in_links(base, &arrows);
    let counted = in_links(arrows, &tasks.iter().map(|task| once(task)).collect::<Vec<_>>());
    assert_has_member(arrows);
    for graph in [counted, arrows.reduce(vec![Injective, Surjective])] {
        assert_has_member(graph);
        assert_has_member(graph.reduce(vec![At(1, vec![tasks[7]]), Last(vec![tasks[245]]), Len(Le, 250)]));
        assert_empty(graph.reduce(vec![Len(Le, 249)]));
        assert_empty(graph.reduce(vec![At(1, vec![tasks[7]]), At(1, vec![tasks[8]])]));
        assert_empty(graph.reduce(vec![Every(vec![tasks[3]], After, vec![tasks[243]])]));
    }
    let cycle = counted.reduce(vec![No(vec![tasks[133]], After, vec![tasks[103]])]);
    assert_eq!(conflict(cycle).len(), 5);
}

#[test]
fn a_cheap_contradiction_is_found_wherever_it_stands() {
    let s = steps(60);
    let pairs = (0..3000).map(|n| No(vec![s[n % 60]], RightAfter, vec![s[n / 60]]));
    let rules: Vec<_> = pairs.collect();
    assert_has_member(in_links(Node::seq(&s), &rules));
    let [a, b] = [17, 41].map(|index| vec![s[index]]);
    for clash in [
        [Contains(a.clone()), Count(a.clone(), Lt, 1)],
        [Len(Ge, 9), Len(Lt, 4)],
        [At(1, a.clone()), At(1, b.clone())],
        [At(1, a.clone()), Every(a, After, b)],
    ] {
        for places in [[0, 1], [700, 2100], [3000, 3001]] {
            let mut rules = rules.clone();
            places.iter().zip(&clash).for_each(|(place, rule)| rules.insert(*place, rule.clone()));
            let model = in_links(Node::seq(&s), &rules);
            assert_empty(model);
            let quoted: Vec<_> = conflict(model).iter().map(|rule| rule.text).collect();
            assert_eq!(quoted, clash.each_ref().map(ToString::to_string));
        }
    }
}

#[test]
fn mined_models_have_members_and_short_conflicts() {
    use Template::*;
    let templates = [Existence(1), Response, Precedence, ChainResponse, AlternatePrecedence, NotSuccession];
    let (mut rng, mut conflicts) = (StdRng::seed_from_u64(1), 0);
    for activities in [10, 13, 16] {
        let mined = Declare::mine(&Log::generate(activities.into(), activities.into(), 300), 1.0);
        assert_has_member(mined.assemble().0);
        for _ in 0..30 {
            let mut model = mined.clone();
            for _ in 0..3 {
                let [a, b] = [(); 2].map(|()| rng.random_range(0..activities));
                let stray = Constraint { template: *templates.choose(&mut rng).unwrap(), a, b };
                model.constraints.insert(rng.random_range(0..model.constraints.len()), stray);
            }
            let space = model.assemble().0;
            if ask(space, Question::about(space.shape)).expect("decided").is_none() {
                assert!(conflict(space).len() <= 10, "{model}");
                conflicts += 1;
            }
        }
    }
    assert!(conflicts > 30, "{conflicts}");
}
