//! The operator tree of a space.

use std::collections::HashMap;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::dot::Dot;
use super::graph::{Caption, Direction, Edge, Figure, Graph, Item, Key};
use super::mermaid::Mermaid;
use super::tasks::Tasks;
use crate::model::formula::{Node, Origin, Reduction};
use crate::model::id::Id;
use crate::model::shape::{Operator, Shape};
use crate::model::space::Space;
use crate::model::table::Slot;

/// A rule breaks at the first space past this many characters.
const LINE_WIDTH: usize = 60;

impl<K, A> Space<'_, K, A> {
    /// Its operator tree, or the arrows of a `graph(…)`, in Graphviz's DOT language.
    ///
    /// Each reduction shows its rules, and a dashed arrow leads to each space that they test with
    /// `S.contains(p)`. A shared operand is drawn once, so time and size are linear in the declarations.
    /// The text is the same in every build.
    ///
    /// ```
    /// use meronomic::{primitives, reduce};
    ///
    /// primitives! { BUILD, SHIP; }
    /// let dot = reduce!(seq(BUILD, SHIP), p.every(SHIP).after(BUILD)).to_dot();
    /// assert!(dot.starts_with("digraph") && dot.contains("p.every(SHIP).after(BUILD)"));
    /// ```
    #[must_use]
    pub fn to_dot(&self) -> String {
        Dot(&draw(self.shape)).to_string()
    }

    /// The picture of [`to_dot`](Self::to_dot) as a Mermaid flowchart, which GitHub renders in Markdown.
    ///
    /// ```
    /// use meronomic::{primitives, space};
    ///
    /// primitives! { LINT, TEST; }
    /// let page = format!("~~~mermaid\n{}~~~\n", space!(par(LINT, TEST)).to_mermaid());
    /// assert!(page.contains("flowchart TB"));
    /// ```
    #[must_use]
    pub fn to_mermaid(&self) -> String {
        Mermaid(&draw(self.shape)).to_string()
    }
}

/// Breadth first and without recursion, since a chain of reductions has no limit.
fn draw<'s>(root: &'s Shape<'s>) -> Graph {
    let mut found = Found::default();
    let mut graph = Graph::new(Direction::Down);
    match &root.reduction {
        Some(reduction) if reduction.origin == Origin::Graph => {
            graph.direction = Direction::Right;
            found.note_tasks(None, reduction);
        }
        _ => _ = found.key_of(root),
    }
    let mut from = 0;
    while let Some(&(shape, _)) = found.shapes.get(from) {
        match &shape.reduction {
            Some(reduction) if reduction.origin == Origin::Graph => found.note_tasks(Some(from), reduction),
            Some(reduction) => found.link_reduction(from, reduction, &mut graph.edges),
            None => found.link_operands(from, shape, &mut graph.edges),
        }
        from += 1;
    }
    graph.items.extend(found.shapes.iter().map(|(shape, name)| node(shape, name.as_deref())));
    found.graphs.iter().for_each(|tasks| tasks.draw(&mut graph));
    graph
}

/// The distinct spaces so far, each with the first label it was seen under. Its index is its node's key.
#[derive(Default)]
struct Found<'s> {
    shapes: Vec<(&'s Shape<'s>, Option<String>)>,
    keys: HashMap<Id, Key>,
    graphs: Vec<Tasks<'s>>,
}

impl<'s> Found<'s> {
    fn key_of(&mut self, mut shape: &'s Shape<'s>) -> Key {
        // A union with one part is that part, and has its identity.
        if let ([only], None) = (shape.parts.slots, &shape.reduction) {
            shape = only.shape;
        }
        *self.keys.entry(shape.id).or_insert_with(|| {
            self.shapes.push((shape, None));
            self.shapes.len() - 1
        })
    }

    fn link_operands(&mut self, from: Key, shape: &Shape<'s>, edges: &mut Vec<Edge>) {
        for slot in shape.arguments() {
            let (to, label) = (self.key_of(slot.shape), slot.label.to_string());
            let is_renamed = *self.shapes[to].1.get_or_insert_with(|| label.clone()) != label;
            let caption = is_renamed.then(|| Caption::new(&format!("as {label}")));
            edges.push(Edge { caption, ..Edge::plain(from, to) });
        }
    }

    fn note_tasks(&mut self, heading: Option<Key>, reduction: &'s Reduction<'s>) {
        let body = |slot: &Slot<'s>| {
            let is_step = slot.shape.is_primitive() && slot.shape.reduction.is_none();
            let key = (!is_step).then(|| self.key_of(slot.shape))?;
            self.shapes[key].1.get_or_insert_with(|| slot.label.to_string());
            Some(key)
        };
        let bodies = reduction.base.operands.slots.iter().map(body).collect();
        self.graphs.push(Tasks { reduction, heading, bodies });
    }

    fn link_reduction(&mut self, from: Key, reduction: &Reduction<'s>, edges: &mut Vec<Edge>) {
        edges.push(Edge::plain(from, self.key_of(reduction.base)));
        for (number, rule) in (1..).zip(reduction.rules) {
            for node in &reduction.nodes[rule.start..rule.end] {
                if let Node::Member(tested) = node {
                    let caption = Some(Caption::new(&format!("rule {number}")));
                    edges.push(Edge { from, to: self.key_of(tested), caption, dashed: true });
                }
            }
        }
    }
}

fn node(shape: &Shape<'_>, name: Option<&str>) -> Item {
    let heading = |word: &str| Caption::new(&name.map_or(word.into(), |name| format!("{name} = {word}")));
    match (&shape.reduction, shape.operator) {
        (Some(Reduction { origin: Origin::Graph, .. }), _) => Item::Node(Figure::Operator, heading("graph")),
        (Some(Reduction { origin: Origin::Distinct, .. }), _) => {
            Item::Node(Figure::Operator, heading("distinct"))
        }
        (Some(reduction), _) => {
            let mut caption = heading("reduce");
            reduction.rules.iter().for_each(|rule| add_wrapped(&mut caption, rule.text));
            Item::Node(Figure::Rules, caption)
        }
        (None, Operator::Primitive) => {
            Item::Node(Figure::Step, Caption::new(name.unwrap_or(shape.label.name)))
        }
        (None, Operator::Agg) if shape.parts.slots.is_empty() => {
            Item::Node(Figure::Operator, heading("empty"))
        }
        (None, operator) => Item::Node(Figure::Operator, heading(operator.name())),
    }
}

/// Marks each further line, which would otherwise read as another rule.
fn add_wrapped(caption: &mut Caption, mut rule: &str) {
    let mut mark = "";
    while let Some((at, _)) = rule.char_indices().skip(LINE_WIDTH).find(|(_, c)| *c == ' ') {
        caption.add_line(&format!("{mark}{}", &rule[..at]));
        (mark, rule) = ("↳ ", &rule[at + 1..]);
    }
    caption.add_line(&format!("{mark}{rule}"));
}
