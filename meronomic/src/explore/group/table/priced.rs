//! The least cost of finishing from each cell, and the walk that offers it to a [`Chooser`].
//!
//! An edge stands for a range of counts, so its best count for each cell is a sliding-window minimum.

use std::collections::VecDeque;
use std::vec;
use std::vec::Vec;

use super::Groups;
use crate::explore::chooser::Chooser;
use crate::explore::cost::{Cost, Measure};
use crate::explore::group::diagram::Edge;
use crate::explore::ids::StateId;
use crate::explore::states::Map;
use crate::model::element::Element;

/// How many sorted options are kept between walks.
const MOST_OPTIONS: usize = 1 << 22;

/// A count that an edge stands for, and the least cost of finishing with it.
type PricedCount = (Cost, Edge, u32);

pub(crate) struct GroupPrices {
    /// By operand.
    costs: Vec<Cost>,
    measure: Measure,
    /// By cell.
    least: Vec<Cost>,
    /// By node and instances left: each edge and count, cheapest first. There may be a million.
    options: Map<(StateId, u32), Vec<PricedCount>>,
    options_kept: usize,
}

impl<'s> Groups<'s> {
    /// `costs` are by operand.
    pub(crate) fn prices(&self, costs: &[Cost], measure: Measure) -> GroupPrices {
        let least = vec![Cost::IMPOSSIBLE; self.sums.len()];
        let mut prices =
            GroupPrices { costs: costs.to_vec(), measure, least, options: Map::default(), options_kept: 0 };
        // The instances that an edge may leave for later, each cheaper than those after it.
        let mut rests = VecDeque::new();
        for (node, window) in StateId::all(self.windows.len()).zip(&self.windows).rev() {
            if let (Some(end), []) = (window.cell(0), self.diagram.edges(node)) {
                prices.least[end] = Cost::FREE;
            }
            for edge in self.diagram.edges(node) {
                rests.clear();
                for (remaining, cell) in self.cells_served(node, edge) {
                    let cost = |rest: u32| self.price(&prices, node, edge, remaining - rest, rest);
                    let newest = remaining - edge.low;
                    while rests.back().is_some_and(|rest| cost(*rest) >= cost(newest)) {
                        rests.pop_back();
                    }
                    rests.push_back(newest);
                    if remaining - rests[0] > edge.high {
                        rests.pop_front();
                    }
                    prices.least[cell] = prices.least[cell].min(cost(rests[0]));
                }
            }
        }
        prices
    }

    /// The least cost of a member of this length. There is one.
    pub(crate) fn least(&self, prices: &GroupPrices, length: u32) -> Cost {
        prices.least[self.windows[0].cell(length).expect("the length has members")]
    }

    /// The least cost of taking `count` instances along `edge`, and `rest` more after it.
    fn price(&self, prices: &GroupPrices, node: StateId, edge: &Edge, count: u32, rest: u32) -> Cost {
        let cell = self.windows[edge.target].cell(rest);
        let each = prices.costs[usize::from(self.diagram.nodes[node].operand)];
        prices.measure.beside(each, count, cell.map_or(Cost::IMPOSSIBLE, |cell| prices.least[cell]))
    }

    /// The member of this length that `chooser` picks.
    pub(crate) fn walk_by_cost(
        &self,
        prices: &mut GroupPrices,
        length: u32,
        chooser: &mut Chooser<'_>,
    ) -> Vec<Element<'s>> {
        self.walk(length, |node, remaining| {
            if !prices.options.contains_key(&(node, remaining)) {
                let options = self.sorted_options(prices, node, remaining);
                if prices.options_kept > MOST_OPTIONS {
                    prices.options.clear();
                    prices.options_kept = 0;
                }
                prices.options_kept += options.len();
                prices.options.insert((node, remaining), options);
            }
            let (_, edge, count) = chooser.pick(&prices.options[&(node, remaining)], |(cost, ..)| cost);
            (edge, count)
        })
    }

    /// Among equal costs, the most instances come first.
    fn sorted_options(&self, prices: &GroupPrices, node: StateId, remaining: u32) -> Vec<PricedCount> {
        let mut options = Vec::new();
        for edge in self.diagram.edges(node).iter().rev() {
            let counts = (edge.low..=edge.high.min(remaining)).rev();
            let priced =
                counts.map(|count| (self.price(prices, node, edge, count, remaining - count), *edge, count));
            options.extend(priced.filter(|(cost, ..)| *cost != Cost::IMPOSSIBLE));
        }
        options.sort_by_key(|(cost, ..)| *cost);
        options
    }
}
