//! Operands that a cycle of ordering rules keeps out of every member.

use meronomic::__private::proof::{Condition, Question, Rule, find_stuck_operand};
use meronomic_tests::model::Cmp::Le;
use meronomic_tests::model::Formula::{self, *};
use meronomic_tests::model::Relation::{After, AfterOwn, Before, BeforeOwn, RightAfter, RightBefore};
use meronomic_tests::model::{Model, Node};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::{ask, not, steps};

/// The operand's slot, and where the quoted rules stand among `rules`.
fn stuck(base: Model, rules: &[Formula]) -> Option<(usize, Vec<usize>)> {
    let mut quoted = vec![Rule::VACANT; 256];
    let found = find_stuck_operand(base.reduce(rules.to_vec()).shape, &mut quoted)?;
    let place = |rule: &Rule| rules.iter().rposition(|written| written.to_string() == rule.text);
    let mut places: Vec<_> = quoted[..found.len].iter().filter_map(place).collect();
    assert_eq!(found.operand, base.elements()[found.slot].operand());
    assert_eq!(rules[found.own_rule].to_string(), quoted[found.len - 1].text);
    places.dedup();
    Some((found.slot, places))
}

#[test]
fn a_cycle_is_quoted_without_the_rules_that_lead_to_it() {
    let s = steps(5);
    let every = |x: usize, relation, y: usize| Every(vec![s[x]], relation, vec![s[y]]);
    let no = |x: usize, y: usize| No(vec![s[x]], After, vec![s[y]]);
    let either = Every(vec![s[1]], After, vec![s[2], s[3]]);
    let cases = [
        (vec![every(0, After, 1), every(1, After, 2), every(2, RightAfter, 1)], Some(vec![1, 2])),
        (vec![every(1, Before, 2), every(3, After, 4), every(2, BeforeOwn, 1)], Some(vec![0, 2])),
        (vec![every(3, After, 3)], Some(vec![0])),
        (vec![every(1, After, 2), no(1, 2)], Some(vec![0, 1])),
        (vec![every(1, After, 2), every(1, Before, 2), Count(vec![s[2]], Le, 1)], Some(vec![0, 1, 2])),
        (
            vec![either.clone(), every(2, After, 1), every(4, After, 0), every(3, After, 1)],
            Some(vec![0, 1, 3]),
        ),
        (vec![either, every(2, After, 1)], None),
        (vec![every(1, After, 2), every(1, Before, 2)], None),
        (vec![every(1, After, 2), every(2, Before, 1)], None),
        (vec![no(1, 2), no(2, 1), no(3, 3), Contains(vec![s[1]])], None),
        (vec![every(1, After, 2), every(2, After, 1), not(Contains(vec![s[1]]))], None),
    ];
    for (index, (rules, expected)) in cases.into_iter().enumerate() {
        let found = stuck(Node::seq(&s), &rules);
        assert!(matches!(found, None | Some((1..=3, _))), "case {index}: {found:?} is off the cycle");
        assert_eq!(found.map(|(_, places)| places), expected, "case {index}");
    }
}

#[test]
fn only_the_reduction_that_closes_a_cycle_reports_it() {
    let s = steps(200);
    let after = |x: usize, y: usize| Every(vec![s[x]], After, vec![s[y]]);
    let chain = Node::seq(&s).reduce((1..200).map(|step| after(step, step - 1)).collect());
    assert_eq!(stuck(chain, &[after(150, 20)]), None);
    assert!(matches!(stuck(chain, &[after(20, 150)]), Some((20..=150, _))));
    assert_eq!(stuck(chain.reduce(vec![after(20, 150)]), &[after(170, 160)]), None);
}

#[test]
fn a_stuck_operand_is_in_no_member_and_none_is_missed_among_plain_orders() {
    let (s, mut found) = (steps(5), 0);
    let base = Node::seq(&s);
    let is_used = |model: Model, slot| ask(model, Question::about(model.shape).and(Condition::Uses(slot)));
    for seed in 0..2000 {
        let mut rng = StdRng::seed_from_u64(seed);
        let is_plain = seed % 2 == 0;
        let rule = |_| {
            let [x, y] = [(); 2].map(|()| {
                let len = if is_plain || rng.random_ratio(4, 5) { 1 } else { 2 };
                s.sample(&mut rng, len).copied().collect::<Vec<_>>()
            });
            match rng.random_range(0..if is_plain { 3 } else { 5 }) {
                _ if x[0].label == y[0].label => Len(Le, 99),
                0 => Every(x, After, y),
                1 => Every(x, Before, y),
                2 => No(x, After, y),
                3 => Every(x, *[RightAfter, RightBefore, AfterOwn, BeforeOwn].choose(&mut rng).unwrap(), y),
                _ => Count(x, Le, 1),
            }
        };
        let rules: Vec<_> = (0..3 + seed % 5).map(rule).collect();
        let model = base.reduce(rules.clone());
        if let Some((slot, places)) = stuck(base, &rules) {
            let cycle = base.reduce(places.iter().map(|place| rules[*place].clone()).collect());
            assert_eq!(is_used(cycle, slot), Ok(None), "seed {seed}: {model}");
            found += 1;
        } else if is_plain {
            assert!((0..5).all(|slot| is_used(model, slot) != Ok(None)), "seed {seed}: {model}");
        }
    }
    assert!(found > 300, "{found}");
}
