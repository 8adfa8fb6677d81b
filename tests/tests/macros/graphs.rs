//! `graph(…)`.

use meronomic::{Operand, Parallel, Sequential, assert_space, computon, plan, primitives, reduce, space};

primitives! { A, B, C, D, E; }

/// Every plan, in rank order.
pub(crate) fn plans(space: Sequential) -> Vec<String> {
    space.plans(..=6).unwrap().iter().map(|plan| plan.to_string()).collect()
}

const DIAMOND: Sequential = space!(graph(A -> (B, C) -> D));

#[test]
fn the_members_are_the_orders_that_respect_every_arrow() {
    assert_eq!(plans(DIAMOND), ["[A, B, C, D]", "[A, C, B, D]"]);
    assert_eq!(plans(space!(graph(B -> A, C))), ["[B, A, C]", "[B, C, A]", "[C, B, A]"]);
    assert_eq!(plans(space!(graph(A))), ["[A]"]);
    assert_eq!(plans(space!(graph(C -> D, B -> C, A -> B, A -> B,))), ["[A, B, C, D]"]);
    assert_eq!(plans(space!(graph((A, B) -> (C, D)))).len(), 4);
}

#[test]
fn parentheses_may_hold_chains() {
    assert_eq!(
        plans(space!(graph(A -> (B -> C, D) -> E))),
        ["[A, B, C, D, E]", "[A, B, D, C, E]", "[A, D, B, C, E]"]
    );
}

#[test]
fn a_graph_is_the_operand_that_its_rules_spell_out() {
    let written = reduce!(seq(A, B), p.every(B).after(A) && p.count(A) == 1 && p.count(B) == 1);
    assert_eq!(Operand::from(space!(graph(A -> B))), written);
    assert_eq!(
        format!("{:?}", space!(graph(B -> A))),
        "seq(B, A) where `B exactly once`, `A exactly once`, `B -> A`"
    );
}

#[test]
fn operands_are_any_spaces_and_a_graph_is_one() {
    const CHECKS: Parallel = space!({ B, C });
    const CI: Sequential =
        space!(graph(A -> CHECKS -> par(D, E), A -> par(D, E), LAST [D, E], CHECKS -> LAST));
    assert_eq!(CI.operands().map(|it| it.name()).collect::<Vec<_>>(), ["A", "CHECKS", "par_3", "LAST"]);
    assert_eq!(plan!(CI, [A, CHECKS, LAST, par_3 { D }]).steps().count(), 6);

    const TWICE: Sequential = reduce!(seq(E, graph(A -> B)), p.count(graph(A -> B)) == 2 && p.len() == 2);
    assert_eq!(plans(TWICE), ["[graph_2 [A, B], graph_2 [A, B]]"]);
    assert_eq!(plans(space!(graph(A -> B -> distinct(A)))), ["[A, B, distinct_3]"]);
}

#[test]
fn a_graph_can_be_reduced_and_asserted() {
    const ORDERED: Sequential = reduce!(DIAMOND, p(2) == C);
    assert_eq!(plans(ORDERED), ["[A, C, B, D]"]);
    assert_eq!(plans(reduce!(graph(A -> B, C), p.last() == C)), ["[A, B, C]"]);
    assert_space!(DIAMOND.is_subset(reduce!(seq(A, B, C, D), p.every(D).after(A))));
    const _: () = assert!(!DIAMOND.contains(&computon!([A, B, C])));
}

#[test]
fn a_broken_arrow_is_quoted() {
    let error = DIAMOND.parse("[A, B, D, C]").unwrap_err().to_string();
    assert!(error.contains("C -> D") && !error.contains("B -> D"), "{error}");
}

#[test]
fn chains_and_operands_come_as_fragments() {
    macro_rules! fanned {
        ($first:expr => $($rest:path),*) => { space!(graph($($first -> $rest),*, $crate::graphs::E -> $first, $crate::graphs::E)) };
    }
    assert_eq!(plans(fanned!(A => B, self::C)), ["[E, A, B, C]", "[E, A, C, B]"]);
}

#[test]
fn functions_of_the_users_keep_the_names_graph_and_distinct() {
    const fn graph(nodes: usize) -> usize {
        nodes
    }
    const fn distinct(steps: usize) -> usize {
        steps
    }
    assert_eq!(plans(reduce!(seq(A, B), p.len() == graph(1) && p.count(A) == distinct(1))), ["[A]"]);
}
