//! Spaces that fit in very little memory only if the engine sees their structure.

use meronomic::{BigUint, Cardinality, ExploreError, Explorer};
use meronomic_tests::model::Formula::{self, *};
use meronomic_tests::model::{Cmp, Model, Node, Relation};

pub(crate) fn steps(count: usize) -> Vec<Model> {
    (0..count).map(|index| Node::primitive(format!("P{index}").leak())).collect()
}

fn tight(base: Model, rules: impl IntoIterator<Item = Formula>) -> Explorer {
    base.reduce(rules.into_iter().collect()).space.with_memory_limit(8 << 20).__without_prover()
}

pub(crate) fn factorial(number: u32) -> BigUint {
    (1..=number).product()
}

#[test]
fn orders_of_many_alike_steps() {
    let p = steps(40);
    let ordered =
        [No(vec![p[3]], Relation::After, vec![p[7]]), Every(vec![p[1]], Relation::Before, vec![p[2]])];
    let orders = tight(Node::seq(&p), [Injective, Surjective].into_iter().chain(ordered));
    assert_eq!(orders.cardinality(), Ok(Cardinality::Finite(factorial(40) / 4_u8)));

    let mut monitor = orders.monitor().unwrap();
    assert_eq!(monitor.next_steps().count(), 38);
    assert_eq!(
        monitor.push(p[7].operand()).unwrap_err().rules(),
        ["p.is_surjective()", "p.no(P3).after(P7)"]
    );
}

#[test]
fn the_cheapest_of_alike_steps_are_taken_first() {
    let choices = tight(Node::seq(&steps(40)), [Injective]).plans(3..=3).unwrap();
    let cheapest = choices.cheapest(|step| 100 - step.name()[1..].parse::<u64>().unwrap());
    assert_eq!(cheapest.unwrap().to_string(), "[P39, P38, P37]");
}

#[test]
fn palindromes_with_further_rules() {
    let p = steps(8);
    let rules = [Len(Cmp::Eq, 40), Last(vec![p[0]]), Count(vec![p[1]], Cmp::Eq, 2)];
    let mirror = tight(Node::seq(&p), (1..=20).map(|place| Same(place, 41 - place)).chain(rules));
    assert_eq!(mirror.computons(..).unwrap().count(), BigUint::from(7_u8).pow(18) * 19_u8);

    let mirror =
        tight(Node::seq(&p), (1..=20).map(|place| Same(place, 41 - place)).chain([At(40, vec![p[0]])]));
    let mut monitor = mirror.monitor().unwrap();
    assert!(monitor.next_steps().eq([p[0].operand()]));
    (0..20).try_for_each(|place| monitor.push(p[place % 8].operand())).unwrap();
    assert_eq!(monitor.push(p[0].operand()).unwrap_err().rules(), ["p(20) == p(21)"]);
    (0..20).rev().try_for_each(|place| monitor.push(p[place % 8].operand())).unwrap();
    assert!(monitor.is_complete());
}

#[test]
fn many_required_steps() {
    let p = steps(36);
    let required = || p[1..].iter().map(|step| Contains(vec![step]));
    let open = tight(Node::seq(&p), required());
    assert_eq!(open.cardinality(), Ok(Cardinality::Continuum));
    assert!(matches!(open.plans(..), Err(ExploreError::Unbounded { .. })));
    assert_eq!(open.plans(..=34).unwrap().count(), BigUint::ZERO);

    // There is room for one step that is not needed.
    let mut monitor = tight(Node::seq(&p), required().chain([Len(Cmp::Le, 36)])).monitor().unwrap();
    monitor.push(p[0].operand()).unwrap();
    assert_eq!(monitor.next_steps().count(), 35);
}

#[test]
fn a_long_chain_of_steps() {
    let p = steps(38);
    let once = p.iter().map(|step| Count(vec![step], Cmp::Eq, 1));
    // Each link forbids a late step, so a wrong order shows only when that step is due.
    let links = p.windows(2).map(|pair| No(vec![pair[0]], Relation::After, vec![pair[1]]));
    assert_eq!(tight(Node::seq(&p), once.chain(links)).cardinality(), Ok(Cardinality::Finite(1_u8.into())));
}
