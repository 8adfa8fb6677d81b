//! `#[cfg]` on operands. `GONE` is declared nowhere.

use meronomic::{Aggregated, Operand, Sequential, assert_space, computon, plan, primitives, reduce, space};

use super::graphs::plans;

primitives! { A, B, C, D; }

fn same(one: impl Into<Operand>, other: impl Into<Operand>) -> bool {
    one.into() == other.into()
}

#[test]
fn an_operand_that_is_left_out_is_as_if_not_written() {
    assert!(same(
        space!(seq(
            A,
            #[cfg(not(test))]
            GONE,
            #[cfg(test)]
            B
        )),
        space!(seq(A, B))
    ));
    assert!(same(
        space!(par(
            #[cfg(test)]
            #[cfg(any())]
            GONE,
            A,
            B
        )),
        space!(par(A, B))
    ));
    assert!(same(
        space!(agg(
            A,
            #[cfg(any())]
            seq(GONE, A)
        )),
        A
    ));
    const NONE: Aggregated = space!(agg(
        #[cfg(any())]
        GONE
    ));
    assert!(NONE.is_empty().unwrap());
    let plan = plan!(
        seq(
            #[cfg(any())]
            GONE,
            A,
            par(B, C)
        ),
        [par_2 { B }]
    );
    assert_eq!(plan.to_string(), "[par_2 {B}]");
}

#[test]
fn one_operand_may_remain() {
    assert_eq!(
        plans(reduce!(
            seq(
                A,
                #[cfg(any())]
                GONE
            ),
            p.len() <= 2
        )),
        ["[A]", "[A, A]"]
    );
}

#[test]
fn any_takes_conditions_and_may_be_left_with_nothing() {
    const SOME: Sequential = reduce!(
        seq(A, B),
        p.len() == 1
            && p(1)
                == any(
                    #[cfg(test)]
                    B,
                    #[cfg(any())]
                    GONE
                )
    );
    assert_eq!(plans(SOME), ["[B]"]);
    assert!(format!("{SOME:?}").ends_with("`p(1) == any(#[cfg(test)] B, #[cfg(any())] GONE)`"));
    assert_eq!(
        plans(reduce!(
            seq(A, B),
            p.len() == 1
                && !p.contains(any(
                    #[cfg(any())]
                    GONE
                ))
        )),
        ["[A]", "[B]"]
    );
    assert_eq!(
        plans(reduce!(
            seq(A, B),
            p.len() == 1
                && p.every(A).after(any(
                    #[cfg(any())]
                    GONE
                ))
        )),
        ["[B]"]
    );
}

#[test]
fn a_pattern_drops_the_item_with_its_repeat() {
    assert_eq!(plans(space!([A, #[cfg(any())] GONE+, #[cfg(test)] B?])), ["[A]", "[A, B]"]);
    assert_eq!(
        plans(space!([A, #[cfg(any())] GONE | B, (#[cfg(any())] GONE)+, [#[cfg(any())] GONE]])),
        ["[A, B]"]
    );
    assert_eq!(
        plans(space!([
            any(
                A,
                #[cfg(any())]
                GONE
            ),
            !any(
                #[cfg(any())]
                GONE
            )
        ])),
        ["[A, A]"]
    );
    assert_eq!(plans(space!([#[cfg(any())] X { GONE }, X { A, #[cfg(any())] GONE * 2 }])), ["[X {A}]"]);
}

#[test]
fn a_graph_keeps_the_order_through_what_is_left_out() {
    assert_eq!(plans(space!(graph(B -> #[cfg(any())] GONE -> #[cfg(any())] ALSO -> A))), ["[B, A]"]);
    assert_eq!(plans(space!(graph(#[cfg(any())] (GONE, ALSO) -> A, B -> #[cfg(any())] GONE))), ["[B, A]"]);
    assert_eq!(plans(space!(graph(A -> (#[cfg(test)] B, #[cfg(any())] GONE) -> C))), ["[A, B, C]"]);
}

#[test]
fn conditions_work_in_every_macro_and_as_fragments() {
    assert_space!(
        seq(
            A,
            B,
            #[cfg(any())]
            GONE
        )
        .is_equivalent(seq(A, B))
    );
    assert_eq!(
        computon!([par(
            A,
            B,
            #[cfg(any())]
            GONE
        )])
        .len(),
        1
    );
    macro_rules! with {
        ($(#[$attribute:meta])* $step:path, $condition:meta, $operand:expr, $len:expr) => {
            reduce!(seq(C, $(#[$attribute])* $step, #[cfg($condition)] D, $operand), p.len() == $len * 2 - 3)
        };
    }
    assert_eq!(
        plans(with!(
            #[cfg(any())]
            GONE,
            test,
            #[cfg(any())]
            GONE,
            1 + 1
        )),
        ["[C]", "[D]"]
    );
}
