//! Each way to write a pattern, against its members written out.

use meronomic::{Parallel, Sequential, assert_space, plan, primitives, reduce, space};

use crate::members;

primitives! { A, B, C; }

const TWO: usize = 2;

#[test]
fn commas_choices_and_repeats_bind_in_that_order() {
    assert_eq!(members(space!([A, B | C]), 9), ["[A, B]", "[A, C]"]);
    assert_eq!(members(space!([[A, B] | C]), 9), ["[C]", "[A, B]"]);
    assert_eq!(members(space!([A | B * 2]), 9), ["[A]", "[B, B]"]);
    assert_eq!(members(space!([(A | B) * 2]), 9), ["[A, A]", "[A, B]", "[B, A]", "[B, B]"]);
    assert_eq!(members(space!([A * 2 | B]), 9), ["[B]", "[A, A]"]);
    assert_eq!(members(space!([[A, B]+]), 5), ["[A, B]", "[A, B, A, B]"]);
}

#[test]
fn repeats_take_counts_and_ranges() {
    let lengths = |space: Sequential| {
        space.plans(..=5).unwrap().iter().map(|it| it.steps().count()).collect::<Vec<_>>()
    };
    assert_eq!(lengths(space!([A?])), [1]);
    assert_eq!(lengths(space!([A*])), [1, 2, 3, 4, 5]);
    assert_eq!(lengths(space!([A, A+])), [2, 3, 4, 5]);
    assert_eq!(lengths(space!([A * TWO])), [2]);
    assert_eq!(lengths(space!([A * (TWO + 1)])), [3]);
    assert_eq!(lengths(space!([A * (2..=4)])), [2, 3, 4]);
    assert_eq!(lengths(space!([A * (TWO..TWO * 2)])), [2, 3]);
    assert_eq!(lengths(space!([A * (4..)])), [4, 5]);
    assert_eq!(lengths(space!([A * (..3)])), [1, 2]);
    assert_eq!(lengths(space!([A * size_of::<u16>()])), [2]);
    assert_eq!(lengths(space!([A * 0x2, B * 0])), [2]);
}

#[test]
fn single_elements_range_over_the_operands() {
    assert_eq!(members(space!([A, _, B]), 9), ["[A, A, B]", "[A, B, B]"]);
    assert_eq!(members(space!([any(A, B), C]), 9), ["[A, C]", "[B, C]"]);
    assert_eq!(members(space!([A, B, !A]), 9), ["[A, B, B]"]);
    assert_eq!(members(space!([!any(A, B), C]), 9), ["[C, C]"]);
    assert_eq!(members(reduce!(seq(A, B, C), p.matches([!A])), 9), ["[B]", "[C]"]);
    assert_eq!(members(reduce!(seq(A, B), p.matches([_])), 9), ["[A]", "[B]"]);
}

#[test]
fn members_are_sequences_not_parses() {
    assert_eq!(members(space!([A*, A*]), 3), ["[A]", "[A, A]", "[A, A, A]"]);
    assert_eq!(members(space!([A | A, [A?]*]), 2), ["[A]", "[A, A]"]);
}

#[test]
fn operands_rank_by_first_appearance() {
    assert_eq!(members(space!([C | A | B]), 1), ["[C]", "[A]", "[B]"]);
}

#[test]
fn a_group_counts_instances() {
    assert_eq!(members(space!({ A }), 9), ["{A}"]);
    assert_eq!(members(space!({A, B?}), 9), ["{A}", "{A, B}"]);
    assert_eq!(members(space!({ A * (2..=3) }), 9), ["{A * 2}", "{A * 3}"]);
    assert_eq!(members(space!({A*, B * TWO}), 3), ["{B * 2}", "{A, B * 2}"]);
    assert_space!(space!({A+, B?}).is_equivalent(reduce!(par(A, B), p.contains(A) && p.count(B) <= 1)));
}

#[test]
fn composites_are_declared_in_place() {
    const RELEASE: Sequential = space!([A, CHECKS {B, C * (1..=2)}, A?]);
    assert_eq!(members(RELEASE, 2).len(), 2);
    assert_eq!(plan!(RELEASE, [A, CHECKS {B, C * 2}]).steps().count(), 4);
    const MATRIX: Parallel = space!({LINUX [A, B], WINDOWS [A, B]});
    assert_eq!(members(MATRIX, 9), ["{LINUX [A, B], WINDOWS [A, B]}"]);
    const AGAIN: Sequential = space!([JOB [A, B], C, JOB]);
    assert_eq!(members(AGAIN, 9), ["[JOB [A, B], C, JOB [A, B]]"]);
}

#[test]
fn a_pattern_stands_wherever_a_space_does() {
    assert_eq!(members(reduce!([A, B*], p.len() == 2), 9), ["[A, B]"]);
    assert_eq!(members(space!(agg([A, B], { C })), 9), ["{C}", "[A, B]"]);
    assert_eq!(members(reduce!(seq(A, B), [A, B+].contains(p)), 3), ["[A, B]", "[A, B, B]"]);
    assert_eq!(space!(seq(A, {B, C})).operands().map(|it| it.name()).collect::<Vec<_>>(), ["A", "par_2"]);
    assert_eq!(space!([seq(A, B), reduce!(par(A, B), p(A) == 1)]).operands().count(), 2);
}

#[test]
fn matches_is_a_term() {
    let space = reduce!(seq(A, B), !p.matches([_*, A, A, _*]) && (p.matches([A, _]) || p.len() == 1));
    assert_eq!(members(space, 9), ["[A]", "[B]", "[A, B]"]);
    assert_space!(space!([A, B*]).is_subset(reduce!(seq(A, B), p(1) == A)));
    assert_space!(space!([[A, B]*, A]).is_equivalent(space!([A, [B, A]*])));
}

#[test]
fn forwarded_fragments_stay_whole() {
    macro_rules! repeated {
        ($item:expr, $count:expr) => {
            space!([$item * $count, C])
        };
    }
    assert_eq!(members(repeated!(A | B, 1), 9), ["[A, C]", "[B, C]"]);
    assert_eq!(members(repeated!(A, 1 | 2), 9), ["[A, A, A, C]"]);
    assert_eq!(members(repeated!([A, B], 0..=1), 9), ["[C]", "[A, B, C]"]);
}

#[test]
fn a_long_count_is_compiled_again_with_more_room() {
    const LONG: Sequential = space!([A * 300, B]);
    assert_eq!(LONG.plans(..).unwrap().iter().map(|it| it.steps().count()).collect::<Vec<_>>(), [301]);
}
