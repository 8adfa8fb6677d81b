//! Flows.

use meronomic::{Aggregated, Parallel, Sequential, plan, space};

use super::{CHECKS, FETCH, LINT, PUBLISH, RELEASE, TEST, arrows, captions, pictures_in_the_manual};

const SHARD: Sequential = space!(seq(FETCH, CHECKS));
const WORK: Parallel = space!(par(SHARD, PUBLISH));
const EITHER: Aggregated = space!(agg(LINT, TEST));

#[test]
fn the_manual_shows_the_real_picture() {
    let plan = plan!(RELEASE, [FETCH, CHECKS {LINT, TEST * 4}, PUBLISH]);
    assert_eq!(pictures_in_the_manual()[2..], [plan.to_mermaid()]);
}

#[test]
fn dot_text_is_fixed() {
    let expected = r#"digraph {
    graph [rankdir=LR, fontname=Helvetica, style=rounded, color=gray60, ranksep=0.4]
    node [fontname=Helvetica]
    edge [fontname=Helvetica, fontsize=11, arrowsize=0.7]
    subgraph cluster_0 { label="EITHER"
        n1 [shape=box, style=rounded, label="TEST"]
    }
    n3 [shape=box, style=rounded, label="FETCH"]
    n4 [shape=box, style=rounded, label="FETCH"]
    n1 -> n3
    n3 -> n4
}
"#;
    assert_eq!(plan!(seq(EITHER, FETCH), [EITHER(TEST), FETCH, FETCH]).to_dot(), expected);
}

#[test]
fn nested_groups_fork_and_join_and_instances_are_drawn_once() {
    let dot = plan!(WORK, {SHARD [FETCH, CHECKS {LINT, TEST * 2}] * 1_000_000, PUBLISH}).to_dot();
    assert_eq!(
        captions(&dot),
        ["", "SHARD × 1000000", "FETCH", "CHECKS", "", "LINT", "TEST × 2", "", "PUBLISH", ""]
    );
    let mut arrows = arrows(&dot);
    arrows.sort();
    assert_eq!(
        arrows.join(", "),
        "FETCH -> n4, LINT -> n7, PUBLISH -> n11, TEST × 2 -> n7, n0 -> FETCH, n0 -> PUBLISH, n4 -> LINT, \
         n4 -> TEST × 2, n7 -> n11"
    );
}

#[test]
fn a_single_step_is_one_node() {
    assert_eq!(plan!(FETCH, FETCH).to_mermaid(), "flowchart LR\n    n0(\"FETCH\")\n");
}

#[test]
fn only_a_large_body_that_reads_the_same_is_referred_to() {
    macro_rules! shards {
        ($([$($body:tt)*])*) => {
            plan!(seq(SHARD, PUBLISH), [$(SHARD [
                CHECKS {LINT, TEST}, CHECKS {LINT, TEST}, CHECKS {LINT, TEST}, CHECKS {LINT, TEST}, FETCH, $($body)*
            ]),*])
        };
    }
    let plan = shards!(
        [CHECKS {LINT, TEST}]
        [CHECKS {LINT, TEST}]
        [FETCH, CHECKS {LINT, TEST * 2}]
        [FETCH, CHECKS {LINT, TEST * 3}]
        [FETCH, CHECKS {LINT, TEST * 4}]
        [FETCH, CHECKS {LINT, TEST * 3}]
        [FETCH, CHECKS {LINT, TEST * 2}]
        [FETCH, CHECKS {LINT, TEST * 3}]
    );
    let dot = plan.to_dot();
    let shards: Vec<_> = captions(&dot).into_iter().filter(|caption| caption.starts_with("SHARD")).collect();
    assert_eq!(
        shards.join("; "),
        "SHARD; SHARD; SHARD (2); SHARD (1); SHARD; SHARD, as in (1); SHARD, as in (2); SHARD, as in (1)"
    );
    assert!(plan.to_mermaid().contains(r#"[["SHARD, as in (2)"]]"#));
}
