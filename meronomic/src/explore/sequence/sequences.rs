//! The sequences of a space, numbered by whichever method suits it.

use std::vec::Vec;

use super::orders::Orders;
use super::table::{Table, TablePrices};
use crate::explore::chooser::Chooser;
use crate::explore::cost::Cost;
use crate::explore::count::Count;
use crate::model::element::Element;

/// The sequences within some lengths. Each counts as the product of its elements' weights.
pub(crate) enum Sequences<'s> {
    Table(Table<'s>),
    Orders(Orders<'s>),
}

/// Belongs with the [`Sequences`] that it came from.
pub(crate) enum SequencePrices {
    Table(TablePrices),
    /// Every order of a graph costs this.
    Orders(Cost),
}

impl<'s> Sequences<'s> {
    /// Each length that may have members, with their count.
    pub(crate) fn totals(&self) -> impl Iterator<Item = (u32, Count)> {
        let (table, orders) = match self {
            Self::Table(table) => (Some(table.totals()), None),
            Self::Orders(orders) => (None, Some(orders.total())),
        };
        table.into_iter().flatten().chain(orders)
    }

    /// The sequence of this length that holds `rank`, and how far into its weight the rank falls.
    pub(crate) fn locate(&self, length: u32, rank: Count) -> (Vec<Element<'s>>, Count) {
        match self {
            Self::Table(table) => table.locate(length, rank),
            Self::Orders(orders) => orders.locate(&rank),
        }
    }

    /// The weight of the sequences of the same length before this one, if it is a member.
    pub(crate) fn rank(&self, elements: &[Element<'s>]) -> Option<Count> {
        match self {
            Self::Table(table) => table.rank(elements),
            Self::Orders(orders) => orders.rank(elements),
        }
    }

    /// `costs` are by operand.
    pub(crate) fn prices(&self, costs: &[Cost]) -> SequencePrices {
        match self {
            Self::Table(table) => SequencePrices::Table(table.prices(costs)),
            Self::Orders(_) => SequencePrices::Orders(costs.iter().copied().fold(Cost::FREE, Cost::plus)),
        }
    }

    /// The least cost of a member of this length. There is one.
    pub(crate) fn least(&self, prices: &SequencePrices, length: u32) -> Cost {
        match (self, prices) {
            (Self::Table(table), SequencePrices::Table(prices)) => table.least(prices, length),
            (_, SequencePrices::Orders(cost)) => *cost,
            (Self::Orders(_), SequencePrices::Table(_)) => unreachable!("orders have their own prices"),
        }
    }

    /// The member of this length that `chooser` picks.
    pub(crate) fn walk_by_cost(
        &self,
        prices: &SequencePrices,
        length: u32,
        chooser: &mut Chooser<'_>,
    ) -> Vec<Element<'s>> {
        match (self, prices) {
            (Self::Table(table), SequencePrices::Table(prices)) => {
                table.walk_by_cost(prices, length, chooser)
            }
            (Self::Orders(orders), _) => orders.walk_by_cost(chooser),
            (Self::Table(_), SequencePrices::Orders(_)) => unreachable!("a table has its own prices"),
        }
    }
}
