//! The arrows of a `graph(…)`.

use meronomic::space;

use super::{FETCH, LINT, PUBLISH, TEST, arrows, captions, pictures_in_the_manual};

#[test]
fn the_manual_shows_the_real_picture() {
    let chart = space!(graph(FETCH -> (LINT, TEST) -> PUBLISH)).to_mermaid();
    assert_eq!(pictures_in_the_manual()[1], chart);
}

#[test]
fn each_arrow_is_drawn_once_and_a_lone_operand_has_none() {
    let dot = space!(graph(TEST -> PUBLISH, FETCH -> TEST -> PUBLISH, LINT)).to_dot();
    assert_eq!(captions(&dot), ["TEST", "PUBLISH", "FETCH", "LINT"]);
    assert_eq!(arrows(&dot), ["TEST -> PUBLISH", "FETCH -> TEST"]);
}

#[test]
fn a_composite_operand_points_to_its_tree() {
    let dot = space!(graph(FETCH -> par(LINT, TEST))).to_dot();
    let expected = [
        "par_2 = par -> LINT",
        "par_2 = par -> TEST",
        "par_2 -> par_2 = par [style=dashed]",
        "FETCH -> par_2",
    ];
    assert_eq!(arrows(&dot), expected);
}

#[test]
fn graphs_in_one_space_keep_their_own_arrows() {
    let dot = space!(agg(graph(LINT -> TEST), graph(TEST -> LINT))).to_dot();
    assert_eq!(dot.matches("subgraph").count(), 2);
    assert_eq!(captions(&dot).iter().filter(|caption| *caption == &"LINT").count(), 2);
    assert!(
        ["LINT -> TEST", "TEST -> LINT"].iter().all(|arrow| arrows(&dot).iter().any(|it| it == arrow)),
        "{dot}"
    );
}
