//! The waits that a space's rules need: *deordering*, as planners call it.
//!
//! A sequence is a member because certain terms are true or false of it. If those keep their values in
//! every order that the waits allow, each such order is a member too.
//!
//! 1. [`grounds`] picks the terms. Under `p.every(C).after(A) && (p.len() == 3 || p(1) == A)`, the sequence
//!    `[A, B, C]` rests on the first term and on the length.
//! 2. [`terms`] says what order each needs: here A before C, and nothing for the length. A term with no
//!    shortcut falls to [`blocks`], which knows only its traits and its machine.
//! 3. [`needs`] drops the waits that others imply or make unnecessary.
//!
//! Every wait agrees with the sequence as written, so there is no cycle. A term about single operands costs
//! as much as they occur, and any other the length of the sequence.

mod blocks;
mod grounds;
mod needs;
mod sequence;
mod terms;

use std::string::ToString;

use self::grounds::Grounds;
use self::needs::Needs;
use self::sequence::Sequence;
use super::layout::Layouts;
use super::refusal::ScheduleError;
use super::waits::Waits;
use crate::model::element::{Element, Tree};
use crate::model::form::Form;
use crate::model::judge::Judge;
use crate::model::shape::Shape;

/// Lays out `plan` with the waits that `space` and the composites below it need.
pub(super) fn layouts<'s>(space: &'s Shape<'s>, plan: Tree<'_, 's>) -> Result<Layouts<'s>, ScheduleError> {
    let mut judge = Judge::new(plan.form, plan.elements);
    let top = match plan.form {
        Form::Sequence => waits(space, plan.elements).map(Some),
        _ => judge.is_member(space).then_some(None),
    };
    let Some(top) = top else {
        let mut broken = [""; 10];
        let len = judge.broken_rules(space, &mut broken);
        return Err(ScheduleError::NotAMember {
            broken_rules: broken[..len].iter().map(ToString::to_string).collect(),
        });
    };
    Ok(Layouts::derived(plan, top, |shape, body| {
        waits(shape, body).expect("a body is a member of its composite")
    }))
}

/// Whether the sequence is a member. It is quicker than the judge where most terms name few operands.
pub(super) fn is_member<'s>(shape: &'s Shape<'s>, elements: &[Element<'s>]) -> bool {
    Grounds::new(&Sequence::new(elements)).of_membership(shape).is_some()
}

/// `None` if the sequence is no member.
fn waits<'s>(shape: &'s Shape<'s>, elements: &[Element<'s>]) -> Option<Waits> {
    let sequence = Sequence::new(elements);
    let mut needs = Needs::new(elements.len());
    for fact in Grounds::new(&sequence).of_membership(shape)? {
        terms::keep(fact, &sequence, &mut needs);
    }
    Some(needs.into_waits())
}
