//! The operands and arrows of a `graph(…)`.

use std::string::ToString;
use std::vec;
use std::vec::Vec;

use super::graph::{Caption, Edge, Figure, Graph, Item, Key};
use crate::model::formula::{Node, Reduction, Set, Term};

/// A graph that is still to be drawn. Its operands get nodes of their own, since another graph may order the
/// same ones otherwise.
pub(super) struct Tasks<'s> {
    pub reduction: &'s Reduction<'s>,
    /// Its node in the operator tree. The root has none, and no frame.
    pub heading: Option<Key>,
    /// By slot: the node that shows what a composite operand is built from.
    pub bodies: Vec<Option<Key>>,
}

impl Tasks<'_> {
    pub(super) fn draw(&self, graph: &mut Graph) {
        if self.heading.is_some() {
            graph.add(Item::Open(Caption::new("arrows")));
        }
        let first = graph.items.len();
        for (slot, body) in self.reduction.base.operands.slots.iter().zip(&self.bodies) {
            let figure = if body.is_some() { Figure::Repeat } else { Figure::Step };
            let task = graph.add(Item::Node(figure, Caption::new(&slot.label.to_string())));
            graph.edges.extend(body.map(|body| Edge { dashed: true, ..Edge::plain(task, body) }));
        }
        let mut waits = vec![false; self.bodies.len()];
        for node in self.reduction.nodes {
            if let Node::Term(Term { x: Set::One(to), y: Set::One(from), .. }) = *node {
                graph.edges.push(Edge::plain(first + usize::from(from), first + usize::from(to)));
                waits[usize::from(to)] = true;
            }
        }
        if let Some(heading) = self.heading {
            graph.add(Item::Close);
            let starts = (first..).zip(waits).filter(|(_, waits)| !waits);
            graph.edges.extend(starts.map(|(task, _)| Edge { dashed: true, ..Edge::plain(heading, task) }));
        }
    }
}
