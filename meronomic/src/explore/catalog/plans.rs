//! Between a plan and its rank, through every level.

use std::vec::Vec;

use super::numbering::Numbering;
use crate::explore::count::Count;
use crate::explore::states::Map;
use crate::model::actions::Actions;
use crate::model::element::{Body, Element, Tree};
use crate::model::form::Form;
use crate::model::limits::{Limit, LimitError, MAX_PLAN_ELEMENTS};
use crate::model::plan::Plan;

/// The storage of a plan, filled from the innermost bodies out.
#[derive(Default)]
pub(super) struct Bodies<'s> {
    all: Vec<Element<'s>>,
    /// Bodies that many elements are likely to run, by the address of their space.
    shared: Map<usize, Body>,
}

impl<'s> Bodies<'s> {
    pub(super) fn add(&mut self, form: Form, elements: Vec<Element<'s>>) -> Result<Body, LimitError> {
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

    /// The shared body of `numbering`, which `build` makes the first time.
    pub(super) fn share(
        &mut self,
        numbering: &Numbering<'s>,
        build: impl FnOnce(&mut Self) -> Result<Body, LimitError>,
    ) -> Result<Body, LimitError> {
        let key = numbering.alphabet.shape.address();
        if let Some(body) = self.shared.get(&key) {
            return Ok(*body);
        }
        let body = build(self)?;
        self.shared.insert(key, body);
        Ok(body)
    }

    fn add_nth(&mut self, numbering: &Numbering<'s>, rank: Count) -> Result<Body, LimitError> {
        let (form, mut elements, mut rest) = numbering.locate(rank);
        for element in elements.iter_mut().rev().take_while(|_| !numbering.is_flat()) {
            let Some(below) = numbering.below(form, element) else { continue };
            let rank;
            (rest, rank) = rest.div_rem(&below.total);
            element.body = match rank.is_zero() {
                true => self.share(below, |bodies| bodies.add_nth(below, rank))?,
                false => self.add_nth(below, rank)?,
            };
        }
        self.add(form, elements)
    }

    pub(super) fn into_plan<A>(
        self,
        numbering: &Numbering<'s>,
        actions: Actions<'s, A>,
        root: Body,
    ) -> Result<Plan<'s, A>, LimitError> {
        Plan::owned(numbering.alphabet.shape, actions, self.all, root)
    }
}

/// `rank` is below the numbering's total.
pub(super) fn nth<'s, A>(
    numbering: &Numbering<'s>,
    actions: Actions<'s, A>,
    rank: Count,
) -> Result<Plan<'s, A>, LimitError> {
    let mut bodies = Bodies::default();
    let root = bodies.add_nth(numbering, rank)?;
    bodies.into_plan(numbering, actions, root)
}

pub(super) fn rank<'s>(numbering: &Numbering<'s>, tree: Tree<'_, 's>) -> Option<Count> {
    let (mut rank, mut elements) = (numbering.rank(tree.form, tree.elements)?, tree.elements);
    // A plan of an equal space may hold its groups in another order.
    let mut sorted;
    if tree.form == Form::Parallel && !numbering.is_flat() {
        sorted = elements.to_vec();
        numbering.alphabet.shape.sort_group(&mut sorted);
        elements = &sorted;
    }
    let mut among_own = Count::ZERO;
    for element in elements {
        if let (Some(below), Some(body)) = (numbering.below(tree.form, element), tree.below(element)) {
            among_own = &among_own * &below.total;
            among_own += &self::rank(below, body)?;
        }
    }
    rank += &among_own;
    Some(rank)
}
