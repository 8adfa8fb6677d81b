//! Spaces with one long member, whose body `plan!` fills in.

use meronomic::__private::Element;
use meronomic::__private::proof::{Budget, Sole, sole_member};
use meronomic::{Plan, Sequential, plan, primitives, reduce, space};
use meronomic_tests::model::Cmp::{Eq, Le};
use meronomic_tests::model::Formula::*;
use meronomic_tests::model::Relation::{After, RightAfter};
use meronomic_tests::model::{Model, Node};

use super::{not, once, steps, word};

/// The length of the only member, or 0 if there are several.
#[track_caller]
fn sole_len(model: Model) -> usize {
    let mut elements = [Element::VACANT; 1024];
    match sole_member(model.shape, &mut { Budget::COMPILE_TIME }, &mut elements) {
        Sole::One { form, len } => {
            assert!(model.space.contains(&word(model, form, &elements[..len]).computon()));
            len
        }
        Sole::Several => 0,
        Sole::Nothing => panic!("it has a member"),
        Sole::Unknown => panic!("undecided: {model}"),
    }
}

#[test]
fn a_body_of_the_greatest_length_is_filled_in_at_compile_time() {
    primitives! { A, B; }
    const COUNTED: Sequential = reduce!(seq(A, B), p.len() == 1024 && !p.contains(B));
    const PATTERN: Sequential = space!([[A, B] * 100]);
    const PLANS: [Plan; 2] = [plan!(seq(COUNTED, B), [COUNTED]), plan!(seq(PATTERN, B), [PATTERN])];
    assert_eq!(PLANS.map(|plan| plan.steps().count()), [1024, 200]);
}

#[test]
fn one_long_member_is_told_from_several() {
    let s = steps(2);
    let (base, [a, b]) = (Node::seq(&s), [0, 1].map(|index| vec![s[index]]));
    let alternating =
        |len| vec![Len(Eq, len), No(a.clone(), RightAfter, a.clone()), No(b.clone(), RightAfter, b.clone())];
    // The last rule of each leaves one member.
    let cases = [
        vec![Len(Eq, 1024), not(Contains(b.clone()))],
        vec![Len(Eq, 1024), Count(a.clone(), Eq, 1024)],
        vec![Len(Eq, 1024), once(s[1]), At(500, b.clone())],
        vec![Count(a.clone(), Eq, 512), Count(b.clone(), Eq, 512), No(b.clone(), After, a.clone())],
        vec![Len(Eq, 1024), Count(b.clone(), Eq, 24), No(a.clone(), After, b.clone())],
    ];
    for (index, rules) in cases.into_iter().enumerate() {
        let fewer = base.reduce(rules[..rules.len() - 1].to_vec());
        assert_eq!((sole_len(base.reduce(rules)), sole_len(fewer)), (1024, 0), "case {index}");
    }
    assert_eq!(sole_len(base.reduce(alternating(1024)).reduce(vec![At(1, b.clone())])), 1024);
    assert_eq!(sole_len(base.reduce(alternating(300))), 0);
    let pins =
        |len: usize| (1..=len).map(|place| At(place, vec![s[place.count_ones() as usize % 2]])).collect();
    assert_eq!(sole_len(base.reduce(pins(300)).reduce(vec![Len(Le, 300)])), 300);
    assert_eq!(sole_len(base.reduce(pins(30)).reduce(vec![Len(Le, 31)])), 0);
}

#[test]
fn a_chain_of_tasks_has_one_order() {
    let s = steps(200);
    let arrows: Vec<_> = s.windows(2).map(|pair| Every(vec![pair[0]], After, vec![pair[1]])).collect();
    let tasks = Node::seq(&s).reduce(s.iter().map(|task| once(task)).collect());
    assert_eq!(sole_len(tasks.reduce(arrows)), 200);
}
