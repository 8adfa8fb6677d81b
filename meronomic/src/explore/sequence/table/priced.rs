//! The least cost of finishing from each cell, and the walk that offers it to a [`Chooser`].
//!
//! The walk has two rounds. The first chooses moves, priced as if each took the cheapest operand that it
//! may. The second chooses the operand of each move, priced by how much it adds to that.

use core::convert::Infallible;
use std::collections::VecDeque;
use std::vec;
use std::vec::Vec;

use super::Table;
use crate::explore::chooser::Chooser;
use crate::explore::cost::Cost;
use crate::explore::ids::StateId;
use crate::explore::sequence::automaton::Edge;
use crate::explore::sequence::classes::{Classes, Move, Pick};
use crate::explore::sequence::ties::Tie;
use crate::model::element::Element;

pub(crate) struct TablePrices {
    /// By operand.
    costs: Vec<Cost>,
    /// With the cheapest operand of each class first.
    classes: Classes,
    /// By cell.
    least: Vec<Cost>,
}

impl<'s> Table<'s> {
    /// `costs` are by operand.
    pub(crate) fn prices(&self, costs: &[Cost]) -> TablePrices {
        let mut classes = Classes { of: Vec::new(), members: self.classes.members.clone() };
        for members in &mut classes.members {
            members.sort_by_key(|operand| costs[usize::from(*operand)]);
        }
        let least = vec![Cost::FREE; self.counts.len()];
        let mut prices = TablePrices { costs: costs.to_vec(), classes, least };
        let Ok(()) = self.each_cell(|state, remaining, cell| {
            if remaining > 0 {
                let least = self.priced_edges(&prices, state, remaining).map(|(cost, _)| cost).min();
                prices.least[cell] = least.unwrap_or(Cost::IMPOSSIBLE);
            }
            Ok::<_, Infallible>(())
        });
        prices
    }

    /// The least cost of a member of this length. There is one.
    pub(crate) fn least(&self, prices: &TablePrices, length: u32) -> Cost {
        prices.least[self.windows[0].cell(length).expect("the length has members")]
    }

    fn priced_edges(
        &self,
        prices: &TablePrices,
        state: StateId,
        remaining: u32,
    ) -> impl Iterator<Item = (Cost, &Edge)> {
        self.automaton.edges.of(state).iter().filter_map(move |edge| {
            let own = prices.costs[prices.classes.preferred(edge.step)].times(edge.step.fills.into());
            Some((own.plus(prices.least[self.cell_after(edge, remaining)?]), edge))
        })
    }

    /// The member of this length that `chooser` picks.
    pub(crate) fn walk_by_cost(
        &self,
        prices: &TablePrices,
        length: u32,
        chooser: &mut Chooser<'_>,
    ) -> Vec<Element<'s>> {
        let (mut state, mut options) = (StateId::START, Vec::new());
        let mut moves = Vec::with_capacity(length as usize);
        for remaining in (1..=length).rev() {
            options.clear();
            options.extend(self.priced_edges(prices, state, remaining));
            options.sort_by_key(|(cost, _)| *cost);
            let (_, edge) = chooser.pick(&options, |(cost, _)| cost);
            moves.push(edge.step);
            state = edge.target;
        }
        let mut pools: Vec<Option<Pool>> = Vec::new();
        let mut elements: Vec<Element> = Vec::with_capacity(moves.len());
        for (place, step) in moves.iter().enumerate() {
            if let Tie::Copy { first, .. } = self.ties.at(place as u32 + 1) {
                elements.push(elements[first as usize - 1]);
                continue;
            }
            let class = step.class;
            let members = &prices.classes.members[class];
            let cost = |operand: u16| prices.costs[usize::from(operand)];
            let operand = if step.pick == Pick::Any || members.len() == 1 {
                chooser.pick(members, |operand| cost(operand).times(step.fills.into()))
            } else {
                pools.resize_with(self.classes.len(), || None);
                let pool =
                    pools[class].get_or_insert_with(|| Pool::new(members.len(), self.top_tiers[class]));
                members[pool.take(&moves[place..], |place| cost(members[place]), chooser)]
            };
            elements.push(self.alphabet.element(operand.into(), 1));
        }
        elements
    }
}

/// The operands of a class by tier, as their places in order of cost. Each tier is sorted.
#[derive(Clone)]
struct Pool(Vec<VecDeque<usize>>);

impl Pool {
    fn new(size: usize, top_tier: u8) -> Self {
        let mut tiers = vec![VecDeque::new(); usize::from(top_tier) + 1];
        tiers[0].extend(0..size);
        Self(tiers)
    }

    /// Takes the operand at `index` of `tier` up by one tier, if there is one.
    fn promote(&mut self, tier: usize, index: usize) -> usize {
        let operand = self.0[tier][index];
        if let [own, higher, ..] = &mut self.0[tier..] {
            own.remove(index);
            higher.insert(higher.partition_point(|other| *other < operand), operand);
        }
        operand
    }

    /// The operand for the first of `moves`. An option's cost is found by playing out the later moves, each of
    /// which does best to take the cheapest operand that it may.
    fn take(&mut self, moves: &[Move], cost: impl Fn(usize) -> Cost, chooser: &mut Chooser<'_>) -> usize {
        debug_assert_eq!(moves[0].fills, 1, "tied positions keep such operands apart");
        let mut tiers = moves.iter().filter_map(|step| match step.pick {
            Pick::Tier(tier) if step.class == moves[0].class => Some(usize::from(tier)),
            _ => None,
        });
        let tier = tiers.next().expect("the move takes a tier");
        let total = |index: usize| {
            let mut pool = self.clone();
            let first = cost(pool.promote(tier, index));
            tiers.clone().fold(first, |total, tier| total.plus(cost(pool.promote(tier, 0))))
        };
        let options: Vec<_> = (0..self.0[tier].len()).collect();
        let index = if chooser.seeks_detours { chooser.pick(&options, total) } else { 0 };
        self.promote(tier, index)
    }
}
