//! One plan of a space whose plans differ only in order, or else the choice that is open.
//!
//! Each composite is settled once. Where its rules state every count outright, as a graph's do, [`stated`]
//! proposes a member in time linear in the rules. Otherwise the prover finds a member, and shows that no
//! other has another form or other counts.

mod stated;

use std::collections::HashMap;
use std::string::{String, ToString};
use std::vec;
use std::vec::Vec;

use super::overlap;
use super::refusal::ScheduleError;
use crate::model::actions::Actions;
use crate::model::element::{Body, Element};
use crate::model::form::Form;
use crate::model::judge::Judge;
use crate::model::limits::{Limit, LimitError, MAX_PLAN_ELEMENTS};
use crate::model::operand::Operand;
use crate::model::plan::Plan;
use crate::model::shape::Shape;
use crate::proof::{Budget, Condition, Found, MAX_RUNS, Question, find_member};

pub(super) fn sole_plan<'s, A>(
    space: &'s Shape<'s>,
    actions: Actions<'s, A>,
) -> Result<Plan<'s, A>, ScheduleError> {
    let mut settler = Settler { elements: Vec::new(), settled: HashMap::new(), path: Vec::new() };
    let root = settler.body(space)?;
    Plan::owned(space, actions, settler.elements, root).map_err(ScheduleError::Limit)
}

/// A member, in which an element of a sequence with a `count` above 1 stands that many times in a row.
struct Runs<'s> {
    form: Form,
    runs: Vec<Element<'s>>,
}

impl<'s> Runs<'s> {
    fn count(&self, operand: Operand<'_>) -> usize {
        self.runs.iter().filter(|run| run.operand == operand).map(|run| run.count as usize).sum()
    }

    /// Each of its operands once, with its whole count.
    fn tally(&self, shape: &'s Shape<'s>) -> Vec<Element<'s>> {
        let operands = shape.operands.slots.iter().map(|slot| slot.operand());
        operands.map(|it| Element::new(it, self.count(it) as u32)).filter(|it| it.count > 0).collect()
    }

    fn elements(&self) -> Result<Vec<Element<'s>>, ScheduleError> {
        if self.form == Form::Parallel {
            return Ok(self.runs.clone());
        }
        check_size(self.runs.iter().map(|run| u64::from(run.count)).sum())?;
        let copies =
            |run: &Element<'s>| core::iter::repeat_n(Element::new(run.operand, 1), run.count as usize);
        Ok(self.runs.iter().flat_map(copies).collect())
    }
}

fn check_size(size: u64) -> Result<(), ScheduleError> {
    LimitError::check(Limit::PlanSize, MAX_PLAN_ELEMENTS, size).map_err(ScheduleError::Limit)
}

struct Settler<'s> {
    elements: Vec<Element<'s>>,
    /// By the address of their space.
    settled: HashMap<usize, Body>,
    /// The composites around the one in hand, and that one.
    path: Vec<Operand<'s>>,
}

impl<'s> Settler<'s> {
    fn body(&mut self, shape: &'s Shape<'s>) -> Result<Body, ScheduleError> {
        if let Some(body) = self.settled.get(&shape.address()) {
            return Ok(*body);
        }
        let (form, mut elements) = self.member(shape)?;
        let mut size = elements.len() as u64;
        for element in
            elements.iter_mut().filter(|it| form != Form::Primitive && !it.operand.shape.is_primitive())
        {
            self.path.push(element.operand);
            element.body = self.body(element.operand.shape)?;
            self.path.pop();
            size += u64::from(element.body.size);
            check_size(size)?;
        }
        let body = Body::new(form, self.elements.len(), &elements);
        self.elements.extend(elements);
        self.settled.insert(shape.address(), body);
        Ok(body)
    }

    /// Never inlined, so that the prover's tables are not on the stack once for each level of nesting.
    #[inline(never)]
    fn member(&self, shape: &'s Shape<'s>) -> Result<(Form, Vec<Element<'s>>), ScheduleError> {
        let stated = stated::counts(shape);
        if let Some(Runs { form, runs }) = &stated {
            let elements = Runs { form: *form, runs: stated::order(shape, runs) }.elements()?;
            let is_member = !elements.is_empty()
                && match form {
                    Form::Sequence => overlap::is_member(shape, &elements),
                    _ => Judge::new(*form, &elements).is_member(shape),
                };
            if is_member {
                return Ok((*form, elements));
            }
        }
        let one = self.find(Question::about(shape))?.ok_or(ScheduleError::Empty)?;
        if stated.is_none() && !shape.is_primitive() {
            let tally = one.tally(shape);
            if let Some(other) =
                self.find(Question::about(shape).and(Condition::Recounted(one.form, &tally)))?
            {
                return Err(self.open_choice(shape, [one, other]));
            }
        }
        Ok((one.form, one.elements()?))
    }

    fn find(&self, question: Question<'_, 's>) -> Result<Option<Runs<'s>>, ScheduleError> {
        let mut runs = vec![Element::VACANT; MAX_RUNS];
        match find_member(&question, &mut { Budget::RUN_TIME }, &mut runs) {
            Found::Member { form, len } => {
                runs.truncate(len);
                Ok(Some(Runs { form, runs }))
            }
            Found::Nothing => Ok(None),
            Found::Undecided => Err(ScheduleError::Undecided { path: self.labels(None) }),
        }
    }

    fn open_choice(&self, shape: &'s Shape<'s>, members: [Runs<'s>; 2]) -> ScheduleError {
        let forms = members.each_ref().map(|member| member.form);
        let mut counted = shape.operands.slots.iter().map(|slot| {
            let [one, other] = members.each_ref().map(|member| member.count(slot.operand()));
            (slot.operand(), [one.min(other), one.max(other)])
        });
        match counted.find(|(_, [fewer, more])| forms[0] == forms[1] && fewer < more) {
            Some((operand, counts)) => ScheduleError::OpenCount { path: self.labels(Some(operand)), counts },
            None => ScheduleError::OpenForm { path: self.labels(None), forms },
        }
    }

    fn labels(&self, last: Option<Operand<'s>>) -> Vec<String> {
        self.path.iter().chain(&last).map(ToString::to_string).collect()
    }
}
