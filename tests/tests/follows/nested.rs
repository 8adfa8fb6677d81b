//! Random nested spaces: each verdict is held to the plans up to a size, in every order of their steps.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use meronomic::__private::{Composed, Slots, assert_follows};
use meronomic::{FollowsError, Form, Sequential};
use meronomic_tests::model::{Build, Cmp, Formula, Model, Node};
use meronomic_tests::random::Generator;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::direct::with_large_stack;

const SPACES: u64 = 120;
const LONGEST_MEMBER: usize = 3;
const MOST_STEPS: usize = 6;
const MOST_PLANS: usize = 150;

/// Each is the labels of some steps, which have one letter.
type Orders = BTreeSet<String>;

#[derive(Clone)]
struct Written {
    text: String,
    steps: usize,
    orders: Orders,
}

fn interleavings(left: &str, right: &str) -> Vec<String> {
    if left.is_empty() || right.is_empty() {
        return vec![left.to_owned() + right];
    }
    let after =
        |first: &str, rest: Vec<String>| Vec::from_iter(rest.iter().map(|rest| first.to_owned() + rest));
    [
        after(&left[..1], interleavings(&left[1..], right)),
        after(&right[..1], interleavings(left, &right[1..])),
    ]
    .concat()
}

fn joined(form: Form, left: &Orders, right: &Orders) -> Orders {
    let pairs = left.iter().flat_map(|left| right.iter().map(move |right| (left, right)));
    match form {
        Form::Parallel => pairs.flat_map(|(left, right)| interleavings(left, right)).collect(),
        _ => pairs.map(|(left, right)| left.clone() + right).collect(),
    }
}

/// The plans of `space` within the bounds. Clears `is_whole` if a bound on their size or number is met.
fn plans(space: Model, is_whole: &mut bool) -> Vec<Written> {
    let mut all = Vec::new();
    for member in space.members(LONGEST_MEMBER) {
        if member.form == Form::Primitive {
            let label = member.items[0].label;
            all.push(Written { text: label.into(), steps: 1, orders: Orders::from([label.into()]) });
            continue;
        }
        let is_group = member.form == Form::Parallel;
        let elements =
            if is_group { member.counts() } else { member.items.iter().map(|item| (*item, 1)).collect() };
        let mut starts =
            vec![Written { text: String::new(), steps: 0, orders: Orders::from([String::new()]) }];
        for (operand, count) in elements {
            let (bodies, mut longer) = (plans(operand, is_whole), Vec::new());
            for (start, body) in starts.iter().flat_map(|start| bodies.iter().map(move |body| (start, body)))
            {
                let steps = start.steps + count * body.steps;
                if steps > MOST_STEPS || all.len() + longer.len() >= MOST_PLANS {
                    *is_whole = false;
                    continue;
                }
                let element = match (&operand.build, body.text.starts_with(['[', '{'])) {
                    (Build::Primitive, _) => body.text.clone(),
                    (_, true) => format!("{} {}", operand.label, body.text),
                    (_, false) => format!("{}({})", operand.label, body.text),
                };
                let times = if count > 1 { format!(" * {count}") } else { String::new() };
                let orders = (0..count)
                    .fold(start.orders.clone(), |orders, _| joined(member.form, &orders, &body.orders));
                longer.push(Written { text: format!("{}, {element}{times}", start.text), steps, orders });
            }
            starts = longer;
        }
        let (open, close) = if is_group { ('{', '}') } else { ('[', ']') };
        all.extend(
            starts
                .into_iter()
                .map(|plan| Written { text: format!("{open}{}{close}", &plan.text[2..]), ..plan }),
        );
    }
    all
}

/// Each level has the one below among its operands. If `is_finite`, no member is longer than the bound.
fn space(generator: &mut Generator, steps: &[Model], is_finite: bool) -> Model {
    let mut below = Vec::new();
    for _ in 0..generator.rng.random_range(1..=3) {
        let primitives = generator.rng.random_range(2..=3) - below.len();
        generator.alphabet = steps.sample(&mut generator.rng, primitives).chain(&below).copied().collect();
        below = vec![loop {
            let mut level = generator.space();
            if is_finite || generator.rng.random() {
                level =
                    level.reduce(vec![Formula::Len(Cmp::Le, generator.rng.random_range(2..=LONGEST_MEMBER))]);
            }
            if level.members(LONGEST_MEMBER).next().is_some() {
                break level;
            }
        }];
    }
    below[0]
}

