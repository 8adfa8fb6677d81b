//! Catalogs by brute force, in the documented order.

use std::cmp::Reverse;

use meronomic::{BigUint, Form, Operand};
use meronomic_tests::model::{Build, Cmp, Formula, Model, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::random::Generator;
use rand::RngExt;
use rand::seq::IndexedRandom;

pub(crate) fn big(number: usize) -> BigUint {
    number.into()
}

/// A random space. Every other one demands outright the kinds of rule that the engine treats specially.
pub(crate) fn space(generator: &mut Generator) -> Model {
    if generator.rng.random() {
        return generator.space();
    }
    generator.max_rules = 2;
    let base = if generator.rng.random_ratio(2, 3) { generator.sequential() } else { generator.parallel() };
    let (operands, rng) = (base.elements(), &mut generator.rng);
    let is_seq = matches!(base.unreduced().build, Build::Seq(_));
    let rules = (0..rng.random_range(1..=3)).map(|_| {
        let [x, y] = [(); 2].map(|()| *operands.choose(rng).unwrap());
        match (rng.random_range(0..8), is_seq) {
            (0, _) => Formula::Injective,
            (1, true) => Formula::Surjective,
            (1, false) => Formula::Total,
            (2, _) => Formula::Len(Cmp::Le, rng.random_range(2..=5)),
            (3, _) => Formula::Count(vec![x], Cmp::Le, 1),
            (4, _) => Formula::Count(vec![x], Cmp::Eq, rng.random_range(1..=2)),
            (_, true) => Formula::Same(rng.random_range(1..=3), rng.random_range(1..=4)),
            (_, false) => Formula::CountOfBoth(x, *[Cmp::Lt, Cmp::Le, Cmp::Eq].choose(rng).unwrap(), y),
        }
    });
    let base = if operands.len() % 2 == 0 { base } else { base.unreduced() };
    base.reduce(rules.collect())
}

/// The rules of a space and of its parts.
pub(crate) fn rules(space: Model) -> Vec<&'static Formula> {
    match &space.build {
        Build::Agg(parts) => parts.iter().flat_map(|part| rules(part)).collect(),
        Build::Reduced(base, own) => rules(base).into_iter().chain(own).collect(),
        _ => Vec::new(),
    }
}

/// The space with only the rules that are written as in `kept`.
pub(crate) fn relaxed(space: Model, kept: &[&str]) -> Model {
    match &space.build {
        Build::Agg(parts) => {
            let parts: Vec<_> = parts.iter().map(|part| relaxed(part, kept)).collect();
            Node::agg(&parts)
        }
        Build::Reduced(base, own) => {
            let own: Vec<_> = own.iter().filter(|rule| kept.contains(&&*rule.to_string())).cloned().collect();
            if own.is_empty() { relaxed(base, kept) } else { relaxed(base, kept).reduce(own) }
        }
        _ => space,
    }
}

fn compared_pairs(formula: &Formula) -> Vec<(Model, Model)> {
    match formula {
        Formula::InstancesOfBoth(x, _, y) | Formula::CountOfBoth(x, _, y) => vec![(x, y), (y, x)],
        Formula::In(space) => rules(space).into_iter().flat_map(compared_pairs).collect(),
        Formula::Not(inner) => compared_pairs(inner),
        Formula::And(a, b) | Formula::Or(a, b) => [compared_pairs(a), compared_pairs(b)].concat(),
        _ => Vec::new(),
    }
}

fn group_order(space: Model) -> Vec<Model> {
    fn place(operand: Model, all: &[Model], pairs: &[(Model, Model)], order: &mut Vec<Model>) {
        if !order.contains(&operand) {
            order.push(operand);
            for partner in all.iter().filter(|other| pairs.contains(&(operand, other))) {
                place(partner, all, pairs, order);
            }
        }
    }
    let pairs: Vec<_> = rules(space).into_iter().flat_map(compared_pairs).collect();
    let (all, mut order) = (written(space), Vec::new());
    all.iter().for_each(|operand| place(operand, &all, &pairs, &mut order));
    order
}

fn place(space: Model, item: Model) -> Option<usize> {
    space.space.operands().position(|operand| operand == item.operand())
}

/// What may stand in sequences and groups, in the order that the space lists its operands.
pub(crate) fn written(space: Model) -> Vec<Model> {
    let mut elements = space.elements();
    elements.sort_by_key(|element| place(space, element));
    elements
}

pub(crate) fn members(space: Model, min: usize, max: usize) -> Vec<Word> {
    let order = group_order(space);
    let mut words: Vec<_> = space.members(max).filter(|word| word.items.len() >= min).collect();
    words.sort_by_cached_key(|word| {
        let places: Vec<_> = word.items.iter().map(|item| place(space, item)).collect();
        let count = |operand| word.items.iter().filter(|item| *item == operand).count();
        let counts: Vec<_> = order.iter().map(count).filter(|_| word.form == Form::Parallel).collect();
        (word.items.len(), word.form, Reverse(counts), places)
    });
    words
}

#[derive(Clone)]
pub(crate) struct NaivePlan {
    /// In brackets, even if it is one step.
    pub text: String,
    pub total: u64,
    pub critical: u64,
}

/// The plans of a space from `Generator::nested`, unless there are more than 3,000 at some level.
pub(crate) fn plans(
    space: Model,
    max: usize,
    cut_off: usize,
    cost: &dyn Fn(&str) -> u64,
) -> Option<Vec<NaivePlan>> {
    let mut below: Vec<(Operand, Vec<NaivePlan>)> = Vec::new();
    for operand in space.elements().into_iter().filter(|it| !matches!(it.build, Build::Primitive)) {
        let max = if matches!(operand.build, Build::Seq(_)) { cut_off } else { 2 };
        below.push((operand.operand(), plans(operand, max, cut_off, cost)?));
    }
    let mut all = Vec::new();
    for word in members(space, 1, max) {
        let is_group = word.form == Form::Parallel;
        let mut elements: Vec<_> = word.items.iter().map(|item| (*item, 1)).collect();
        if is_group {
            elements = word.counts();
            elements.sort_by_key(|(item, _)| place(space, item));
        }
        let mut partial = vec![NaivePlan { text: String::new(), total: 0, critical: 0 }];
        for (item, count) in elements {
            let price = cost(item.label);
            let step = vec![NaivePlan { text: String::new(), total: price, critical: price }];
            let bodies =
                below.iter().find(|(operand, _)| *operand == item.operand()).map_or(&step, |it| &it.1);
            if partial.len() * bodies.len() + all.len() > 3000 {
                return None;
            }
            let times = if count > 1 { format!("* {count}") } else { String::new() };
            let extend = |start: &NaivePlan, body: &NaivePlan| {
                let parts: Vec<_> =
                    [item.label, &body.text, &times].into_iter().filter(|it| !it.is_empty()).collect();
                NaivePlan {
                    text: format!("{}, {}", start.text, parts.join(" ")),
                    total: start.total + body.total * count as u64,
                    critical: if is_group {
                        start.critical.max(body.critical)
                    } else {
                        start.critical + body.critical
                    },
                }
            };
            partial =
                partial.iter().flat_map(|start| bodies.iter().map(|body| extend(start, body))).collect();
        }
        let (open, close) = [("(", ")"), ("[", "]"), ("{", "}")][word.form as usize];
        all.extend(
            partial.into_iter().map(|it| NaivePlan { text: format!("{open}{}{close}", &it.text[2..]), ..it }),
        );
    }
    Some(all)
}
