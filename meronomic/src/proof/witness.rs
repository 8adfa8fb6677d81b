//! Decides whether a reduction has a member, starting from the one that its base was shown to have.
//!
//! Most new rules leave that witness alone, and then they are all that is read. So a chain of reductions costs
//! what its rules do, and not their square. If `[A]` meets `p.len() != 1`, its last run is doubled. `[A, A]` is
//! held against all rules, but doubling makes that rare: after `p.len() != 4`, next is `p.len() != 8`.
//!
//! A witness is kept only if a search or the judge has shown it to be a member.

use super::{Budget, Example, Found, Method, Question, answer};
use crate::model::element::Element;
use crate::model::evidence::{Evidence, WITNESS_RUNS, Witness};
use crate::model::form::Form;
use crate::model::judge::Judge;
use crate::model::shape::Shape;

/// The judge's units for reusing a witness: about a tenth of a proof's budget.
const ALLOWANCE: i64 = 3000;
/// A longer run is not doubled, since a pattern reads it element by element.
const LONGEST_DOUBLED: u32 = 1024;

pub(crate) const fn decide<'s>(shape: &'s Shape<'s>, budget: &mut Budget) -> Evidence {
    if let Some(witness) = inherit(shape) {
        return Evidence::Witness(witness);
    }
    let (question, mut runs) = (Question::about(shape), [Element::VACANT; WITNESS_RUNS]);
    match answer(&question, budget, Example::Any, &mut runs, &mut Method::best_for(&question)) {
        Found::Member { form: form @ (Form::Sequence | Form::Parallel), len: len @ ..=WITNESS_RUNS } => {
            let mut witness =
                Witness { is_group: matches!(form, Form::Parallel), slots: [0; _], times: [0; _] };
            let mut index = 0;
            while index < len {
                let Some(slot) = shape.operands.find(runs[index].operand.shape.id) else {
                    return Evidence::Inhabited;
                };
                (witness.slots[index], witness.times[index]) = (slot as u16, runs[index].count);
                index += 1;
            }
            Evidence::Witness(witness)
        }
        Found::Member { .. } => Evidence::Inhabited,
        Found::Nothing => Evidence::Empty,
        Found::Undecided => Evidence::Undecided,
    }
}

/// The base's witness if the new rules allow it, or else the same with its last run doubled.
const fn inherit<'s>(shape: &'s Shape<'s>) -> Option<Witness> {
    let Some(reduction) = &shape.reduction else { return None };
    let Evidence::Witness(mut witness) = reduction.base.evidence else { return None };
    let form = if witness.is_group { Form::Parallel } else { Form::Sequence };
    let (mut storage, mut len) = ([Element::VACANT; WITNESS_RUNS], 0);
    while len < WITNESS_RUNS && witness.times[len] != 0 {
        storage[len] =
            Element::new(shape.operands.slots[witness.slots[len] as usize].operand(), witness.times[len]);
        len += 1;
    }
    let runs = storage.split_at_mut(len).0;
    let (mut judge, mut rules) = (Judge::new(form, runs), reduction.rules);
    judge.allowance = ALLOWANCE;
    while let [rule, rest @ ..] = rules
        && judge.obeys(shape, reduction, rule)
    {
        rules = rest;
    }
    let allowance @ 0.. = judge.allowance else { return None };
    if rules.is_empty() {
        return Some(witness);
    }
    let [.., Element { count: count @ ..=LONGEST_DOUBLED, .. }] = runs else { return None };
    *count *= 2;
    witness.times[len - 1] *= 2;
    let mut judge = Judge::new(form, runs);
    judge.allowance = allowance;
    if judge.is_member(shape) && judge.allowance >= 0 { Some(witness) } else { None }
}
