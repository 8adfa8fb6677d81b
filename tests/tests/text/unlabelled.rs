//! An unnamed operand's label may be left out where its body has only one reading.

use meronomic::PlanErrorKind::{AmbiguousLabel, NotAMember, UnknownLabel, WrongForm};
use meronomic::{PlanText, Sequential, Space, plan, primitives, space};

use super::{place, refused};

primitives! { A, B, C, D, GRÖSSE; }

#[test]
fn the_only_unnamed_group_needs_no_label() {
    const CI: Sequential = space!([A, {B, C * (1..=4)}, CHECKS {B, D}?]);
    let plan = plan!(CI, [A, {C * 2, B}, CHECKS]);
    assert_eq!(plan.to_string(), "[A, {B, C * 2}, CHECKS {B, D}]");
    assert_eq!(plan.computon().to_string(), "[A, par_2, CHECKS]");
    for text in ["[a, {b, c * 2}, checks]", "[A, par_2 {B, C * 2}, CHECKS {B, D}]"] {
        assert_eq!(CI.parse(text), Ok(plan.clone()));
    }
    let list: PlanText = serde_json::from_str(r#"["a", "{b, c * 2}", "checks"]"#).unwrap();
    assert_eq!(list.check(&CI), Ok(plan));
    refused(CI, "[A {B, C}]", WrongForm, "put a `,` after it");
}

#[test]
fn labels_and_counts_tell_several_apart() {
    const STAGES: Sequential =
        space!([{A, B}, {A, B, C}, {A * 2, B}, {[A, B] * 2, [C, D]}, {[B, C], [D, A]}]);
    let plan = plan!(STAGES, [{A, B}, {A, B, C}, {A * 2, B}, {[A, B] * 2, [C, D]}, {[B, C], [D, A]}]);
    let text = "[{A, B}, {A, B, C}, {A * 2, B}, {[A, B] * 2, [C, D]}, {[B, C], [D, A]}]";
    assert_eq!(plan.to_string(), text);
    assert_eq!(STAGES.parse(&text.to_lowercase()), Ok(plan));
}

#[test]
fn a_body_with_two_readings_keeps_its_label() {
    const EITHER: Sequential = space!([{A, B?} | {A, C?}]);
    assert_eq!(plan!(EITHER, [par_2 { A }]).to_string(), "[par_2 {A}]");
    assert_eq!(plan!(EITHER, [par_2 { A, C }]).to_string(), "[{A, C}]");
    refused(EITHER, "[{A}]", AmbiguousLabel, "could be `par_1` or `par_2`; write the label");
}

#[test]
fn a_body_with_no_reading_is_held_against_the_likeliest() {
    const STAGES: Sequential = space!([{A, B}, {C, D, GRÖSSE?}]);
    assert_eq!(place(&refused(STAGES, "[{A, B}, {C, D * 2}]", NotAMember, "`D` has 2 instances")), (1, 14));
    refused(STAGES, "[{A, B}, {C, D, GRÖSE}]", UnknownLabel, "of `{C, …}`; did you mean `GRÖSSE`?");
    refused(STAGES, "[{A, B}, {C, D, größe}]", AmbiguousLabel, "spell the labels in them exactly");
}

#[test]
fn every_plan_parses_back_from_its_text() {
    #[track_caller]
    fn check<K>(space: Space<K>) {
        let (mut bare, mut labelled) = (0, 0);
        for plan in space.plans(..=3).unwrap().iter().take(3000) {
            let text = plan.to_string();
            assert_eq!(space.parse(&text), Ok(plan), "{text}");
            *(if text.contains('_') { &mut labelled } else { &mut bare }) += 1;
        }
        assert!(bare > 0 && labelled > 0, "{bare} {labelled}");
    }
    check(space!([({A?, B?} | {A?, C*} | {A * 2, B?, C?})+]));
    check(space!({[A+, B?]?, [A, B*]?, [{A, B?}, C]?, [{A?, C?}, C]?}));
    check(space!([{[A, B?], [C]?} | {[A, C?], [C]?} | {seq(A, B), D?}]));
    check(space!(agg([{A, B?}, C], [C, {A, C?}], { [A, B] * 2 }, [{A, D?}, C])));
}
