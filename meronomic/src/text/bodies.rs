//! Stores the finished bodies of a plan, and fills in those that were left out.

use std::collections::HashMap;
use std::vec::Vec;

use super::error::Fault;
use super::refusals::{Unsettled, missing_body};
use crate::model::element::{Body, Element};
use crate::model::form::Form;
use crate::model::limits::{Limit, LimitError, MAX_OPERANDS, MAX_PLAN_ELEMENTS};
use crate::model::operand::Operand;
use crate::model::shape::Shape;
use crate::proof::{Budget, Sole, sole_member};

#[derive(Default)]
pub(super) struct Bodies<'s> {
    pub elements: Vec<Element<'s>>,
    /// By the address of their space.
    filled_in: HashMap<usize, Body>,
}

impl<'s> Bodies<'s> {
    pub(super) fn store(&mut self, form: Form, elements: &[Element<'s>]) -> Body {
        let body = Body::new(form, self.elements.len(), elements);
        self.elements.extend_from_slice(elements);
        body
    }

    /// The only plan of the composite `written`, whose label stands at `at`. Every use of a shape shares one body.
    pub(super) fn fill_in(&mut self, written: Operand<'s>, at: usize) -> Result<Body, Fault<'s>> {
        self.sole_body(written, written, at)
    }

    fn sole_body(
        &mut self,
        operand: Operand<'s>,
        written: Operand<'s>,
        at: usize,
    ) -> Result<Body, Fault<'s>> {
        let key = operand.shape.address();
        if let Some(&body) = self.filled_in.get(&key) {
            return Ok(body);
        }
        let (form, mut elements) =
            only_member(operand.shape).map_err(|why| missing_body(at, written, operand, why))?;
        let mut size = elements.len() as u64;
        let is_composite =
            |element: &&mut Element| form != Form::Primitive && !element.operand.shape.is_primitive();
        for element in elements.iter_mut().filter(is_composite) {
            element.body = self.sole_body(element.operand, written, at)?;
            size += u64::from(element.body.size);
            check_plan_size(size, at)?;
        }
        let body = self.store(form, &elements);
        self.filled_in.insert(key, body);
        Ok(body)
    }
}

/// Never inlined, so that the prover's tables are not on the stack once for each level of nesting.
#[inline(never)]
fn only_member<'s>(shape: &'s Shape<'s>) -> Result<(Form, Vec<Element<'s>>), Unsettled> {
    // Room for any group. A longer sequence is past what the prover can show to be the only one.
    let (mut budget, mut elements) = (Budget::RUN_TIME, std::vec![Element::VACANT; MAX_OPERANDS]);
    match sole_member(shape, &mut budget, &mut elements) {
        Sole::One { form, len } => {
            elements.truncate(len);
            Ok((form, elements))
        }
        Sole::Several => Err(Unsettled::Several),
        Sole::Nothing => Err(Unsettled::Nothing),
        Sole::Unknown => Err(Unsettled::Unknown),
    }
}

pub(super) fn check_plan_size<'s>(size: u64, at: usize) -> Result<(), Fault<'s>> {
    LimitError::check(Limit::PlanSize, MAX_PLAN_ELEMENTS, size).map_err(|error| Fault::limit(at, error))
}
