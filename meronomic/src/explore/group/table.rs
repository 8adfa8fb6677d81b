//! Counting a diagram's paths by their number of instances, by dynamic programming with prefix sums.
//!
//! An edge for the counts 1..=5 adds five neighbouring cells of its target to a cell of its source, which is the
//! difference of two running sums. So filling takes one subtraction for each edge and length, and a walk finds
//! the count within an edge by binary search. Higher counts come first: `{A * 2}`, `{A, B}`, `{B * 2}`.

mod priced;

use std::vec;
use std::vec::Vec;

pub(crate) use self::priced::GroupPrices;
use super::diagram::{Diagram, Edge};
use crate::explore::count::{Count, Leftover, ONE, ZERO};
use crate::explore::error::Result;
use crate::explore::ids::StateId;
use crate::explore::lengths::{Lengths, Window};
use crate::explore::meter::Meter;
use crate::model::element::Element;

/// The groups of a space within some lengths. Each counts as the product of its present operands' weights.
pub(crate) struct Groups<'s> {
    pub diagram: Diagram<'s>,
    lengths: Lengths,
    /// By operand.
    weights: Vec<Count>,
    windows: Vec<Window>,
    /// Running sums over each window, so that a range of counts costs as little as one.
    sums: Vec<Count>,
}

impl<'s> Groups<'s> {
    pub(crate) fn new(
        diagram: Diagram<'s>,
        lengths: Lengths,
        weights: Vec<Count>,
        meter: &mut Meter,
    ) -> Result<Self> {
        let ranges = diagram.nodes.iter().map(|node| match lengths.max.checked_sub(node.depth) {
            Some(room) => (node.nearest, node.farthest.min(room)),
            None => (1, 0),
        });
        let (windows, sums) = Window::lay_out(ranges, Count::ZERO, meter)?;
        let mut table = Self { diagram, lengths, weights, windows, sums };
        for node in StateId::all(table.windows.len()).rev() {
            for edge in table.diagram.edges(node) {
                meter.work(10)?;
                for (remaining, cell) in table.cells_served(node, edge) {
                    let (below, weight) = (table.count_after(*edge, remaining), table.weight(node, edge));
                    meter.work(below.effort(weight).saturating_mul(4))?;
                    let product = below.times(weight);
                    meter.release(table.sums[cell].heap());
                    table.sums[cell] += &product;
                    meter.hold(table.sums[cell].heap())?;
                }
            }
            let mut sum = Count::from(usize::from(table.diagram.edges(node).is_empty()));
            for (_, cell) in table.windows[node].cells() {
                sum += &table.sums[cell];
                meter.release(table.sums[cell].heap());
                meter.hold(sum.heap())?;
                table.sums[cell] = sum.clone();
            }
        }
        Ok(table)
    }

    /// The remaining lengths at `node`, with their cells, to which `edge` may contribute.
    fn cells_served(&self, node: StateId, edge: &Edge) -> impl Iterator<Item = (u32, usize)> + use<> {
        let (window, next) = (self.windows[node], self.windows[edge.target]);
        let (low, len) = match next.len {
            0 => (0, 0),
            len => (next.low + edge.low, len + edge.high - edge.low),
        };
        (low..low + len).map_while(move |remaining| Some((remaining, window.cell(remaining)?)))
    }

    /// The ways to finish from `node` with fewer than `bound` instances.
    #[inline]
    fn below(&self, node: StateId, bound: u32) -> &Count {
        let cell = bound.checked_sub(1).and_then(|most| self.windows[node].cell_up_to(most));
        cell.map_or(&ZERO, |cell| &self.sums[cell])
    }

    /// The ways to go on after some count of `edge`, when that and the rest make `remaining`.
    #[inline]
    fn count_after(&self, edge: Edge, remaining: u32) -> Count {
        self.below(edge.target, (remaining + 1).saturating_sub(edge.low))
            - self.below(edge.target, remaining.saturating_sub(edge.high))
    }

    fn weight(&self, node: StateId, edge: &Edge) -> &Count {
        if edge.low == 0 { &ONE } else { &self.weights[usize::from(self.diagram.nodes[node].operand)] }
    }

    /// Each length that may have members, with their count.
    pub(crate) fn totals(&self) -> impl Iterator<Item = (u32, Count)> {
        let lengths = self.windows[0].cells().map(|(length, _)| length);
        (lengths.filter(|length| *length >= self.lengths.min)).map(|length| {
            (length, self.count_after(Edge { low: 0, high: 0, target: StateId::START }, length))
        })
    }

    /// Follows the edge and count that `choose` gives for each node and the instances left there.
    fn walk(&self, length: u32, mut choose: impl FnMut(StateId, u32) -> (Edge, u32)) -> Vec<Element<'s>> {
        let alphabet = &self.diagram.alphabet;
        let (mut node, mut remaining, mut counts) = (StateId::START, length, vec![0; alphabet.len()]);
        while remaining > 0 {
            let (edge, count) = choose(node, remaining);
            counts[usize::from(self.diagram.nodes[node].operand)] = count;
            (node, remaining) = (edge.target, remaining - count);
        }
        let present = counts.into_iter().enumerate().filter(|(_, count)| *count > 0);
        let mut elements = Vec::with_capacity(alphabet.len().min(length as usize));
        elements.extend(present.map(|(operand, count)| alphabet.element(operand, count)));
        elements
    }

    /// The group of this length that holds `rank`, and how far into its weight the rank falls.
    pub(crate) fn locate(&self, length: u32, mut rank: Count) -> (Vec<Element<'s>>, Count) {
        let mut leftover = Leftover::new();
        let elements = self.walk(length, |node, remaining| {
            let edge = self.diagram.edges(node).iter().rev().find(|edge| {
                let all = &self.count_after(**edge, remaining) * self.weight(node, edge);
                let holds_rank = rank < all;
                if !holds_rank {
                    rank -= &all;
                }
                holds_rank
            });
            let edge = *edge.expect("the rank is below the count");
            leftover.take(&mut rank, self.weight(node, &edge));
            let higher = |count: u32| self.count_after(Edge { low: count + 1, ..edge }, remaining);
            let (mut low, mut high) = (edge.low, edge.high.min(remaining));
            while low < high {
                let middle = low.midpoint(high);
                if higher(middle) <= rank { high = middle } else { low = middle + 1 }
            }
            if low < edge.high {
                rank -= &higher(low);
            }
            (edge, low)
        });
        (elements, leftover.rank)
    }

    /// The weight of the groups of the same `length` before this one, if it is a member.
    pub(crate) fn rank(&self, elements: &[Element<'s>], length: u32) -> Option<Count> {
        let mut counts = vec![0; self.diagram.alphabet.len()];
        for element in elements {
            counts[self.diagram.alphabet.find(element.operand)?] = element.count;
        }
        let (mut node, mut remaining, mut before) = (StateId::START, length, Leftover::new());
        for _ in 0..counts.len() {
            let count = counts[usize::from(self.diagram.nodes[node].operand)];
            let (edges, mut skipped) = (self.diagram.edges(node), Count::ZERO);
            let from_here = &edges[edges.partition_point(|edge| edge.high < count)..];
            let taken = from_here.first().filter(|edge| edge.low <= count)?;
            for edge in from_here {
                let higher = Edge { low: edge.low.max(count + 1), ..*edge };
                skipped += &self.count_after(higher, remaining).times(self.weight(node, edge));
            }
            before.add(&skipped, self.weight(node, taken));
            (node, remaining) = (taken.target, remaining - count);
        }
        Some(before.rank)
    }
}
