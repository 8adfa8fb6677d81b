//! Builds a plan from what the grammar reads, and checks each body against its space.

use std::collections::HashMap;
use std::vec::Vec;

use super::bodies::{Bodies, check_plan_size};
use super::error::Fault;
use super::grammar::Listener;
use super::labels::Labels;
use super::refusals::{self, Owner};
use super::scanner::Written;
use crate::model::actions::Actions;
use crate::model::element::{Body, Element};
use crate::model::form::Form;
use crate::model::formula::OperandBits;
use crate::model::judge::Judge;
use crate::model::operand::Operand;
use crate::model::plan::Plan;
use crate::model::shape::Shape;

/// A body that is open.
struct Level<'s> {
    shape: &'s Shape<'s>,
    owner: Owner<'s>,
    form: Form,
    /// Where it opens in the text.
    at: usize,
    /// Where its elements start in [`Builder::pending`].
    start: usize,
    /// Its index in [`Builder::labels`].
    labels: usize,
    /// The operands of a group so far.
    seen: OperandBits,
}

pub(super) struct Builder<'s> {
    space: &'s Shape<'s>,
    levels: Vec<Level<'s>>,
    /// The elements of all open bodies, outermost first.
    pending: Vec<Element<'s>>,
    bodies: Bodies<'s>,
    root: Body,
    /// The elements so far, with every body written out.
    size: u64,
    labels: Vec<Labels<'s>>,
    labels_by_shape: HashMap<(usize, Form), usize>,
}

impl<'s> Builder<'s> {
    pub(super) fn new(space: &'s Shape<'s>) -> Self {
        Self {
            space,
            levels: Vec::new(),
            pending: Vec::new(),
            bodies: Bodies::default(),
            root: Body::NONE,
            size: 0,
            labels: Vec::new(),
            labels_by_shape: HashMap::new(),
        }
    }

    pub(super) fn finish<A>(self, actions: Actions<'s, A>) -> Result<Plan<'s, A>, Fault<'s>> {
        Plan::owned(actions, self.bodies.elements, self.root).map_err(|error| Fault::limit(0, error))
    }

    fn latest(&mut self) -> &mut Element<'s> {
        self.pending.last_mut().expect("the grammar gives a label first")
    }

    /// Whether the latest element, of this operand, is a step and so takes no body.
    fn is_step(&self, operand: Operand<'s>) -> bool {
        operand.shape.is_primitive() || self.levels.last().is_some_and(|level| level.form == Form::Primitive)
    }

    fn grow(&mut self, elements: u32, at: usize) -> Result<(), Fault<'s>> {
        self.size += u64::from(elements);
        check_plan_size(self.size, at)
    }
}

impl<'s> Listener<'s> for Builder<'s> {
    fn open(&mut self, form: Form, at: usize) -> Result<(), Fault<'s>> {
        let (shape, owner) = match self.pending.last().map(|element| element.operand) {
            None => (self.space, Owner::Root),
            Some(step) if self.is_step(step) => return Err(refusals::body_of_primitive(at, step)),
            Some(operand) => (operand.shape, Owner::Element(operand)),
        };
        if !shape.admits(form) {
            return Err(refusals::wrong_brackets(at, owner, shape));
        }
        let labels = *self.labels_by_shape.entry((shape.address(), form)).or_insert_with(|| {
            self.labels.push(Labels::new(shape, form));
            self.labels.len() - 1
        });
        self.levels.push(Level { shape, owner, form, at, start: self.pending.len(), labels, seen: [0; _] });
        Ok(())
    }

    fn close(&mut self) -> Result<(), Fault<'s>> {
        let level = self.levels.pop().expect("the grammar closes only what it opened");
        let elements = &mut self.pending[level.start..];
        if level.form == Form::Parallel {
            level.shape.sort_group(elements);
        }
        let mut judge = Judge::new(level.form, elements);
        if !judge.is_member(level.shape) {
            return Err(refusals::not_a_member(level.at, level.owner, level.shape, &mut judge));
        }
        let body = self.bodies.store(level.form, elements);
        self.pending.truncate(level.start);
        match self.pending.last_mut() {
            Some(element) => element.body = body,
            None => self.root = body,
        }
        Ok(())
    }

    fn label(&mut self, label: Written<'_>) -> Result<(), Fault<'s>> {
        let level = self.levels.last_mut().expect("the grammar opens a body first");
        let (slot, operand) = self.labels[level.labels].resolve(label, level.owner)?;
        if level.form == Form::Parallel {
            let (word, bit) = (&mut level.seen[slot / 128], 1 << (slot % 128));
            if *word & bit != 0 {
                return Err(refusals::repeated(label.at, operand));
            }
            *word |= bit;
        }
        self.grow(1, label.at)?;
        self.pending.push(Element::new(operand, 1));
        Ok(())
    }

    fn no_body(&mut self, label_at: usize) -> Result<(), Fault<'s>> {
        let operand = self.latest().operand;
        if self.is_step(operand) {
            return Ok(());
        }
        let body = self.bodies.fill_in(operand, label_at)?;
        self.latest().body = body;
        self.grow(body.size, label_at)
    }

    fn count(&mut self, instances: u32) {
        self.latest().count = instances;
    }
}
