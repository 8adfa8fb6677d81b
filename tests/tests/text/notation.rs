//! `parse`, `plan!` and `Display` share one notation.

use meronomic::{Primitive, Sequential, plan, primitives, reduce, space};

use super::spaces::*;

/// Gives the same tokens to `plan!` and to `parse`, and expects `Display` to write `$shown`.
macro_rules! assert_alike {
    ($space:ident, $shown:expr, $($plan:tt)*) => {{
        let (compiled, parsed) = (plan!($space, $($plan)*), $space.parse(stringify!($($plan)*)).unwrap());
        assert_eq!(parsed, compiled);
        assert_eq!([parsed.to_string(), compiled.to_string()], [$shown; 2]);
        assert_eq!($space.parse($shown).unwrap(), compiled);
    }};
}

#[test]
fn sequences_groups_and_nested_bodies() {
    assert_alike!(CI, NIGHTLY_TEXT, [FETCH, CHECKS {LINT, UNIT_TEST * 4}, STORE (DISK), PUBLISH]);
    assert_alike!(CHECKS, "{LINT, SHARD [READ, SUM] * 2}", {LINT * 1, SHARD [READ, SUM,] * 2,},);
    assert_alike!(CHECKS, "{UNIT_TEST * 1000}", { UNIT_TEST * 1_000 });
}

#[test]
fn a_group_is_stored_in_operand_order() {
    assert_alike!(CHECKS, "{LINT, UNIT_TEST * 2, SHARD [READ]}", {SHARD [READ], UNIT_TEST * 2, LINT});
}

#[test]
fn a_union_takes_a_member_of_any_part() {
    assert_alike!(
        CI,
        "[FETCH, STORE (CLOUD), STORE [READ, DISK], STORE {DISK * 2}]",
        [FETCH, STORE(CLOUD), STORE[READ, DISK], STORE { DISK * 2 }]
    );
    assert_alike!(STORE, "DISK", DISK);
    assert_alike!(STORE, "DISK", (DISK));
    assert_alike!(STORE, "[DISK]", [DISK]);
    assert_ne!(STORE.parse("[DISK]").unwrap(), STORE.parse("{DISK}").unwrap());
}

#[test]
fn a_primitive_space_has_its_name_as_its_plan() {
    const ALIAS: Primitive = reduce!(DISK, STORE.contains(p));
    assert_alike!(FETCH, "FETCH", FETCH);
    assert_alike!(FETCH, "FETCH", (FETCH));
    assert_alike!(ALIAS, "DISK", DISK);
}

#[test]
fn clashing_and_unnamed_operands_have_labels() {
    assert_alike!(
        CLASHING,
        "[west::SYNC, par_3 {SUM}, east::SYNC]",
        [west::SYNC, par_3 { SUM }, ::east::SYNC]
    );
    assert_alike!(NUMBERED, "{READ, SYNC@2 * 3}", {SYNC @ 2 * 3, READ});
    assert_alike!(NUMBERED, "[SYNC]", [SYNC @ 1]);
    assert_eq!(CLASHING.parse("[west :: SYNC]").unwrap(), plan!(CLASHING, [west::SYNC]));
}

#[test]
#[allow(non_upper_case_globals)]
fn a_raw_identifier_is_not_a_comment() {
    primitives! { r#loop, r; }
    const RAW: Sequential = space!(seq(r#loop, r));
    assert_alike!(RAW, "[loop, r]", [r#loop, r]);
    assert_eq!(RAW.parse("[r#loop\n]").unwrap(), plan!(RAW, [r#loop]));
    assert_eq!(RAW.parse("[r# loop\n]").unwrap(), plan!(RAW, [r]));
}

#[test]
fn parsed_steps_carry_their_actions() {
    primitives! { ONE: u8 = 1; TWO: u8 = 2; TEN: u8 = 10; }
    let plan = space!(seq(ONE, par(TWO, TEN))).parse("[par_2 {TEN, TWO * 2}, ONE]").unwrap();
    assert_eq!(plan.steps().map(|step| *step.action()).collect::<Vec<_>>(), [2, 2, 10, 1]);
}
