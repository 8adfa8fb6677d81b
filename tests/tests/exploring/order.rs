//! The order of catalogs. Users store ranks, so no expected value here may ever change.

use std::fmt::Display;

use meronomic::{BigUint, Parallel, Sequential, plan, primitives, reduce, space};
use meronomic_tests::workloads::{ADMISSION, MIRROR, WORKERS};

primitives! { A, B, C; }

fn listed(members: impl IntoIterator<Item = impl Display>) -> String {
    members.into_iter().map(|member| member.to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn shortest_first_then_steps_sequences_and_groups() {
    let catalog = space!(agg(par(B, A), C, seq(A, B), A)).computons(..=2).unwrap();
    assert_eq!(listed(catalog), "A C [B] [A] {B} {A} [B, B] [B, A] [A, B] [A, A] {B * 2} {B, A} {A * 2}");
}

#[test]
fn sequences_follow_the_written_order_even_when_alike_operands_are_apart() {
    let catalog = reduce!(seq(C, B, A), p.is_injective() && p(1) != B).computons(2..=3).unwrap();
    assert_eq!(listed(catalog), "[C, B] [C, A] [A, C] [A, B] [C, B, A] [C, A, B] [A, C, B] [A, B, C]");
}

#[test]
fn an_operand_of_a_group_is_followed_by_those_it_is_compared_with() {
    let plain = space!(par(A, B, C)).computons(2..=2).unwrap();
    assert_eq!(listed(plain), "{A * 2} {A, B} {A, C} {B * 2} {B, C} {C * 2}");
    let compared = reduce!(par(A, B, C), p.count(C) >= p.count(A)).computons(2..=2).unwrap();
    assert_eq!(listed(compared), "{A, C} {C * 2} {B, C} {B * 2}");
}

#[test]
fn plans_go_by_computon_and_then_the_last_element_varies_fastest() {
    const ONE: Parallel = reduce!(par(A, B), p.len() == 1);
    const TWO: Sequential = reduce!(seq(ONE, C), p.len() == 2);
    let catalog = TWO.plans(..).unwrap();
    assert_eq!(
        listed(&catalog),
        "[ONE {A}, ONE {A}] [ONE {A}, ONE {B}] [ONE {B}, ONE {A}] [ONE {B}, ONE {B}] \
         [ONE {A}, C] [ONE {B}, C] [C, ONE {A}] [C, ONE {B}] [C, C]"
    );
    assert_eq!(catalog.rank(&plan!(TWO, [C, ONE { B }])), Some(7_u8.into()));
}

#[test]
fn a_plan_of_an_equal_space_has_the_rank_of_the_equal_plan() {
    const X: Sequential = reduce!(seq(A, B), p.len() == 1);
    const Y: Sequential = reduce!(seq(B, C), p.len() == 1);
    let catalog = space!(par(X, Y)).plans(..=2).unwrap();
    let rank = catalog.rank(&plan!(par(Y, X), { Y[B], X[B] })).unwrap();
    assert_eq!(catalog.nth(&rank).unwrap().to_string(), "{X [B], Y [B]}");
}

#[test]
fn a_step_is_a_member_beside_a_part_that_wraps_it_in_a_union() {
    const WRAPPED: meronomic::Aggregated = space!(agg(A, empty()));
    let union = space!(agg(seq(WRAPPED, B), A));
    assert_eq!(listed(union.plans(..=1).unwrap()), "WRAPPED [WRAPPED (A)] [B]");
}

#[test]
fn ranks_deep_in_large_catalogs_stay_put() {
    // Each pair of positions is one octal digit of the rank.
    let mirror = MIRROR.space.computons(..).unwrap().nth(&BigUint::from(0o1234_u32)).unwrap();
    assert_eq!(
        listed(mirror.elements().skip(15).take(10).map(|(step, _)| step)),
        "M1 M2 M3 M4 M5 M5 M4 M3 M2 M1"
    );

    let rank = BigUint::from(1_000_000_u32);
    assert_eq!(
        ADMISSION.space.computons(..=50).unwrap().nth(&rank).unwrap().to_string(),
        "[ACCOUNT, CERTIFICATES, PAY, ENROL, SCORE, REGISTER, EVALUATE, CERTIFICATES, REJECT, CERTIFICATES]"
    );
    assert_eq!(
        WORKERS.space.computons(..).unwrap().nth(&rank).unwrap().to_string(),
        "{W1, W2, W3 * 2, W4, W5 * 2, W6, W7 * 5, W8, W9, \
         W10, W11 * 2, W12, W13 * 3, W14 * 2, W15 * 5, W16 * 4}"
    );
}
