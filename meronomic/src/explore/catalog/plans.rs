//! Between a plan and its rank, through every level.

use std::vec::Vec;

use super::level::Level;
use crate::explore::cost::{Cost, Measure};
use crate::explore::count::Count;
use crate::explore::states::Map;
use crate::model::actions::Actions;
use crate::model::element::{Body, Element, Tree};
use crate::model::form::Form;
use crate::model::limits::{Limit, LimitError, MAX_PLAN_ELEMENTS};
use crate::model::plan::Plan;
use crate::model::steps::{Instance, Step};

/// The storage of a plan, filled from the innermost bodies out.
#[derive(Default)]
struct Bodies<'s> {
    all: Vec<Element<'s>>,
    /// Bodies that many elements are likely to run, by the address of their space.
    shared: Map<usize, Body>,
}

impl<'s> Bodies<'s> {
    fn add(&mut self, form: Form, elements: Vec<Element<'s>>) -> Result<Body, LimitError> {
        let body = Body::new(form, self.all.len(), &elements);
        let size = u64::from(body.size).max((self.all.len() + elements.len()) as u64);
        LimitError::check(Limit::PlanSize, MAX_PLAN_ELEMENTS, size)?;
        if self.all.is_empty() {
            self.all = elements;
        } else {
            self.all.extend(elements);
        }
        Ok(body)
    }

    /// The shared body of `level`, which `build` makes the first time.
    fn share(
        &mut self,
        level: &Level<'s>,
        build: impl FnOnce(&mut Self) -> Result<Body, LimitError>,
    ) -> Result<Body, LimitError> {
        let key = level.alphabet.shape.address();
        if let Some(body) = self.shared.get(&key) {
            return Ok(*body);
        }
        let body = build(self)?;
        self.shared.insert(key, body);
        Ok(body)
    }

    fn add_nth(&mut self, level: &Level<'s>, rank: Count) -> Result<Body, LimitError> {
        let (form, mut elements, mut rest) = level.locate(rank);
        for element in elements.iter_mut().rev().take_while(|_| !level.is_flat()) {
            let Some(below) = level.below(form, element) else { continue };
            let rank;
            (rest, rank) = rest.div_rem(&below.total);
            element.body = match rank.is_zero() {
                true => self.share(below, |bodies| bodies.add_nth(below, rank))?,
                false => self.add_nth(below, rank)?,
            };
        }
        self.add(form, elements)
    }

    fn add_best(&mut self, level: &Level<'s>, best: &Best<'s>) -> Result<Body, LimitError> {
        let (_, form, elements) =
            best[&level.alphabet.shape.address()].as_ref().expect("its cost was possible");
        let mut elements = elements.clone();
        for element in &mut elements {
            if let Some(below) = level.below(*form, element) {
                element.body = self.share(below, |bodies| bodies.add_best(below, best))?;
            }
        }
        self.add(*form, elements)
    }
}

/// `rank` is below the level's total.
pub(super) fn nth<'s, A>(
    level: &Level<'s>,
    actions: Actions<'s, A>,
    rank: Count,
) -> Result<Plan<'s, A>, LimitError> {
    let mut bodies = Bodies::default();
    let root = bodies.add_nth(level, rank)?;
    Plan::owned(actions, bodies.all, root)
}

pub(super) fn rank<'s>(level: &Level<'s>, tree: Tree<'_, 's>) -> Option<Count> {
    let (mut rank, mut elements) = (level.rank(tree.form, tree.elements)?, tree.elements);
    // A plan of an equal space may hold its groups in another order.
    let mut sorted;
    if tree.form == Form::Parallel && !level.is_flat() {
        sorted = elements.to_vec();
        level.alphabet.shape.sort_group(&mut sorted);
        elements = &sorted;
    }
    let mut among_own = Count::ZERO;
    for element in elements {
        if let (Some(below), Some(body)) = (level.below(tree.form, element), tree.below(element)) {
            among_own = &among_own * &below.total;
            among_own += &self::rank(below, body)?;
        }
    }
    rank += &among_own;
    Some(rank)
}

/// The least member of each level, by the address of its space.
type Best<'s> = Map<usize, Option<(Cost, Form, Vec<Element<'s>>)>>;

pub(super) fn best<'s, A>(
    level: &Level<'s>,
    actions: Actions<'s, A>,
    measure: Measure,
    mut cost: impl FnMut(Step<'s, A>) -> u64,
) -> Option<Plan<'s, A>> {
    let mut best = Best::default();
    let mut step_cost = |step: &Element<'s>| cost(Step::new(&actions, step, Instance::ONLY)).into();
    if price(level, measure, &mut step_cost, &mut best) == Cost::IMPOSSIBLE {
        return None;
    }
    let mut bodies = Bodies::default();
    let root = bodies.add_best(level, &best).ok()?;
    Plan::owned(actions, bodies.all, root).ok()
}

fn price<'s>(
    level: &Level<'s>,
    measure: Measure,
    step_cost: &mut dyn FnMut(&Element<'s>) -> Cost,
    best: &mut Best<'s>,
) -> Cost {
    let key = level.alphabet.shape.address();
    if level.total.is_zero() {
        return Cost::IMPOSSIBLE;
    }
    if !best.contains_key(&key) {
        let costs = (0..level.alphabet.len()).map(|operand| match level.below_operand(operand) {
            Some(below) => price(below, measure, step_cost, best),
            None => step_cost(&level.alphabet.element(operand, 1)),
        });
        let costs: Vec<_> = costs.collect();
        best.insert(key, level.best(&costs, measure, step_cost));
    }
    best[&key].as_ref().map_or(Cost::IMPOSSIBLE, |(cost, ..)| *cost)
}
