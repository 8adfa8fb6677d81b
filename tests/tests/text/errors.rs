//! Each refusal has the place, the cause and the fix.

use meronomic::PlanErrorKind::{NotAMember, RepeatedOperand, Syntax, UnknownLabel, WrongForm};
use meronomic::{Aggregated, PlanError, Sequential, reduce, space};

use super::spaces::*;
use super::{place, refused};

#[test]
fn an_illegal_plan_quotes_every_broken_rule() {
    let error = CI.parse("# release\n  [PUBLISH, FETCH]").unwrap_err();
    assert_eq!((error.kind(), place(&error)), (NotAMember, (2, 4)));
    assert_eq!(error.broken_rules(), ["p(1) == FETCH", "p.every(PUBLISH).after(CHECKS)"]);
    let expected = [
        "line 2, column 4: `PUBLISH` cannot be element 1; expected `FETCH`",
        "this plan breaks the rules",
        "    p(1) == FETCH",
        "    p.every(PUBLISH).after(CHECKS)",
        "  |   [PUBLISH, FETCH]",
        "  |    ^",
    ];
    assert_eq!(error.to_string(), expected.join("\n"));
}

#[test]
fn a_nested_body_is_held_to_its_own_rules() {
    let error = refused(CI, "[FETCH,\r\n CHECKS {SHARD [SUM]}]", NotAMember, "this body of `SHARD` breaks");
    assert_eq!((place(&error), error.broken_rules()), ((2, 17), &["p(1) == READ"][..]));
}

#[test]
fn inherited_rules_come_first() {
    const SHORT: Sequential = reduce!(SHARD, p.len() <= 2);
    assert_eq!(SHORT.parse("[SUM, SUM, SUM]").unwrap_err().broken_rules(), ["p(1) == READ", "p.len() <= 2"]);
}

#[test]
fn a_union_quotes_the_rules_of_the_parts_that_could_fit() {
    const EITHER: Aggregated = space!(agg(SHARD, seq(DISK, CLOUD)));
    assert_eq!(EITHER.parse("[SUM]").unwrap_err().broken_rules(), ["p(1) == READ"]);
    assert!(refused(EITHER, "[READ, DISK]", NotAMember, "fits no part").broken_rules().is_empty());
    refused(EITHER, "READ", UnknownLabel, "write a member of a part");
    refused(space!(empty()) as Aggregated, "[READ]", UnknownLabel, "it has none");
}

#[test]
fn a_typo_gets_the_nearest_label() {
    for (typo, nearest) in
        [("FECTH", "FETCH"), ("publsh", "PUBLISH"), ("check", "CHECKS"), ("STORE:", "STORE")]
    {
        let error = refused(CI, &format!("[FETCH, {typo}]"), UnknownLabel, &format!("mean `{nearest}`?"));
        assert_eq!((error.suggestion(), place(&error)), (Some(nearest), (1, 9)));
    }
}

#[test]
fn a_stranger_gets_the_choices() {
    let error = refused(CI, "[DEPLOY]", UnknownLabel, "choose from `FETCH`, `CHECKS`, `STORE`, `PUBLISH`");
    assert_eq!(error.suggestion(), None);
    refused(CI, "[FETCH, lint]", UnknownLabel, "it belongs in the body of `CHECKS`");
    refused(
        CI,
        "[FETCH, STORE (READ)]",
        UnknownLabel,
        "not a primitive member of `STORE`; choose from `DISK`",
    );
    refused(FETCH, "LINT", UnknownLabel, "write `FETCH`");
}

#[test]
fn malformed_text_is_refused_where_it_goes_wrong() {
    let cases = [
        ("", 1, "there is no plan"),
        (" # nothing", 1, "there is no plan"),
        ("[]", 1, "cannot be empty"),
        ("[FETCH, CHECKS {}]", 16, "cannot be empty"),
        ("[FETCH", 1, "never closed; add a `]`"),
        ("[FETCH, # first, PUBLISH]", 1, "comment hides the rest of its line"),
        ("[FETCH, CHECKS {LINT]", 21, "expected `}` to close `{`, not `]`"),
        ("[FETCH]]", 8, "closes nothing"),
        ("[FETCH] [FETCH]", 9, "already ended"),
        ("[FETCH], PUBLISH", 10, "already ended"),
        ("[FETCH];", 8, "`;` has no meaning here"),
        ("FETCH, PUBLISH", 1, "need brackets"),
        ("[FETCH,, PUBLISH]", 8, "remove this comma"),
        ("[FETCH PUBLISH]", 7, "missing between `FETCH` and `PUBLISH`"),
        ("[FETCH, STORE (DISK) PUBLISH]", 21, "a `,` is missing"),
        ("[FETCH; PUBLISH]", 7, "expected `,` or `]`, not `;`"),
        ("[FETCH，PUBLISH]", 7, "`，` (U+FF0C)"),
        ("['FETCH']", 2, "without quotes"),
        ("// note\n[FETCH]", 1, "a comment starts with `#`"),
        ("\u{1b}[32m[FETCH]", 1, "colour code"),
        ("[FETCH, {LINT}]", 9, "a body follows the label of its operand, as in `CHECKS {…}`"),
        ("[FETCH * 2]", 8, "repeat the element"),
        ("[FETCH, STORE (DISK, CLOUD)]", 22, "chooses one step"),
    ];
    for (text, column, words) in cases {
        assert_eq!(place(&refused(CI, text, Syntax, words)), (1, column), "{text}");
    }
}