/// The plan that a failed `assert_space!` shows, unless it is cut short.
fn shown_plan(space: Model, policy: Model) -> Option<String> {
    let claim = || assert_follows(true, (space.space, "S"), (policy.space, "P"));
    let message = *catch_unwind(AssertUnwindSafe(claim)).unwrap_err().downcast::<String>().unwrap();
    let plan = message.strip_prefix("assertion failed: `S` has the plan\n")?.lines().next()?;
    (!plan.contains('…')).then(|| plan.to_owned())
}

#[test]
fn verdicts_agree_with_every_order_of_every_small_plan() {
    with_large_stack(|| {
        let first = std::env::var("SEED").map_or(0, |seed| SPACES * seed.parse::<u64>().unwrap());
        let (mut proved, mut refuted, mut shown, mut out_of_reach) = (0, 0, 0, 0);
        for seed in first..first + SPACES {
            let mut generator = Generator::flat(seed);
            (generator.max_rules, generator.max_number) = (2, 3);
            let steps = ["A", "B", "C", "Z"].map(Node::primitive);
            let (space, mut is_whole) = (space(&mut generator, &steps, seed % 2 == 0), seed % 2 == 0);
            let plans = plans(space, &mut is_whole);
            let orders: Orders = plans.iter().flat_map(|plan| plan.orders.clone()).collect();
            generator.alphabet = steps[..3].to_vec();
            for turn in 0..8 {
                let base = Node::seq(&generator.alphabet);
                let policy = base.reduce(vec![generator.formula(base, turn % 3)]);
                let typed: Sequential<()> = Composed(policy.shape, &Slots::<(), 1>::EMPTY).space();
                let step = |letter: char| *steps.iter().find(|step| step.label.starts_with(letter)).unwrap();
                let is_wrong = |order: &str| !policy.is_followed_by(&Vec::from_iter(order.chars().map(step)));
                let wrong: Orders = orders.iter().filter(|order| is_wrong(order)).cloned().collect();
                let case = format!("seed {seed}: {space} follows {policy}");

                for plan in plans.sample(&mut generator.rng, 6) {
                    let mut faults = plan.orders.intersection(&wrong).map(|order| order.replace('Z', ""));
                    match space.space.parse(&plan.text).unwrap().follows(&typed) {
                        Ok(()) => assert_eq!(faults.next(), None, "{}: {case}", plan.text),
                        Err(FollowsError::Broken { order, .. }) => {
                            assert!(
                                faults.any(|fault| fault == order.concat()),
                                "{} {order:?}: {case}",
                                plan.text
                            );
                        }
                        Err(error) => panic!("{error}: {case}"),
                    }
                }
                match space.space.follows(&typed) {
                    Ok(true) => {
                        assert_eq!(wrong.first(), None, "{case}");
                        proved += 1;
                    }
                    Ok(false) => {
                        assert!(!is_whole || !wrong.is_empty(), "{case}");
                        refuted += 1;
                        if let Some(plan) = shown_plan(space, policy) {
                            let parsed =
                                space.space.parse(&plan).unwrap_or_else(|error| panic!("{error}: {case}"));
                            assert!(
                                matches!(parsed.follows(&typed), Err(FollowsError::Broken { .. })),
                                "{plan}: {case}"
                            );
                            shown += 1;
                        }
                    }
                    Err(error) => {
                        assert!(!is_whole, "{error}: {case}");
                        println!("out of reach: {case}");
                        out_of_reach += 1;
                    }
                }
            }
        }
        println!(
            "{proved} proved, {refuted} refuted, {shown} with a whole plan, {out_of_reach} out of reach"
        );
        assert!(proved > 100 && refuted > 100 && shown > refuted * 9 / 10 && out_of_reach < 10);
    });
}
