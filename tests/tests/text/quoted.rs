//! An arena's labels are any text, which plan text puts in double quotes where it must.

use meronomic::PlanErrorKind::{AmbiguousLabel, Syntax, UnknownLabel};
use meronomic::{Arena, Formula, OwnedPlanError, PlanText, borrowed, plan};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::spaces::*;
use super::{place, refused};

fn sequences<'s>(arena: &'s Arena, labels: &[&str]) -> borrowed::Sequential<'s> {
    arena.seq(labels.iter().map(|label| arena.primitive(label, ()))).unwrap()
}

fn names(plan: &borrowed::Plan<'_>) -> Vec<String> {
    plan.steps().map(|step| step.name().to_owned()).collect()
}

#[test]
fn quotes_stand_only_where_they_are_needed() {
    let spellings = [
        ("fetch sources", "fetch sources"),
        ("org:group-1", "org:group-1"),
        ("größe", "größe"),
        ("2nd try", r#""2nd try""#),
        ("a, b", r#""a, b""#),
        ("build (linux)", r#""build (linux)""#),
        ("a - b", r#""a - b""#),
        (" padded", r#"" padded""#),
        ("", r#""""#),
        ("job #1", r#""job #1""#),
        ("x@2", r#""x@2""#),
        ("it's \"C:\\\"", r#""it's \"C:\\\"""#),
        ("two\nlines\u{1b}\u{202e}", r#""two\nlines\u{1b}\u{202e}""#),
    ];
    let arena = Arena::new();
    let space = sequences(&arena, &spellings.map(|(label, _)| label));
    let text = format!("[{}]", spellings.map(|(_, spelled)| spelled).join(", "));
    let plan = space.parse(&text).unwrap();
    assert_eq!(names(&plan), spellings.map(|(label, _)| label));
    assert_eq!(plan.to_string(), text);
}

#[test]
fn any_labels_parse_back_and_survive_serde() {
    let pieces = [
        "a", "A", "b", "r", " ", "_", "-", ":", "::", "@", "1", "2", "#", "\"", "\\", ",", "[", "}", "*",
        "×", "\n", "\r", "\0", "\t", "é", "e\u{301}", "\u{301}", "\u{a0}", "\u{feff}", "\u{2028}",
        "\u{2013}", "'", "🚀", "u{",
    ];
    let mut rng = StdRng::seed_from_u64(1);
    for round in 0..400 {
        // Few pieces make labels that differ in little, or not at all.
        let pieces = if round % 2 == 0 { &pieces[..] } else { &pieces[..12] };
        let mut label = || (0..rng.random_range(0..=4)).map(|_| *pieces.choose(&mut rng).unwrap()).collect();
        let labels: [String; 8] = std::array::from_fn(|_| label());
        let arena = Arena::new();
        let space = sequences(&arena, &labels.each_ref().map(String::as_str));
        for plan in space.plans(1..=1).unwrap().iter() {
            let stored: PlanText = serde_json::from_str(&serde_json::to_string(&plan).unwrap()).unwrap();
            assert_eq!(stored.check(&space), Ok(plan.clone()), "{labels:?}");
            assert!(!plan.to_string().contains(char::is_control), "{labels:?}");
        }
    }
}

#[test]
fn namesakes_are_numbered_after_the_quotes() {
    let arena = Arena::new();
    let space = sequences(&arena, &["a.b", "a.b", "a.b@2"]);
    let texts: Vec<_> = space.plans(1..=1).unwrap().iter().map(|plan| plan.to_string()).collect();
    assert_eq!(texts, [r#"["a.b"]"#, r#"["a.b"@2]"#, r#"["a.b@2"]"#]);
    assert_eq!(space.parse(r#"["A.B"]"#).unwrap_err().kind(), AmbiguousLabel);
}

#[test]
fn any_label_may_be_quoted() {
    assert_eq!(
        CI.parse(r#"["FETCH", "checks" {"unit test" * 2}]"#),
        Ok(plan!(CI, [FETCH, CHECKS {UNIT_TEST * 2}]))
    );
    refused(CI, r#"["FECTH"]"#, UnknownLabel, "did you mean `FETCH`?");
}

#[test]
fn a_fault_in_quotes_is_told_its_fix() {
    let cases = [
        ("[\"FETCH]\n\"]", 2, "never closed"),
        (r#"["C:\dir"]"#, 5, "write `\\\\` for a backslash"),
        (r#"["\u{d800}"]"#, 3, "is no escape"),
        (r#"["FETCH"@]"#, 9, "a number after `@`"),
        (r#"["FETCH" "FETCH"]"#, 9, "a `,` is missing"),
        ("[lint.sh]", 6, "takes double quotes"),
    ];
    for (text, column, words) in cases {
        assert_eq!(place(&refused(CI, text, Syntax, words)), (1, column), "{text}");
    }
}

#[test]
fn an_owned_error_outlives_the_arena_and_keeps_labels_as_text() {
    fn load(text: &str) -> Result<usize, OwnedPlanError> {
        let arena = Arena::new();
        let [test, ship] = ["test\u{1b}[2J", "ship"].map(|label| arena.primitive(label, ()));
        let space =
            arena.reduce(arena.seq([test, ship]).unwrap(), [Formula::every(ship).after(test)]).unwrap();
        Ok(space.parse(text)?.steps().count())
    }
    let error = load("[ship]").unwrap_err();
    assert_eq!(error.broken_rules().len(), 1);
    assert!(error.to_string().contains(r#"`ship` needs `"test\u{1b}[2J"` before it"#), "{error}");
    assert!(!error.to_string().contains('\u{1b}'), "{error:?}");
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();
}
