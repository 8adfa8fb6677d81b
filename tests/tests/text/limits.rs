//! Each limit works at its edge and refuses just past it.
//!
//! Nothing here is timed. The inputs are large enough that quadratic work would never finish.

use meronomic::{Limit, Plan, PlanError, PlanErrorKind, Sequential, primitives, reduce, space};

use super::place;
use super::spaces::*;

const MOST_TEXT: usize = 16 << 20;
const MOST_ELEMENTS: usize = 1 << 23;

primitives! { A, B; }

/// Declares each name as a space of exactly two copies of the one before: `Ln` has 2^n steps.
macro_rules! doubling {
    ($below:ident) => {};
    ($below:ident $name:ident $($rest:ident)*) => {
        const $name: Sequential = reduce!(seq($below, B), p.len() == 2 && !p.contains(B));
        doubling!($name $($rest)*);
    };
}

doubling!(A L1 L2 L3 L4 L5 L6 L7 L8 L9 L10 L11 L12 L13 L14 L15 L16);
doubling!(L16 L17 L18 L19 L20 L21 L22 L23 L24 L25 L26 L27 L28 L29 L30 L31);

/// Declares each name as any sequence of the one before and `B`.
macro_rules! nesting {
    ($below:ident) => {};
    ($below:ident $name:ident $($rest:ident)*) => {
        const $name: Sequential = space!(seq($below, B));
        nesting!($name $($rest)*);
    };
}

nesting!(A N1 N2 N3 N4 N5 N6 N7 N8 N9 N10 N11 N12 N13 N14 N15 N16);
nesting!(N16 N17 N18 N19 N20 N21 N22 N23 N24 N25 N26 N27 N28 N29 N30 N31 N32);

/// The limit that was passed, what it allows and what was found.
#[track_caller]
fn passed(outcome: Result<Plan, PlanError>) -> (Limit, u64, u64) {
    match outcome.map(drop).unwrap_err().kind() {
        PlanErrorKind::Limit(error) => (error.limit(), error.allowed(), error.found()),
        other => panic!("expected a limit, not {other:?}"),
    }
}

#[test]
fn text_of_16_mib() {
    let mut text = format!("{NIGHTLY_TEXT}#{}", "-".repeat(MOST_TEXT - NIGHTLY_TEXT.len() - 1));
    assert_eq!(CI.parse(&text), Ok(NIGHTLY));
    text.push('-');
    let expected = (Limit::TextSize, MOST_TEXT as u64, MOST_TEXT as u64 + 1);
    assert_eq!(passed(CI.parse(&text)), expected);
    assert_eq!(passed(CI.parse_bytes(text.as_bytes())), expected);
}

#[test]
fn a_million_instances() {
    assert_eq!(CHECKS.parse("{UNIT_TEST * 1000000}").unwrap().computon().len(), 1_000_000);
    assert_eq!(passed(CHECKS.parse("{UNIT_TEST * 1000001}")), (Limit::Instances, 1_000_000, 1_000_001));
    // 2^32 + 1 and 2^64 + 1, which must not wrap to 1.
    assert_eq!(passed(CHECKS.parse("{LINT * 4294967297}")).2, 4_294_967_297);
    assert_eq!(passed(CHECKS.parse("{LINT * 18446744073709551617}")).2, u64::MAX);
    let digits = "123456789012345678901234567890";
    let error = CHECKS.parse(&format!("{{LINT * {digits}}}")).unwrap_err();
    assert!(error.to_string().contains(&format!("found {digits} instances")), "{error}");
}

#[test]
fn nesting_of_32_levels() {
    let around = |innermost: &str| (1..32).fold(innermost.to_owned(), |body, n| format!("[N{n} {body}]"));
    assert_eq!(N32.parse(&around("[A]")).unwrap().to_string(), around("[A]"));
    assert_eq!(passed(N32.parse(&around("[A [A]]"))), (Limit::Nesting, 32, 33));
}

#[test]
fn endless_nesting_overflows_no_stack() {
    assert_eq!(passed(N32.parse(&"[A".repeat(1 << 20))), (Limit::Nesting, 32, 33));
    assert_eq!(passed(N32.parse(&"A(".repeat(1 << 20))), (Limit::Nesting, 32, 33));
    assert_eq!(passed(N32.parse(&"[".repeat(1 << 20))), (Limit::Nesting, 32, 33));
}

#[test]
fn a_plan_of_the_largest_size() {
    // Written out, the element `L22` is 2^23 - 1 elements.
    const TOP: Sequential = space!(seq(L22, B));
    assert_eq!(TOP.parse("[L22, B]").unwrap().computon().len(), 2);
    let past = TOP.parse("[L22, B, B]");
    assert_eq!(place(past.as_ref().map(drop).unwrap_err()), (1, 10));
    assert_eq!(passed(past), (Limit::PlanSize, MOST_ELEMENTS as u64, MOST_ELEMENTS as u64 + 1));
}

#[test]
fn operands_shared_at_32_levels_are_refused_by_size() {
    assert_eq!(passed(space!(seq(L31, B)).parse("[L31]")).0, Limit::PlanSize);
}

#[test]
fn a_plan_whose_text_could_not_be_read_back_is_not_stored() {
    primitives! { A_STEP_WITH_A_NAME_LONG_ENOUGH_TO_FILL_THE_TEXT_WITH_FEW_ELEMENTS_IN_IT; }
    doubling!(A_STEP_WITH_A_NAME_LONG_ENOUGH_TO_FILL_THE_TEXT_WITH_FEW_ELEMENTS_IN_IT W1 W2 W3 W4 W5 W6 W7 W8);
    let plan = space!(seq(W8, B)).parse(&format!("[{}]", "W8,".repeat(1024))).unwrap();
    let error = serde_json::to_string(&plan).map(drop).unwrap_err();
    assert!(error.to_string().contains("the limit is 16777216"), "{error}");
}

#[test]
fn many_elements_and_many_bodies() {
    let flat = format!("[{}]", "fetch,\n".repeat(200_000));
    assert_eq!(CI.parse(&flat).unwrap().steps().count(), 200_000);
    let nested = format!("[FETCH, {}\nNOPE]", "CHECKS {LINT},\n".repeat(100_000));
    assert_eq!(place(&CI.parse(&nested).unwrap_err()), (100_002, 1));
}

#[test]
fn one_huge_token() {
    for piece in ["X", "fetch ", "\u{301}", "a::r#", " ", "-"] {
        let text = format!("[A{}A]", piece.repeat(200_000));
        assert_eq!(CI.parse(&text).unwrap_err().kind(), PlanErrorKind::UnknownLabel, "{piece}");
    }
    let padded = format!("{{unit{}test * {}7}}", " ".repeat(200_000), "0".repeat(200_000));
    assert_eq!(CHECKS.parse(&padded).unwrap().to_string(), "{UNIT_TEST * 7}");
}
