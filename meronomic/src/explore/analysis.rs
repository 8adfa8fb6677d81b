//! Questions about whole sets, each reduced to whether some computon exists.
//!
//! "Is S a subset of T?" asks for a member of S outside T. The prover is asked first, since it reasons and so
//! ignores rules that do not matter. What it leaves undecided is searched for, form by form, which always ends
//! with an answer or at a limit.

use std::vec;
use std::vec::Vec;

use super::error::Result;
use super::meter::Meter;
use super::rules::{narrow, rules_of};
use super::sequence::Extent;
use super::states::Map;
use super::{group, primitive, sequence};
use crate::model::computon::Computon;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::Rule;
use crate::model::judge::Judge;
use crate::model::limits::{Limit, LimitError, MAX_PLAN_ELEMENTS};
use crate::model::operand::Operand;
use crate::model::shape::Shape;
use crate::proof::{Budget, Condition, Found, MAX_RUNS, Question, find_conflict, find_member};

/// The units of work in one unit of the prover's budget.
const PROVER_WORK: usize = 8;

/// Units of work: about a thousand states.
const SHORT_SEARCH: u64 = 1 << 20;

/// One call's worth of exploring.
pub struct Analysis {
    pub meter: Meter,
    pub asks_prover: bool,
}

impl Analysis {
    /// Runs `proof` on a fresh budget, and pays for what it spends.
    fn prove<T>(&mut self, proof: impl FnOnce(&mut Budget) -> T) -> Result<Option<T>> {
        if !self.asks_prover {
            return Ok(None);
        }
        let mut budget = Budget::RUN_TIME;
        let outcome = proof(&mut budget);
        self.meter.work((Budget::RUN_TIME.left() - budget.left()) as usize * PROVER_WORK)?;
        Ok(Some(outcome))
    }

    /// `None` if `job` needs more than this much work, or more memory than there is.
    pub fn attempt<T>(&mut self, units: u64, job: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        let before = self.meter.restrict(units);
        let outcome = job(self);
        self.meter.restore(before).map(|()| outcome.ok())
    }

    pub fn exists(&mut self, question: &Question<'_, '_>) -> Result<bool> {
        Ok(match self.prove(|budget| find_member(question, budget, &mut []))? {
            Some(Found::Member { .. }) => true,
            Some(Found::Nothing) => false,
            _ => search(question, &mut self.meter)?.is_some(),
        })
    }

