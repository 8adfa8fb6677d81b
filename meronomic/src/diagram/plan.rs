//! The flow of a plan or a schedule: arrows, forks and joins.

use std::collections::HashMap;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::dot::Dot;
use super::graph::{Caption, Direction, Edge, Figure, Graph, Item, Key};
use super::mermaid::Mermaid;
use super::schedule::Scheduled;
use crate::model::element::{Element, Tree};
use crate::model::form::Form;
use crate::model::plan::Plan;
use crate::run::layout::LayoutId;
use crate::run::waits::Waits;

/// A body of more elements is drawn only once, since bodies shared at each level multiply.
const MAX_REDRAWN: u32 = 16;

impl<A> Plan<'_, A> {
    /// Its flow in Graphviz's DOT language.
    ///
    /// Arrows give the order, a group stands between a fork and a join, and a frame surrounds each
    /// composite. Instances are drawn once, as `× n`. So is a body of over 16 elements, which later uses
    /// refer to by number. Time and size are at most linear in the plan's text, and the text is the same
    /// in every build.
    ///
    /// ```
    /// use meronomic::{plan, primitives};
    ///
    /// primitives! { LINT, TEST; }
    /// let dot = plan!(par(LINT, TEST), {LINT, TEST * 1000}).to_dot();
    /// assert!(dot.contains("TEST × 1000"));
    /// ```
    #[must_use]
    pub fn to_dot(&self) -> String {
        Dot(&draw(self.tree(), None)).to_string()
    }

    /// The picture of [`to_dot`](Self::to_dot) as a Mermaid flowchart, which GitHub renders in Markdown.
    ///
    /// ```
    /// use meronomic::{plan, primitives};
    ///
    /// primitives! { BUILD, SHIP; }
    /// let chart = plan!(seq(BUILD, SHIP), [BUILD, SHIP]).to_mermaid();
    /// assert!(chart.contains(r#"n0("BUILD")"#) && chart.contains("n0 --> n1"));
    /// ```
    #[must_use]
    pub fn to_mermaid(&self) -> String {
        Mermaid(&draw(self.tree(), None)).to_string()
    }
}

pub(super) fn draw<'s>(plan: Tree<'_, 's>, scheduled: Option<Scheduled<'_, 's>>) -> Graph {
    let mut flow = Flow {
        graph: Graph::new(Direction::Right),
        spellings: Spellings::default(),
        drawn: HashMap::new(),
        numbered: 0,
    };
    match scheduled.and_then(Scheduled::waits) {
        Some(waits) => _ = flow.arrows(plan, waits, scheduled),
        None => _ = flow.body(plan, scheduled),
    }
    flow.graph
}

/// Where arrows enter and leave a part of the picture.
#[derive(Clone, Copy)]
struct Ends {
    entry: Key,
    exit: Key,
}

/// The frame of a large body, and its number once something refers to it.
struct Drawn {
    frame: Key,
    number: Option<usize>,
}

struct Flow {
    graph: Graph,
    spellings: Spellings,
    drawn: HashMap<(Spelling, Option<LayoutId>), Drawn>,
    numbered: usize,
}

