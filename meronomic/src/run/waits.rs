//! The waits among the elements of one sequence, as a directed acyclic graph.
//!
//! Where each of m elements comes before each of n others, a *junction* stands between them, so that the
//! graph has m + n arrows and not m × n. Every arrow leads to a later element, or to or from a junction
//! that lies between. Each method is one pass over nodes and arrows.

use std::vec;
use std::vec::Vec;

/// An element by its index, or from the number of elements up, a junction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Node(pub u32);

impl Node {
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// For each node, the other ends of its arrows.
#[derive(Clone)]
struct Adjacency {
    starts: Vec<u32>,
    ends: Vec<Node>,
}

impl Adjacency {
    /// A counting sort, which keeps the order of each node's arrows.
    fn new(nodes: usize, arrows: impl DoubleEndedIterator<Item = (Node, Node)> + Clone) -> Self {
        let mut starts = vec![0; nodes + 1];
        arrows.clone().for_each(|(from, _)| starts[from.index()] += 1);
        (1..=nodes).for_each(|node| starts[node] += starts[node - 1]);
        let mut ends = vec![Node(0); starts[nodes] as usize];
        for (from, to) in arrows.rev() {
            starts[from.index()] -= 1;
            ends[starts[from.index()] as usize] = to;
        }
        Self { starts, ends }
    }

    #[inline]
    fn of(&self, node: Node) -> &[Node] {
        &self.ends[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }
}

#[derive(Clone)]
pub(crate) struct Waits {
    elements: usize,
    /// The elements and the junctions in use, each after all that it waits for.
    order: Vec<Node>,
    successors: Adjacency,
    predecessors: Adjacency,
}

impl Waits {
    /// `order` has every node, each after all that it waits for. `arrows` follow the order of their targets.
    pub(super) fn new(elements: usize, mut order: Vec<Node>, mut arrows: Vec<(Node, Node)>) -> Self {
        let nodes = order.len();
        let successors = Adjacency::new(nodes, arrows.iter().copied());
        let is_used = |node: Node| node.index() < elements || !successors.of(node).is_empty();
        order.retain(|node| is_used(*node));
        arrows.retain(|(_, to)| is_used(*to));
        Self {
            elements,
            order,
            successors: Adjacency::new(nodes, arrows.iter().copied()),
            predecessors: Adjacency::new(nodes, arrows.iter().map(|&(from, to)| (to, from))),
        }
    }

    pub(crate) fn order(&self) -> &[Node] {
        &self.order
    }

    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator + use<> {
        (0..self.successors.starts.len() as u32 - 1).map(Node)
    }

    #[inline]
    pub(crate) fn is_junction(&self, node: Node) -> bool {
        node.index() >= self.elements
    }

    /// What waits for `node`, in order.
    #[inline]
    pub(crate) fn successors(&self, node: Node) -> &[Node] {
        self.successors.of(node)
    }

    #[inline]
    pub(crate) fn predecessors(&self, node: Node) -> &[Node] {
        self.predecessors.of(node)
    }

    /// For each node, the longest chain of steps that waits for it, given each element's own `chain`.
    pub(super) fn chains_after(&self, chain: impl Fn(usize) -> u32) -> Vec<u32> {
        let mut after = vec![0; self.nodes().len()];
        for &node in self.order.iter().rev() {
            let through = |&next: &Node| {
                after[next.index()] + if self.is_junction(next) { 0 } else { chain(next.index()) }
            };
            after[node.index()] = self.successors(node).iter().map(through).max().unwrap_or(0);
        }
        after
    }

    /// For each element, whether it can overlap with no other.
    ///
    /// That is so when no earlier element has its first successor beyond it, and no later one has its last
    /// predecessor short of it.
    pub(super) fn alone(&self) -> Vec<bool> {
        let nearest = |adjacency: &Adjacency, closer: fn(usize, usize) -> usize, none: usize| {
            let mut nearest = vec![none; self.nodes().len()];
            // Junctions have the highest numbers, and only elements next to them.
            for node in self.nodes().rev() {
                let element = |&next: &Node| {
                    if self.is_junction(next) { nearest[next.index()] } else { next.index() + 1 }
                };
                nearest[node.index()] = adjacency.of(node).iter().map(element).fold(none, closer);
            }
            nearest
        };
        let first_successor = nearest(&self.successors, usize::min, usize::MAX);
        let last_predecessor = nearest(&self.predecessors, usize::max, 0);
        let mut alone = vec![true; self.elements];
        let (mut furthest, mut earliest) = (0, usize::MAX);
        for (forward, backward) in (0..self.elements).zip((0..self.elements).rev()) {
            alone[forward] &= furthest <= forward + 1;
            alone[backward] &= earliest > backward;
            furthest = furthest.max(first_successor[forward]);
            earliest = earliest.min(last_predecessor[backward]);
        }
        alone
    }

    /// At least the most steps that can run at once, given each element's own `width`. It saturates.
    ///
    /// A greedy chain cover: threads travel along the arrows, and an element that is handed too few makes
    /// more. Elements that can overlap never hold the same thread.
    pub(super) fn width(&self, width: impl Fn(usize) -> u64, alone: &[bool]) -> u64 {
        let mut held = vec![0_u64; self.nodes().len()];
        let mut made = 0_u64;
        for &node in &self.order {
            let wanted = if self.is_junction(node) {
                self.successors(node).iter().fold(0, |sum: u64, next| sum.saturating_add(width(next.index())))
            } else {
                width(node.index())
            };
            let mut have = 0_u64;
            for &earlier in self.predecessors(node) {
                if self.successors(earlier).last() == Some(&node) {
                    have = have.saturating_add(core::mem::take(&mut held[earlier.index()]));
                }
            }
            for &earlier in self.predecessors(node) {
                let taken = held[earlier.index()].min(wanted.saturating_sub(have));
                held[earlier.index()] -= taken;
                have += taken;
            }
            if !self.is_junction(node) {
                have = if alone[node.index()] { made } else { have };
                made = made.saturating_add(wanted.saturating_sub(have));
                have = have.max(wanted);
            }
            held[node.index()] = have;
        }
        made
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Node 5 is a junction: 0 → (1, 2) → (3, 4).
    fn layers() -> Waits {
        let arrows =
            [(0, 1), (0, 2), (1, 5), (2, 5), (5, 3), (5, 4)].map(|(from, to)| (Node(from), Node(to)));
        Waits::new(5, [0, 1, 2, 5, 3, 4].map(Node).into(), arrows.into())
    }

    #[test]
    fn a_junction_adds_nothing_to_a_chain() {
        assert_eq!(layers().chains_after(|element| element as u32 + 1)[..5], [8, 5, 5, 0, 0]);
    }

    #[test]
    fn threads_pass_through_a_junction() {
        let waits = layers();
        assert_eq!(waits.alone(), [true, false, false, false, false]);
        assert_eq!(waits.width(|_| 1, &waits.alone()), 2);
        assert_eq!(waits.width(|element| element as u64, &waits.alone()), 7);
    }

    #[test]
    fn a_bypassed_element_is_not_alone() {
        let arrows = [(0, 1), (0, 2), (1, 3), (2, 3)].map(|(from, to)| (Node(from), Node(to)));
        let waits = Waits::new(4, [0, 1, 2, 3].map(Node).into(), arrows.into());
        assert_eq!(waits.alone(), [true, false, false, true]);
    }
}
