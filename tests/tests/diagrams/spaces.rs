//! Operator trees.

use meronomic::{Aggregated, Primitive, Sequential, primitives, reduce, space};

use super::{CHECKS, FETCH, LINT, PUBLISH, RELEASE, TEST, arrows, captions, pictures_in_the_manual};

#[test]
fn the_manual_shows_the_real_picture() {
    assert_eq!(pictures_in_the_manual()[0], RELEASE.to_mermaid());
}

#[test]
fn dot_text_is_fixed() {
    let expected = r#"digraph {
    graph [ordering=out, fontname=Helvetica, style=rounded, color=gray60, ranksep=0.4]
    node [fontname=Helvetica]
    edge [fontname=Helvetica, fontsize=11, arrowsize=0.7]
    n0 [shape=note, margin="0.2,0.1", label="reduce\np(LINT) == 1\np(TEST) <= 4"]
    n1 [shape=hexagon, margin=0.04, label="par"]
    n2 [shape=box, style=rounded, label="LINT"]
    n3 [shape=box, style=rounded, label="TEST"]
    n0 -> n1
    n1 -> n2
    n1 -> n3
}
"#;
    assert_eq!(CHECKS.to_dot(), expected);
}

#[test]
fn the_text_does_not_depend_on_where_a_space_is_declared() {
    let here = space!(seq(PUBLISH, par(TEST, LINT), FETCH));
    let elsewhere = {
        primitives! { FETCH, LINT, TEST, PUBLISH; }
        space!(seq(PUBLISH, par(TEST, LINT), FETCH))
    };
    assert_eq!((here.to_dot(), here.to_mermaid()), (elsewhere.to_dot(), elsewhere.to_mermaid()));
}

#[test]
fn a_shared_operand_is_drawn_once_and_another_label_goes_on_its_arrow() {
    const VERIFY: Primitive = TEST;
    const RETRY: Sequential = space!(seq(FETCH, VERIFY));
    let shared = space!(par(RETRY, TEST, FETCH));
    assert_eq!(captions(&shared.to_dot()), ["par", "RETRY = seq", "TEST", "FETCH"]);
    assert_eq!(
        arrows(&shared.to_dot())[3..],
        ["RETRY = seq -> FETCH", r#"RETRY = seq -> TEST [label="as VERIFY"]"#]
    );
    assert!(shared.to_mermaid().contains(r#"n1 -->|"as VERIFY"| n2"#));
}

#[test]
fn same_named_primitives_stay_apart() {
    mod other {
        meronomic::primitives! { pub FETCH; }
    }
    const INNER: Sequential = space!(seq(other::FETCH, LINT));
    assert_eq!(
        captions(&space!(seq(FETCH, INNER)).to_dot()),
        ["seq", "FETCH", "INNER = seq", "FETCH", "LINT"]
    );
}

#[test]
fn a_union_shows_its_parts() {
    const EITHER: Aggregated = space!(agg(FETCH, par(LINT, TEST)));
    assert_eq!(
        arrows(&EITHER.to_dot()),
        ["agg -> FETCH", "agg -> par_2 = par", "par_2 = par -> LINT", "par_2 = par -> TEST"]
    );
}

#[test]
fn the_smallest_spaces_are_one_node() {
    const NOTHING: Aggregated = space!(empty());
    assert_eq!(captions(&NOTHING.to_dot()), ["empty"]);
    assert_eq!(captions(&FETCH.to_dot()), ["FETCH"]);
    assert_eq!(space!(agg(FETCH, empty())).to_dot(), FETCH.to_dot());
}

#[test]
fn a_dashed_arrow_leads_to_a_space_that_a_rule_tests() {
    const ANY: Sequential = space!(seq(FETCH, LINT));
    const SHORT: Sequential = reduce!(ANY, p.len() <= 2);
    let long = reduce!(ANY, p(1) == FETCH && !SHORT.contains(p));
    assert_eq!(
        arrows(&long.to_dot())[..2],
        ["reduce -> seq", r#"reduce -> reduce [label="rule 2"] [style=dashed]"#]
    );
    assert_eq!(captions(&long.to_dot()).len(), 5, "both reductions share their base");
    assert!(long.to_mermaid().contains(r#"n0 -.->|"rule 2"| n2"#));
}

#[test]
fn a_long_rule_continues_on_a_marked_line() {
    let space = reduce!(
        seq(FETCH, LINT, PUBLISH),
        p.every(PUBLISH).right_after(LINT) || p.every(PUBLISH).right_after(FETCH) || p.len() == 1
    );
    assert_eq!(
        captions(&space.to_dot())[0],
        r"reduce\np.every(PUBLISH).right_after(LINT) || p.every(PUBLISH).right_after(FETCH)\n↳ || p.len() == 1"
    );
}