impl Flow {
    fn body<'s>(&mut self, body: Tree<'_, 's>, scheduled: Option<Scheduled<'_, 's>>) -> Ends {
        if let Some(waits) = scheduled.and_then(Scheduled::waits) {
            let ends = self.arrows(body, waits, scheduled);
            let elements = || waits.nodes().zip(&ends).take(body.elements.len());
            let first = elements().filter(|(node, _)| waits.predecessors(*node).is_empty());
            let last = elements().filter(|(node, _)| waits.successors(*node).is_empty());
            return Ends {
                entry: self.gather(first.map(|(_, ends)| ends.entry).collect(), Edge::plain),
                exit: self
                    .gather(last.map(|(_, ends)| ends.exit).collect(), |join, exit| Edge::plain(exit, join)),
            };
        }
        let indices = 0..body.elements.len();
        if body.form == Form::Parallel {
            let fork = self.node(Figure::Junction, Caption::default()).exit;
            let branches: Vec<_> = indices.map(|index| self.element(body, index, scheduled)).collect();
            let join = self.node(Figure::Junction, Caption::default()).entry;
            for Ends { entry, exit } in branches {
                self.graph.edges.extend([Edge::plain(fork, entry), Edge::plain(exit, join)]);
            }
            return Ends { entry: fork, exit: join };
        }
        let mut ends = self.element(body, 0, scheduled);
        for index in indices.skip(1) {
            let next = self.element(body, index, scheduled);
            self.graph.edges.push(Edge::plain(ends.exit, next.entry));
            ends.exit = next.exit;
        }
        ends
    }

    /// Draws a sequence by its waits, and gives the ends of each node.
    fn arrows<'s>(
        &mut self,
        body: Tree<'_, 's>,
        waits: &Waits,
        scheduled: Option<Scheduled<'_, 's>>,
    ) -> Vec<Ends> {
        let mut ends = std::vec![Ends { entry: 0, exit: 0 }; waits.nodes().len()];
        for &node in waits.order() {
            let own = if waits.is_junction(node) {
                self.node(Figure::Junction, Caption::default())
            } else {
                self.element(body, node.index(), scheduled)
            };
            let earlier = waits.predecessors(node).iter().rev();
            self.graph
                .edges
                .extend(earlier.map(|earlier| Edge::plain(ends[earlier.index()].exit, own.entry)));
            ends[node.index()] = own;
        }
        ends
    }

    /// The only one of `keys`, or a junction that has an edge with each.
    fn gather(&mut self, keys: Vec<Key>, edge: fn(Key, Key) -> Edge) -> Key {
        if let [only] = keys[..] {
            return only;
        }
        let junction = self.node(Figure::Junction, Caption::default()).entry;
        self.graph.edges.extend(keys.into_iter().map(|key| edge(junction, key)));
        junction
    }

    fn element<'s>(
        &mut self,
        within: Tree<'_, 's>,
        index: usize,
        scheduled: Option<Scheduled<'_, 's>>,
    ) -> Ends {
        let element = &within.elements[index];
        let mut caption = Caption::new(&title(element));
        caption.append(scheduled.map_or("", |scheduled| scheduled.remark(element.operand)));
        let Some(body) = within.below(element) else {
            return self.node(Figure::Step, caption);
        };
        let scheduled = scheduled.and_then(|scheduled| scheduled.below(index));
        if let Some(number) = self.earlier_drawing(within, element, scheduled.map(|it| it.layout)) {
            caption.append(&format!(", as in ({number})"));
            return self.node(Figure::Repeat, caption);
        }
        self.graph.add(Item::Open(caption));
        let ends = self.body(body, scheduled);
        self.graph.add(Item::Close);
        ends
    }

    /// The number of the frame that shows this large body. Without one, the next item must be that frame.
    fn earlier_drawing<'s>(
        &mut self,
        within: Tree<'_, 's>,
        element: &Element<'s>,
        layout: Option<LayoutId>,
    ) -> Option<usize> {
        if element.body.size <= MAX_REDRAWN {
            return None;
        }
        let (spelling, next) = (self.spellings.below(within, element)?, self.graph.items.len());
        let drawn = self.drawn.entry((spelling, layout)).or_insert(Drawn { frame: next, number: None });
        if let (None, Some(Item::Open(title))) = (drawn.number, self.graph.items.get_mut(drawn.frame)) {
            self.numbered += 1;
            drawn.number = Some(self.numbered);
            title.append(&format!(" ({})", self.numbered));
        }
        drawn.number
    }

    fn node(&mut self, figure: Figure, caption: Caption) -> Ends {
        let key = self.graph.add(Item::Node(figure, caption));
        Ends { entry: key, exit: key }
    }
}

fn title(element: &Element<'_>) -> String {
    match element.count {
        1 => element.operand.to_string(),
        count => format!("{} × {count}", element.operand),
    }
}

/// Equal for bodies that read the same, whether or not the plan stores them once.
type Spelling = usize;

/// A body's form, and each element's title and body.
type Content = (Form, Vec<(String, Option<Spelling>)>);

#[derive(Default)]
struct Spellings {
    by_storage: HashMap<(Form, u32, u32), Spelling>,
    by_content: HashMap<Content, Spelling>,
}

impl Spellings {
    fn below<'s>(&mut self, within: Tree<'_, 's>, element: &Element<'s>) -> Option<Spelling> {
        let body = within.below(element)?;
        let storage = (body.form, element.body.start, element.body.len);
        if let Some(known) = self.by_storage.get(&storage) {
            return Some(*known);
        }
        let content = body.elements.iter().map(|inner| (title(inner), self.below(body, inner))).collect();
        let fresh = self.by_content.len();
        let spelling = *self.by_content.entry((body.form, content)).or_insert(fresh);
        self.by_storage.insert(storage, spelling);
        Some(spelling)
    }
}
