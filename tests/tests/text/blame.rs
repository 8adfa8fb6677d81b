//! A broken rule points at the element that breaks it, and names the step.

use meronomic::PlanErrorKind::NotAMember;
use meronomic::{Sequential, Space, primitives, reduce, space};

primitives! { A, B, C, D; }
const ANY: Sequential = space!(seq(A, B, C, D));

/// `marked` has a `^` before the place that the error must point at. `words` is its first line.
#[track_caller]
fn blames<K>(space: Space<K>, marked: &str, words: &str) {
    let error = space.parse(&marked.replace('^', "")).unwrap_err();
    let expected = format!("line 1, column {}: {words}", marked.find('^').unwrap() + 1);
    assert_eq!((error.kind(), error.to_string().lines().next()), (NotAMember, Some(&expected[..])));
}

#[test]
fn an_order_blames_the_step_that_lacks_its_partner() {
    blames(reduce!(ANY, p.every(B).after(A)), "[C, ^B, A, B]", "`B` needs `A` before it");
    blames(reduce!(ANY, p.every(B).after(any(A, D))), "[C, ^B]", "`B` needs `A` or `D` before it");
    blames(reduce!(ANY, p.every(B).right_after(A)), "[A, B, ^B]", "`B` needs `A` right before it");
    blames(reduce!(ANY, p.every(A).before(B)), "[A, B, ^A, C]", "`A` needs `B` after it");
    blames(reduce!(ANY, p.every(A).right_before(B)), "[A, B, ^A, C, B]", "`A` needs `B` right after it");
    blames(reduce!(ANY, p.no(A).after(any(B, C))), "[A, C, D, ^A]", "`A` cannot come after `C`");
    blames(reduce!(ANY, p.no(A).right_after(A)), "[A, B, A, ^A]", "`A` cannot come right after `A`");
}

#[test]
fn a_count_names_the_missing_or_repeated_step() {
    blames(reduce!(ANY, p.count(A) == 1), "[A, B, ^A, A]", "`A` is repeated once too often");
    blames(reduce!(ANY, p.count(A) == 1), "[B, C^]", "`A` is missing");
    blames(reduce!(ANY, p.count(A) >= 3), "[A, C^]", "`A` is missing: there must be at least 3, not 1");
    blames(reduce!(ANY, !p.contains(D)), "[A, ^D]", "`D` is not allowed");
    blames(reduce!(ANY, p.len() <= 2), "[A, B, ^C, D]", "`C` is one too many");
    blames(reduce!(ANY, p.len() >= 3), "[A, B^]", "the length is 2, but must be at least 3");
    blames(reduce!(ANY, p.is_injective()), "[A, B, ^A]", "`A` is repeated");
    blames(reduce!(ANY, p.is_surjective()), "[B, B^]", "`A`, `C` and `D` are missing");
}

#[test]
fn a_position_says_what_belongs_there() {
    blames(reduce!(ANY, p(2) == C), "[A, ^B, C]", "`B` cannot be element 2; expected `C`");
    blames(reduce!(ANY, p.last() == C), "[C, ^B]", "`B` cannot come last; end with `C`");
    blames(reduce!(ANY, p.last() != B), "[C, ^B]", "`B` cannot come last");
    blames(reduce!(ANY, p(1) == p(3)), "[A, B, ^C]", "`C` cannot come here");
}

#[test]
fn a_pattern_says_what_could_have_come() {
    const MAIL: Sequential = space!([A, (B | C)+, {A, B?}?, D?]);
    blames(MAIL, "[A, ^D]", "`D` cannot be element 2; expected `B` or `C`");
    blames(MAIL, "[A, B, ^A]", "`A` cannot be element 3; expected `B`, `C`, `{A, …}`, `D` or the end");
    blames(MAIL, "[A, B, {A}, D, ^D]", "`D` cannot be element 5; expected the end");
    blames(MAIL, "[A^]", "the sequence ends too soon, after element 1; expected `B` or `C`");
    blames(MAIL, "[A, B, {B^}]", "`A` is missing");
}

#[test]
fn a_group_is_blamed_where_it_is_written() {
    blames(space!({A, B * (1..=4), C?}), "{C, ^B * 5, A}", "`B` has 5 instances, which is too many");
    blames(space!({A, B * (2..=4)}), "{B, A^}", "`B` is missing: there must be at least 2, not 1");
}

#[test]
fn a_graph_names_the_task() {
    const TASKS: Sequential = space!(graph(A -> (B, C) -> D));
    blames(TASKS, "[A, B, ^D, C]", "`D` needs `C` before it");
    blames(TASKS, "[A, B, ^B, C, D]", "`B` is repeated once too often");
    blames(TASKS, "[A, B, C^]", "`D` is missing");
}

#[test]
fn a_policy_is_read_on_its_own_steps() {
    const POLICY: Sequential = space!([A, B]);
    blames(reduce!(ANY, p.follows(POLICY)), "[C, A, C, ^A]", "`A` cannot be element 4; expected `B`");
}

#[test]
fn a_formula_is_blamed_where_its_last_hope_ends() {
    blames(reduce!(ANY, !p.contains(A) || p.contains(B)), "[A, C^]", "`B` is missing");
    blames(reduce!(ANY, !(p.contains(A) && p.contains(B))), "[B, C, ^A]", "`A` is not allowed");
    blames(space!(agg([A, B, C, D], [A, C, B, D])), "[A, C, ^D]", "`D` cannot be element 3; expected `B`");
    blames(space!(agg([A, B, C], [A, C, B])), "[A, ^A]", "`A` cannot come here");
    const STRICT: Sequential = reduce!(ANY, p(1) == A);
    blames(reduce!(ANY, STRICT.contains(p)), "[^B]", "`B` cannot be element 1; expected `A`");
    blames(reduce!(ANY, p.count(A) != 2), "^[A, A]", "this plan breaks the rule");
}

#[test]
fn the_rule_that_breaks_first_is_shown_first() {
    let error = reduce!(ANY, p.contains(D) && p.every(B).after(A)).parse("[C, B]").unwrap_err();
    assert_eq!(error.broken_rules(), ["p.contains(D)", "p.every(B).after(A)"]);
    assert!(error.to_string().contains("rules\n    p.every(B).after(A)\n    p.contains(D)\n"), "{error}");
}

#[test]
fn every_generated_outsider_is_refused_in_whole_words() {
    let mut placed = 0;
    for seed in 0..150 {
        let model = meronomic_tests::random::Generator::flat(seed).space();
        let space = model.space;
        for word in (1..=3).flat_map(|len| model.candidates(len)).filter(|word| !model.has(word)).take(40) {
            let error = space.parse(&word.computon().to_string()).unwrap_err();
            let (message, is_placed) = (error.to_string(), error.kind() == NotAMember && error.column() > 1);
            let first = message.lines().next().unwrap();
            assert!(!first.ends_with(' ') && !first.contains("  "), "seed {seed}: {message}");
            placed += usize::from(is_placed);
        }
    }
    assert!(placed > 500, "{placed}");
}
