//! Spaces, operands, computons and steps.

use std::collections::{BTreeSet, HashSet};

use meronomic::{
    Aggregated, Class, Computon, ComputonError, Form, Instance, Limit, LimitError, Operand, Parallel, Plan,
    Primitive, Sequential, Space, Step, Steps, computon, kind, plan, primitives, space,
};

primitives! { ONE: u8 = 1; TWO: u8 = 2; }

const PAIR: Space<kind::Sequential, u8> = space!(seq(ONE, TWO));
const GROUP: Space<kind::Parallel, u8> = space!(par(ONE, TWO));
const EITHER: Space<kind::Aggregated, u8> = space!(agg(ONE, TWO));

#[test]
fn the_aliases_are_spaces() {
    let _: (Sequential<u8>, Parallel<u8>, Aggregated<u8>) = (PAIR, GROUP, EITHER);
    let one: Space<kind::Primitive, _> = ONE;
    let action: &'static u8 = Primitive::action(&one);
    assert_eq!(*action, 1);
    assert!(<Sequential<u8>>::contains(&PAIR, &computon!([ONE])) && Space::contains(&one, &computon!(ONE)));
}

#[test]
fn these_are_const_fns() {
    const fn describe(step: Step<u8>, operand: Operand, error: LimitError) -> impl Sized {
        (
            step.name(),
            step.action(),
            step.instance(),
            operand.name(),
            error.limit(),
            error.allowed(),
            error.found(),
        )
    }
    const fn locate(place: meronomic::Place) -> (&'static str, Instance) {
        (place.name(), place.instance())
    }
    const MEMBER: &Computon = &computon!([ONE]);
    const { assert!(matches!(MEMBER.form(), Form::Sequence) && PAIR.contains(MEMBER)) }
}

#[test]
fn operands() {
    fn outliving<K, A>(
        space: Space<K, A>,
    ) -> impl ExactSizeIterator<Item = Operand> + DoubleEndedIterator + Clone {
        space.operands()
    }
    let names: Vec<&'static str> = outliving(PAIR).rev().map(|operand| operand.name()).collect();
    assert_eq!(names, ["TWO", "ONE"]);

    let one: Option<Operand> = PAIR.operand(&String::from("ONE"));
    assert!(one.unwrap() == ONE && one == Some(ONE.into()) && one.unwrap() != PAIR);
    assert_eq!(PAIR.operands().collect::<Vec<_>>(), [ONE, TWO]);
    assert_eq!(PAIR.operands().chain(GROUP.operands()).collect::<HashSet<_>>().len(), 2);
    let name: fn(&Operand) -> &'static str = Operand::name;
    assert_eq!(name(&one.unwrap()), "ONE");
}

#[test]
fn computons() -> Result<(), ComputonError> {
    let group = Computon::parallel([(ONE, 1), (TWO, 1), (ONE, 1)])?;
    assert!(group == computon!({TWO, ONE * 2}));
    assert_eq!(Computon::sequence(PAIR.operands())?, Computon::sequence(vec![ONE, TWO])?);
    assert_eq!(Computon::primitive::<u8>(ONE), computon!(ONE));
    assert_eq!((group.form(), group.len(), group.elements().len()), (Form::Parallel, 3, 2));
    assert_eq!(group.elements().clone().next_back(), Some((Operand::from(TWO), 1)));
    assert_eq!(computon!([ONE]).absent(&PAIR).collect::<Vec<Operand>>(), [TWO]);
    assert_eq!(
        BTreeSet::from([Form::Parallel, Form::Sequence, Form::Primitive]).first(),
        Some(&Form::Primitive)
    );

    assert_eq!(Computon::sequence(Vec::<Operand>::new()), Err(ComputonError::Empty));
    match Computon::parallel([(ONE, 2_000_000)]) {
        Err(ComputonError::Limit(error)) => assert_eq!(error.limit(), Limit::Instances),
        other => panic!("{other:?}"),
    }
    Ok(())
}

#[test]
fn classes_and_limits() {
    use Class::*;
    use Limit::*;

    let classes = [
        (computon!(ONE).class(&EITHER), Primitive),
        (computon!([TWO, ONE]).class(&PAIR), Bijective),
        (computon!([TWO]).class(&PAIR), InjectiveNonSurjective),
        (computon!([TWO, ONE, ONE]).class(&PAIR), NonInjectiveSurjective),
        (computon!([ONE, ONE]).class(&PAIR), NonInjectiveNonSurjective),
        (computon!({ ONE }).class(&GROUP), PartialInjective),
        (computon!({ONE, TWO * 2}).class(&GROUP), TotalInjective),
        (computon!({ONE, TWO}).class(&space!(par(ONE, TWO, PAIR))), PartialNonInjective),
        (computon!({ONE, TWO}).class::<kind::Parallel, u8>(&GROUP), TotalNonInjective),
    ];
    for (found, expected) in classes {
        assert_eq!(found, Some(expected));
    }
    assert_eq!(HashSet::from([Instances, Nesting, PlanSize, TextSize, Threads, Memory, Work]).len(), 7);
}

#[test]
fn steps() {
    fn of(plan: &Plan<u8>) -> Steps<u8> {
        plan.steps()
    }
    fn shortened<'long: 'short, 'short>(steps: Steps<'long, u8>) -> Steps<'short, u8> {
        steps
    }
    let steps: Vec<Step<u8>> = shortened(of(&plan!(GROUP, {ONE, TWO * 2})).clone()).collect();
    let (name, action): (&'static str, &'static u8) = (steps[2].name(), steps[2].action());
    let Instance { index, count, .. } = steps[2].instance();
    assert_eq!((name, action, index, count), ("TWO", &2, 1_usize, 2_usize));
}
