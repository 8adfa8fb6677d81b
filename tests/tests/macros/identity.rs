//! Which operands are the same, and what they are labelled.

use meronomic::{Operand, Sequential, Space, computon, plan, primitives, reduce, space};

primitives! { A, B, C; }

mod left {
    meronomic::primitives! { pub STEP: u8 = 1; }
}

mod right {
    meronomic::primitives! { pub STEP: u8 = 2; }
}

const SEQ: Sequential = space!(seq(A, B));

fn same(one: impl Into<Operand>, other: impl Into<Operand>) -> bool {
    one.into() == other.into()
}

fn labels<K, T>(space: Space<K, T>) -> Vec<String> {
    space.operands().map(|operand| operand.to_string()).collect()
}

#[test]
fn composites_that_are_built_alike_are_the_same() {
    assert!(same(SEQ, space!(seq(B, A, B))));
    assert!(same(space!(agg(A, agg(B, empty(), C))), space!(agg(agg(C, A), B))));
    assert!(same(space!(agg(SEQ)), SEQ));
    let at_once = reduce!(SEQ, p(1) == A && (p.len() < 4 && p.contains(B)));
    assert!(same(at_once, reduce!(reduce!(seq(B, A), p.contains(B)), p.len() < 4 && p(1) == A)));
}

#[test]
fn composites_that_are_built_otherwise_differ() {
    assert!(!same(SEQ, space!(par(A, B))));
    assert!(!same(space!(seq(SEQ, C)), space!(seq(A, seq(B, C)))));
    assert!(!same(SEQ, reduce!(SEQ, p.len() >= 1)));
    assert!(!same(reduce!(SEQ, p.every(A).after(B)), reduce!(SEQ, p.every(B).after(A))));
    assert!(!same(reduce!(SEQ, p(1) == A && p(2) == B), reduce!(SEQ, p(1) == B && p(2) == A)));
    assert!(!same(reduce!(SEQ, p(1) == A && p(2) == B), reduce!(SEQ, p(1) == A || p(2) == B)));
}

#[test]
fn each_declaration_is_its_own_primitive() {
    macro_rules! declared_twice {
        () => {
            [(); 2].map(|()| {
                primitives! { STEP; }
                STEP
            })
        };
        (apart) => {
            [declared_twice!()[0], declared_twice!()[0]]
        };
    }
    let ([one, again], [first, second]) = (declared_twice!(), declared_twice!(apart));
    assert!(same(one, again) && !same(first, second) && !same(left::STEP, right::STEP));
}

#[test]
fn a_macro_that_repeats_the_users_own_tokens_declares_each_anew() {
    macro_rules! twice {
        ($($block:tt)*) => { [{ $($block)* }, { $($block)* }] };
    }
    let [one, other] = twice!(primitives! { STEP; } STEP);
    assert!(!same(one, other));
    let [one, other] = twice!(space!(distinct(SEQ)));
    assert!(!same(one, other));
}

#[test]
fn distinct_keeps_the_members_and_not_the_identity() {
    const JOB: Sequential = space!([A, B]);
    const LINUX: Sequential = space!(distinct(JOB));
    const WINDOWS: Sequential = space!(distinct(JOB));
    meronomic::assert_space!(LINUX.is_equivalent(JOB));
    assert!(same(LINUX, LINUX) && !same(LINUX, WINDOWS) && !same(LINUX, JOB));
    assert!(!same(reduce!(LINUX, p.len() < 3), reduce!(WINDOWS, p.len() < 3)));

    let matrix = space!({ LINUX, WINDOWS, distinct(JOB), distinct(JOB) });
    assert_eq!(labels(matrix), ["LINUX", "WINDOWS", "distinct_3", "distinct_4"]);
    let plans: Vec<_> = matrix.plans(..).unwrap().iter().collect();
    assert_eq!(plans.iter().map(|plan| plan.steps().count()).collect::<Vec<_>>(), [8]);

    const AGAIN: meronomic::Primitive<u8> = space!(distinct(left::STEP));
    let plan = plan!([left::STEP, AGAIN], [STEP, AGAIN]);
    assert_eq!(plan.steps().map(|step| *step.action()).collect::<Vec<_>>(), [1, 1]);
}

#[test]
fn a_label_is_the_first_name_that_an_operand_is_written_under() {
    const ALIAS: meronomic::Primitive = A;
    #[expect(deprecated, reason = "two names collapse")]
    let space = space!(seq(ALIAS, self::B, A));
    assert_eq!(labels(space), ["ALIAS", "B"]);
    assert!(space.contains(&computon!([A])));
}

#[test]
fn unnamed_operands_are_labelled_by_operator_and_position() {
    #[expect(non_upper_case_globals)]
    const par_2: Sequential = SEQ;
    let space = space!(seq(A, par(A, B), reduce!(SEQ, p.len() == 1), par_2));
    assert_eq!(labels(space), ["A", "par_2_", "reduce_3", "par_2"]);
    assert_eq!(plan!(seq(A, par(A, B)), [par_2 {B * 2}]).to_string(), "[par_2 {B * 2}]");
}

#[test]
fn clashing_names_get_their_path_or_a_number() {
    const BOTH: Sequential<u8> = space!(seq(left::STEP, right::STEP));
    assert_eq!(labels(BOTH), ["left::STEP", "right::STEP"]);
    let actions: Vec<_> = plan!(BOTH, [right::STEP, left::STEP]).steps().map(|step| *step.action()).collect();
    assert_eq!(actions, [2, 1]);

    primitives! { OTHER: u8 = 3; }
    const UNION: meronomic::Aggregated<u8> = space!(agg(seq(left::STEP, OTHER), par(right::STEP, OTHER)));
    assert_eq!(labels(UNION), ["STEP", "OTHER", "STEP@2"]);
    assert_eq!(plan!(UNION, {STEP@2}).steps().map(|step| *step.action()).collect::<Vec<_>>(), [2]);
}