#[test]
fn a_count_is_never_guessed_at() {
    let cases = [
        ("{LINT *}", 8, "expected a count"),
        ("{LINT * 0}", 9, "0 instances"),
        ("{LINT * -1}", 9, "not `-1`"),
        ("{LINT * 1.5}", 9, "not `1.5`"),
        ("{LINT * 1e3}", 9, "not `1e3`"),
        ("{LINT * ２}", 9, "plain digits"),
        ("{LINT * 1,000}", 11, "no commas or spaces"),
        ("{LINT * 1 000}", 11, "no commas or spaces"),
        ("{2 * LINT}", 2, "a count follows its label"),
        ("{LINT * 2 * 2}", 11, "not `*`"),
        ("{SHARD * 2 [READ]}", 12, "a body goes before the count"),
    ];
    for (text, column, words) in cases {
        assert_eq!(place(&refused(CHECKS, text, Syntax, words)), (1, column), "{text}");
    }
    for text in ["{UNIT_TEST x 4}", "{unit test x4}", "{UNIT_TEST 4}", "{UNIT_TEST: 4}"] {
        refused(CHECKS, text, UnknownLabel, "for instances, write `UNIT_TEST * 4`");
    }
}

#[test]
fn brackets_must_fit_the_space() {
    refused(CI, "{FETCH}", WrongForm, "this space is sequential");
    refused(CI, "FETCH", WrongForm, "square brackets");
    refused(CI, "[FETCH, CHECKS [LINT]]", WrongForm, "`CHECKS` is parallel");
    refused(CI, "[FETCH [LINT]]", WrongForm, "`FETCH` is a primitive");
    refused(FETCH, "[FETCH]", WrongForm, "its bare name");
}

#[test]
fn an_operand_stands_once_in_a_group() {
    assert_eq!(
        place(&refused(CHECKS, "{UNIT_TEST, unit-test}", RepeatedOperand, "`UNIT_TEST * 2`")),
        (1, 13)
    );
}

#[test]
fn syntax_is_judged_before_rules() {
    refused(CI, "[FETCH, CHECKS {SHARD [SUM], READ]}]", Syntax, "expected `}`");
}

#[test]
fn columns_count_characters_and_the_caret_stays_aligned() {
    let error = WORLD.parse("[検査,\tNOPE]").unwrap_err();
    assert_eq!(place(&error), (1, 6));
    assert!(error.to_string().ends_with("\n  | …, NOPE]\n  |    ^"), "{error}");
}

#[test]
fn messages_are_short_and_hold_no_control_characters() {
    let long = format!("[{}{}]", "FETCH, ".repeat(500), "X".repeat(5000));
    for text in ["[\u{1b}[2J]", "[NOPE] # \u{7}\u{9b}", "[FE\u{202e}TCH]", "[\0]", &long] {
        let message = CI.parse(text).unwrap_err().to_string();
        assert!(message.len() < 400, "{message}");
        assert!(!message.contains(|c: char| c == '\u{202e}' || (c.is_control() && c != '\n')), "{message:?}");
    }
}

#[test]
fn the_error_crosses_threads_in_a_box() {
    let boxed: Box<dyn std::error::Error + Send + Sync> = CI.parse("[]").unwrap_err().into();
    assert_eq!(boxed.downcast_ref::<PlanError>().map(PlanError::kind), Some(Syntax));
}

#[test]
fn a_single_step_of_a_union_in_the_wrong_brackets_is_told_its_own() {
    const EITHER: Aggregated = space!(agg(DISK, CLOUD));
    for text in ["[disk]", "{DISK}"] {
        refused(EITHER, text, WrongForm, "choose it with parentheses, as in `(DISK)`");
    }
}

#[test]
fn a_loose_spelling_does_not_choose_between_numbered_namesakes() {
    mod other {
        meronomic::primitives! { pub DISK; }
    }
    const BOTH: Aggregated = space!(agg(seq(DISK, CLOUD), seq(other::DISK, CLOUD)));
    refused(BOTH, "[disk]", meronomic::PlanErrorKind::AmbiguousLabel, "`DISK`, `DISK@2`");
    assert_eq!(BOTH.parse("[DISK]").unwrap().computon(), meronomic::computon!([DISK]));
    assert_eq!(BOTH.parse("[disk@2]").unwrap().computon(), meronomic::computon!([other::DISK]));
}