    /// The runs of some answer.
    pub fn witness<'s>(&mut self, question: &Question<'_, 's>) -> Result<Option<(Form, Vec<Element<'s>>)>> {
        let mut runs = vec![Element::VACANT; MAX_RUNS];
        match self.prove(|budget| find_member(question, budget, &mut runs))? {
            Some(Found::Member { form, len }) if len <= MAX_RUNS => Ok(Some((form, runs[..len].to_vec()))),
            Some(Found::Nothing) => Ok(None),
            _ => search(question, &mut self.meter),
        }
    }

    /// Like [`witness`](Self::witness), for a question of a few rules. A search usually answers that in less time
    /// than the prover takes to set up its tables.
    pub fn quick_witness<'s>(
        &mut self,
        question: &Question<'_, 's>,
    ) -> Result<Option<(Form, Vec<Element<'s>>)>> {
        match self.attempt(SHORT_SEARCH, |this| search(question, &mut this.meter))? {
            Some(answer) => Ok(answer),
            None => self.witness(question),
        }
    }

    pub fn example<'s>(&mut self, question: &Question<'_, 's>) -> Result<Option<Computon<'s>>> {
        let Some((form, mut runs)) = self.witness(question)? else { return Ok(None) };
        if form == Form::Sequence {
            let length = runs.iter().map(|run| u64::from(run.count)).sum();
            LimitError::check(Limit::PlanSize, MAX_PLAN_ELEMENTS, length)?;
            let copies =
                |run: &Element<'s>| core::iter::repeat_n(Element::new(run.operand, 1), run.count as usize);
            runs = runs.iter().flat_map(copies).collect();
        }
        Ok(Some(Computon::owned(form, runs)))
    }

    pub fn has_endless_groups<'s>(&mut self, shape: &'s Shape<'s>) -> Result<bool> {
        match self.meter.briefly(|meter| group::threshold(shape, meter))? {
            Some(count) => self.exists(&Question::about(shape).and(Condition::Exceeds(count))),
            None => Ok(false),
        }
    }

    pub fn extent<'s>(&mut self, shape: &'s Shape<'s>) -> Result<Extent> {
        Ok(match self.meter.briefly(|meter| sequence::extent(shape, meter))? {
            Extent::Finite if self.has_endless_groups(shape)? => Extent::Countable,
            extent => extent,
        })
    }

    /// Whether some member has the operand in this slot as an element.
    pub fn uses<'s>(&mut self, shape: &'s Shape<'s>, slot: usize) -> Result<bool> {
        Ok(shape.operands.slots[slot].is_element
            && self.exists(&Question::about(shape).and(Condition::Uses(slot)))?)
    }

    /// In written order. One member often shows that many are used.
    pub fn unused_operands<'s>(&mut self, shape: &'s Shape<'s>) -> Result<Vec<Operand<'s>>> {
        let slots = shape.operands.slots;
        let mut is_used = vec![false; slots.len()];
        let mark = |is_used: &mut [bool], element: Element<'s>| {
            shape.operands.find(element.operand.shape.id).into_iter().for_each(|slot| is_used[slot] = true);
        };
        primitive::members(shape).for_each(|step| mark(&mut is_used, step));
        let has_members = self.exists(&Question::about(shape))?;
        for (index, slot) in slots.iter().enumerate() {
            if has_members && slot.is_element && !is_used[index] {
                let member = self.witness(&Question::about(shape).and(Condition::Uses(index)))?;
                member.into_iter().flat_map(|(_, runs)| runs).for_each(|run| mark(&mut is_used, run));
            }
        }
        Ok(slots
            .iter()
            .zip(is_used)
            .filter(|(_, is_used)| !is_used)
            .map(|(slot, _)| slot.operand())
            .collect())
    }

    /// Whether `step` is not all that there is in `shape`.
    fn has_more_than<'s>(&mut self, shape: &'s Shape<'s>, step: Element<'s>) -> Result<bool> {
        self.exists(&Question::about(shape).and(Condition::Except(Form::Primitive, &[step])))
    }

    pub fn subsumes<'s>(&mut self, shape: &'s Shape<'s>, other: &'s Shape<'s>) -> Result<bool> {
        if let Some(slot) = shape.operands.find(other.id)
            && self.uses(shape, slot)?
        {
            return Ok(true);
        }
        match primitive::members(other).next() {
            Some(step) if Judge::new(Form::Primitive, &[step]).is_member(shape) => {
                Ok(!self.has_more_than(other, step)? && self.has_more_than(shape, step)?)
            }
            _ => Ok(false),
        }
    }

    pub fn order<'s>(&mut self, shape: &'s Shape<'s>, known: &mut Map<usize, usize>) -> Result<usize> {
        if shape.is_primitive() {
            return Ok(0);
        }
        if let Some(order) = known.get(&shape.address()) {
            return Ok(*order);
        }
        let is_composite = match primitive::members(shape).next() {
            Some(step) => self.has_more_than(shape, step)?,
            None => self.exists(&Question::about(shape))?,
        };
        let mut order = usize::from(is_composite);
        for (slot, operand) in shape.operands.slots.iter().enumerate() {
            // An operand's depth bounds its order, which often saves the question.
            if is_composite && usize::from(operand.shape.depth) >= order && self.uses(shape, slot)? {
                order = order.max(self.order(operand.shape, known)? + 1);
            }
        }
        known.insert(shape.address(), order);
        Ok(order)
    }

    /// A minimal set of rules that makes `shape` empty, if it is.
    pub fn conflict<'s>(&mut self, shape: &'s Shape<'s>) -> Result<Option<Vec<Rule<'s>>>> {
        let question = Question::about(shape);
        if self.exists(&question)? {
            return Ok(None);
        }
        let all = rules_of(shape);
        // One to spare, so that the prover can tell that all of them fit.
        let mut suspects = vec![Rule::VACANT; all.len() + 1];
        if let Some(conflict) = self.prove(|budget| find_conflict(shape, budget, &mut suspects))? {
            suspects.truncate(conflict.len);
            if self.exists(&question.keeping(&suspects))? {
                suspects = all;
            } else if conflict.is_minimal {
                return Ok(Some(suspects));
            }
        } else {
            suspects = all;
        }
        narrow(suspects, |kept| Ok(!self.exists(&question.keeping(kept))?)).map(Some)
    }
}

/// An answer in one form stands even if another form is too hard.
pub(super) fn search<'s>(
    question: &Question<'_, 's>,
    meter: &mut Meter,
) -> Result<Option<(Form, Vec<Element<'s>>)>> {
    let mut outcome = Ok(None);
    for form in [Form::Primitive, Form::Sequence, Form::Parallel] {
        let found = meter.briefly(|meter| match form {
            _ if !question.space.admits(form) => Ok(None),
            Form::Primitive => primitive::find(question, meter),
            Form::Sequence => sequence::find(question, meter),
            Form::Parallel => group::find(question, meter),
        });
        match found {
            Ok(Some(elements)) => return Ok(Some((form, elements))),
            Ok(None) => {}
            Err(error) => outcome = outcome.and(Err(error)),
        }
    }
    outcome
}
