//! The least cost of finishing from each cell, and the walk that offers it to a [`Chooser`].
//!
//! The walk has two rounds. The first chooses moves, priced as if each took the cheapest operand that it
//! may. The second chooses the operand of each move, priced by how much it adds to that.

use core::convert::Infallible;
use std::vec;
use std::vec::Vec;

use super::Sequences;
use crate::explore::chooser::Chooser;
use crate::explore::cost::Cost;
use crate::explore::sequence::automaton::Edge;
use crate::explore::sequence::classes::{Classes, Move, Pick};
use crate::explore::sequence::ties::Tie;
use crate::model::element::Element;

pub(crate) struct SequencePrices {
    /// By operand.
    costs: Vec<Cost>,
    /// With the cheapest operand of each class first.
    classes: Classes,
    /// By cell.
    least: Vec<Cost>,
}

impl<'s> Sequences<'s> {
    /// `costs` are by operand.
    pub(crate) fn prices(&self, costs: &[Cost]) -> SequencePrices {
        let mut classes = Classes { of: Vec::new(), members: self.classes.members.clone() };
        for members in &mut classes.members {
            members.sort_by_key(|operand| costs[usize::from(*operand)]);
        }
        let least = vec![Cost::FREE; self.counts.len()];
        let mut prices = SequencePrices { costs: costs.to_vec(), classes, least };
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
    pub(crate) fn least(&self, prices: &SequencePrices, length: u32) -> Cost {
        prices.least[self.windows[0].cell(length).expect("the length has members")]
    }

    fn priced_edges(
        &self,
        prices: &SequencePrices,
        state: u32,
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
        prices: &SequencePrices,
        length: u32,
        chooser: &mut Chooser<'_>,
    ) -> Vec<Element<'s>> {
        let (mut state, mut options) = (0, Vec::new());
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
            if let Tie::Echo { first, .. } = self.ties.at(place as u32 + 1) {
                elements.push(elements[first as usize - 1]);
                continue;
            }
            let class = usize::from(step.class);
            let members = &prices.classes.members[class];
            let cost = |operand: u16| prices.costs[usize::from(operand)];
            let operand = if step.pick == Pick::Any || members.len() == 1 {
                chooser.pick(members, |operand| cost(operand).times(step.fills.into()))
            } else {
                pools.resize_with(self.classes.len(), || None);
                let pool = pools[class].get_or_insert_with(|| Pool { fresh: members.clone(), used: vec![] });
                pool.take(&moves[place..], cost, chooser)
            };
            elements.push(self.alphabet.element(operand.into(), 1));
        }
        elements
    }
}

/// The operands of a class for which it matters whether they have occurred. Both lists are cheapest first.
struct Pool {
    fresh: Vec<u16>,
    used: Vec<u16>,
}

impl Pool {
    /// The operand for the first of `moves`.
    fn take(&mut self, moves: &[Move], cost: impl Fn(u16) -> Cost, chooser: &mut Chooser<'_>) -> u16 {
        debug_assert_eq!(moves[0].fills, 1, "tied positions keep such operands apart");
        if moves[0].pick == Pick::Used {
            return chooser.pick(&self.used, cost);
        }
        let later = moves[1..].iter().filter(|step| step.class == moves[0].class && step.fills > 0);
        // Later fresh moves take the cheapest operands that are left, so all up to `dearest` occur anyway.
        let dearest = cost(self.fresh[later.clone().filter(|step| step.pick == Pick::Fresh).count()]);
        // Until the next of those, the repeats take this operand or an earlier one.
        let repeats = later.take_while(|step| step.pick == Pick::Used).count() as u128;
        let earlier = self.used.first().map_or(Cost::IMPOSSIBLE, |operand| cost(*operand));
        let operand = chooser.pick(&self.fresh, |operand| {
            cost(operand).max(dearest).plus(cost(operand).min(earlier).times(repeats))
        });
        self.fresh.retain(|other| *other != operand);
        self.used.insert(self.used.partition_point(|other| cost(*other) <= cost(operand)), operand);
        operand
    }
}
