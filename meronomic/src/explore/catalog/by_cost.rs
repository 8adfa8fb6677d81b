//! Plans by their cost: the prices of each level, and the walk through all of them.

use core::fmt;
use core::iter::FusedIterator;
use std::vec::Vec;

use super::numbering::Numbering;
use super::plans::Bodies;
use super::{Catalog, built};
use crate::explore::chooser::{Chooser, Frontier};
use crate::explore::cost::{Cost, Measure};
use crate::explore::group::GroupPrices;
use crate::explore::sequence::SequencePrices;
use crate::explore::states::Map;
use crate::model::element::{Body, Element};
use crate::model::form::Form;
use crate::model::limits::LimitError;
use crate::model::plan::Plan;
use crate::model::steps::{Instance, Step};

/// The first choice of a member.
#[derive(Clone, Copy)]
enum Start<'s> {
    Step(Element<'s>),
    Sequence { length: u32 },
    Group { length: u32 },
}

struct SpacePrices<'s> {
    /// Cheapest first, and then in catalog order. There is at least one.
    starts: Vec<(Cost, Start<'s>)>,
    sequences: Option<SequencePrices>,
    groups: Option<GroupPrices>,
}

/// The prices of each space that has plans, by its address.
pub(super) struct Prices<'s>(Map<usize, SpacePrices<'s>>);

impl<'s> Prices<'s> {
    pub(super) fn new<A>(
        catalog: &Catalog<'s, Plan<'s, A>>,
        measure: Measure,
        mut cost: impl FnMut(Step<'s, A>) -> u64,
    ) -> Self {
        let mut step_cost =
            |step: &Element<'s>| cost(Step::new(&catalog.context, step, Instance::ONLY)).into();
        let mut prices = Self(Map::default());
        prices.add(&catalog.numbering, measure, &mut step_cost);
        prices
    }

    /// Prices `numbering` and those below it. Gives the cost of its cheapest plan.
    fn add(
        &mut self,
        numbering: &Numbering<'s>,
        measure: Measure,
        step_cost: &mut dyn FnMut(&Element<'s>) -> Cost,
    ) -> Cost {
        let key = numbering.alphabet.shape.address();
        if numbering.total.is_zero() {
            return Cost::IMPOSSIBLE;
        }
        if let Some(known) = self.0.get(&key) {
            return known.starts[0].0;
        }
        let costs = (0..numbering.alphabet.len()).map(|operand| match numbering.below_operand(operand) {
            Some(below) => self.add(below, measure, step_cost),
            None => step_cost(&numbering.alphabet.element(operand, 1)),
        });
        let costs: Vec<_> = costs.collect();
        let sequences = numbering.sequences.as_ref().map(|table| (table, table.prices(&costs)));
        let groups = numbering.groups.as_ref().map(|table| (table, table.prices(&costs, measure)));
        let mut starts = Vec::new();
        for section in &numbering.sections {
            let length = section.length;
            match (section.form, &sequences, &groups) {
                (Form::Sequence, Some((table, prices)), _) => {
                    starts.push((table.least(prices, length), Start::Sequence { length }));
                }
                (Form::Parallel, _, Some((table, prices))) => {
                    starts.push((table.least(prices, length), Start::Group { length }));
                }
                _ => starts
                    .extend(numbering.primitives.iter().map(|step| (step_cost(step), Start::Step(*step)))),
            }
        }
        starts.sort_by_key(|(cost, _)| *cost);
        let least = starts[0].0;
        let (sequences, groups) = (sequences.map(|(_, prices)| prices), groups.map(|(_, prices)| prices));
        self.0.insert(key, SpacePrices { starts, sequences, groups });
        least
    }

    /// The plan that `chooser` picks. The catalog is not empty.
    pub(super) fn plan<A>(
        &mut self,
        catalog: &Catalog<'s, Plan<'s, A>>,
        chooser: &mut Chooser<'_>,
    ) -> Result<Plan<'s, A>, LimitError> {
        let mut bodies = Bodies::default();
        let root = self.body(&catalog.numbering, &mut bodies, chooser)?;
        bodies.into_plan(&catalog.numbering, catalog.context, root)
    }

    fn body(
        &mut self,
        numbering: &Numbering<'s>,
        bodies: &mut Bodies<'s>,
        chooser: &mut Chooser<'_>,
    ) -> Result<Body, LimitError> {
        let (form, mut elements) = self.member(numbering, chooser);
        let instances = chooser.instances;
        for element in elements.iter_mut().take_while(|_| !numbering.is_flat()) {
            let Some(below) = numbering.below(form, element) else { continue };
            chooser.instances = instances.saturating_mul(element.count.into());
            element.body = match chooser.seeks_detours && !below.total.is_one() {
                true => self.body(below, bodies, chooser)?,
                false => bodies.share(below, |bodies| self.body(below, bodies, chooser))?,
            };
        }
        bodies.add(form, elements)
    }

    fn member(&mut self, numbering: &Numbering<'s>, chooser: &mut Chooser<'_>) -> (Form, Vec<Element<'s>>) {
        let prices = self.0.get_mut(&numbering.alphabet.shape.address()).expect("the space has plans");
        let member = match chooser.pick(&prices.starts, |(cost, _)| cost).1 {
            Start::Step(step) => Some((Form::Primitive, std::vec![step])),
            Start::Sequence { length } => (numbering.sequences.as_ref().zip(prices.sequences.as_ref()))
                .map(|(table, prices)| (Form::Sequence, table.walk_by_cost(prices, length, chooser))),
            Start::Group { length } => (numbering.groups.as_ref().zip(prices.groups.as_mut()))
                .map(|(table, prices)| (Form::Parallel, table.walk_by_cost(prices, length, chooser))),
        };
        member.expect("a start has its table")
    }
}

/// The plans of a [`Catalog`], cheapest first, from [`Catalog::by_cost`].
#[must_use = "iterators are lazy"]
pub struct ByCost<'s, A: 'static = ()> {
    catalog: Catalog<'s, Plan<'s, A>>,
    prices: Prices<'s>,
    frontier: Frontier,
}

impl<'s, A> ByCost<'s, A> {
    pub(super) fn new(catalog: Catalog<'s, Plan<'s, A>>, cost: impl FnMut(Step<'s, A>) -> u64) -> Self {
        let frontier = Frontier::new(!catalog.numbering.total.is_zero());
        Self { prices: Prices::new(&catalog, Measure::Total, cost), frontier, catalog }
    }
}

impl<'s, A> Iterator for ByCost<'s, A> {
    type Item = Plan<'s, A>;

    fn next(&mut self) -> Option<Plan<'s, A>> {
        self.frontier.next(|chooser| built(self.prices.plan(&self.catalog, chooser), "try_cheapest"))
    }
}

impl<A> FusedIterator for ByCost<'_, A> {}

impl<A> fmt::Debug for ByCost<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByCost").field("catalog", &self.catalog).finish_non_exhaustive()
    }
}
