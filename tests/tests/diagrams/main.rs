//! `to_dot` and `to_mermaid`.

mod escaping;
mod graphs;
mod plans;
mod schedules;
mod size;
mod spaces;

use std::collections::HashMap;

use meronomic::{Parallel, Sequential, primitives, reduce};

primitives! { FETCH, LINT, TEST, PUBLISH; }

const CHECKS: Parallel = reduce!(par(LINT, TEST), p(LINT) == 1 && p(TEST) <= 4);
const RELEASE: Sequential = reduce!(
    seq(FETCH, CHECKS, PUBLISH),
    p(1) == FETCH && p.every(PUBLISH).right_after(CHECKS) && p.count(PUBLISH) == 1
);

/// The Mermaid pictures of the manual page, in order.
fn pictures_in_the_manual() -> Vec<String> {
    let page = include_str!("../../../docs/diagrams.md").replace("\r\n", "\n");
    page.split("```mermaid\n").skip(1).map(|rest| rest.split("```").next().unwrap().to_owned()).collect()
}

fn label(dot_line: &str) -> Option<&str> {
    let (_, rest) = dot_line.split_once("label=\"")?;
    Some(&rest[..rest.rfind('"')?])
}

/// The labels of the nodes and frames of a DOT text, in order.
fn captions(dot: &str) -> Vec<&str> {
    dot.lines().filter(|line| !line.contains(" -> ")).filter_map(label).collect()
}

/// The arrows of a DOT text, with each node's first line in place of its name. A junction keeps its name.
fn arrows(dot: &str) -> Vec<String> {
    let (edges, nodes): (Vec<_>, Vec<_>) = dot.lines().map(str::trim).partition(|line| line.contains(" -> "));
    let headings: HashMap<_, _> = nodes
        .iter()
        .filter_map(|line| Some((line.split(' ').next()?, label(line)?.split("\\n").next()?)))
        .filter(|(_, heading)| !heading.is_empty())
        .collect();
    let spell = |word| headings.get(word).copied().unwrap_or(word);
    edges.iter().map(|edge| edge.split(' ').map(spell).collect::<Vec<_>>().join(" ")).collect()
}
