//! Plans as people type them.

use meronomic::PlanErrorKind::{AmbiguousLabel, Syntax, UnknownLabel};
use meronomic::{Aggregated, Sequential, plan, primitives, space};

use super::spaces::*;
use super::{place, refused};

/// Replaces `clean` with each of `typed` in a plan, which must stay the same.
#[track_caller]
fn assert_forgiven(clean: &str, typed: &[&str]) {
    assert!(NIGHTLY_TEXT.contains(clean));
    for typed in typed {
        assert_eq!(CI.parse(&NIGHTLY_TEXT.replace(clean, typed)), Ok(NIGHTLY), "{typed:?}");
    }
}

#[test]
fn any_letter_case() {
    assert_forgiven("UNIT_TEST", &["unit_test", "Unit_Test", "uNIT_tEST"]);
    assert_eq!(CLASHING.parse("[WEST::sync, PAR 3 {sum}]"), Ok(plan!(CLASHING, [west::SYNC, par_3 { SUM }])));
}

#[test]
fn a_dash_or_a_space_for_an_underscore() {
    assert_forgiven("_", &["-", " ", "   ", "\t", "\u{a0}", "\u{2011}", "–", " - "]);
}

#[test]
fn extra_and_unusual_spaces() {
    assert_forgiven(" ", &["", "    ", "\t", "\u{a0}", "\u{202f}", "\u{3000}", "\u{200b}"]);
    assert_forgiven(",", &[" , ", "\u{a0},"]);
}

#[test]
fn line_breaks_of_every_kind() {
    assert_forgiven(" ", &["\n", "\r\n", "\r", "\n\n  ", "\u{85}", "\u{2028}"]);
}

#[test]
fn trailing_commas() {
    assert_forgiven("}", &[",}"]);
    assert_forgiven(")", &[",)"]);
    assert_forgiven("]", &[",]", ",\n]", "],"]);
}

#[test]
fn a_comment_runs_to_any_end_of_line() {
    assert_forgiven(" ", &[" # note\n", "#], PUBLISH [\r\n", "# old\r", "# a\n# b\u{2028}", "#\n"]);
    assert_forgiven("[", &["# heading\n["]);
    assert_forgiven("]", &["] # no line break follows", "# PUBLISH\n]"]);
}

#[test]
fn a_byte_order_mark_takes_no_column() {
    assert_forgiven("[", &["\u{feff}[", "\u{feff}# heading\n\u{feff}["]);
    assert_eq!(place(&CI.parse("\u{feff}[NOPE]").unwrap_err()), (1, 2));
}

#[test]
fn a_times_sign() {
    assert_forgiven(" * ", &[" × ", "×"]);
}

#[test]
fn labels_beyond_ascii() {
    let all = plan!(WORLD, [GRÖSSE, ΟΔΟΣ, 検査, परीक्षण]);
    for text in
        ["[GRÖSSE, ΟΔΟΣ, 検査, परीक्षण]", "[größe, οδος, 検査, परीक्षण]", "[GRO\u{308}ẞE, οδοσ, 検査, परीक्षण]"]
    {
        assert_eq!(WORLD.parse(text).as_ref(), Ok(&all));
    }
    assert_eq!(refused(WORLD, "[GROSSE]", UnknownLabel, "did you mean").suggestion(), Some("GRÖSSE"));
}

#[test]
#[allow(non_upper_case_globals)]
fn an_exact_label_wins_and_a_doubtful_one_is_refused() {
    primitives! { Été, ÉTÉ; }
    const TWINS: Sequential = space!(seq(Été, ÉTÉ));
    assert_eq!(TWINS.parse("[ÉTÉ, Été, E\u{301}te\u{301}]"), Ok(plan!(TWINS, [ÉTÉ, Été, Été])));
    refused(
        TWINS,
        "[été]",
        AmbiguousLabel,
        "differ only in letter case or spacing; write one of `Été`, `ÉTÉ` exactly",
    );

    // `Été` stands only alone, and must not be taken for the `ÉTÉ` that stands in brackets.
    const APART: Aggregated = space!(agg(Été, seq(ÉTÉ, READ)));
    refused(APART, "[Été]", UnknownLabel, "did you mean `ÉTÉ`?");
    assert_eq!(APART.parse("[été]"), Ok(plan!(APART, [ÉTÉ])));
}

#[test]
fn a_name_that_two_paths_end_in_is_refused() {
    refused(CLASHING, "[sync]", AmbiguousLabel, "write one of `east::SYNC`, `west::SYNC` exactly");
}

#[test]
fn a_space_that_could_be_a_missing_comma_is_refused() {
    primitives! { BUILD, DOCS, BUILD_DOCS, BUILD_DOCS_SITE; }
    const SITE: Sequential = space!(seq(BUILD, DOCS, BUILD_DOCS, BUILD_DOCS_SITE));
    refused(
        SITE,
        "[build docs]",
        AmbiguousLabel,
        "could be `BUILD_DOCS`, or `BUILD` and `DOCS` with a comma",
    );
    assert_eq!(SITE.parse("[build-docs, build docs site]"), Ok(plan!(SITE, [BUILD_DOCS, BUILD_DOCS_SITE])));
}

#[test]
fn a_label_never_spans_lines() {
    assert_eq!(place(&refused(CHECKS, "{UNIT\nTEST}", Syntax, "a `,` is missing")), (1, 6));
}
