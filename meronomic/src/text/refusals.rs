//! The wording for a body that does not fit its space.

use core::fmt;
use std::format;
use std::string::String;
use std::vec::Vec;

use super::error::{Fault, PlanErrorKind};
use crate::model::judge::Judge;
use crate::model::operand::Operand;
use crate::model::shape::{Operator, Shape};

/// The most labels that one message lists.
const LISTED: usize = 16;

/// Whose member a body is.
#[derive(Clone, Copy)]
pub(super) enum Owner<'s> {
    /// The space being parsed, whose name is not known at run time.
    Root,
    Element(Operand<'s>),
}

impl fmt::Display for Owner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Root => f.write_str("this space"),
            Self::Element(operand) => write!(f, "`{operand}`"),
        }
    }
}

pub(super) fn listed(labels: impl Iterator<Item = impl fmt::Display>) -> String {
    let mut labels = labels.map(|label| format!("`{label}`"));
    let shown = labels.by_ref().take(LISTED).collect::<Vec<_>>().join(", ");
    match labels.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

pub(super) fn wrong_brackets<'s>(at: usize, owner: Owner<'s>, shape: &Shape<'s>) -> Fault<'s> {
    let fix = match shape.operator {
        Operator::Seq => "is sequential; write its member in square brackets, as in `[A, B]`",
        Operator::Par => "is parallel; write its member in braces, as in `{A * 2, B}`",
        _ => "is a primitive; its only plan is its bare name",
    };
    Fault::new(at, PlanErrorKind::WrongForm, format!("{owner} {fix}"))
}

pub(super) fn body_of_primitive(at: usize, step: Operand<'_>) -> Fault<'_> {
    let message = format!("`{step}` is a primitive, which has no body; remove the brackets after it");
    Fault::new(at, PlanErrorKind::WrongForm, message)
}

pub(super) fn repeated(at: usize, operand: Operand<'_>) -> Fault<'_> {
    let message = format!(
        "`{operand}` stands twice in this group; write it once with its count, as in `{operand} * 2`"
    );
    Fault::new(at, PlanErrorKind::RepeatedOperand, message)
}

pub(super) fn not_a_member<'s>(
    at: usize,
    owner: Owner<'s>,
    shape: &'s Shape<'s>,
    judge: &mut Judge<'_>,
) -> Fault<'s> {
    let rules = broken_rules(shape, judge);
    let subject = match owner {
        Owner::Root => "this plan".into(),
        Owner::Element(operand) => format!("this body of `{operand}`"),
    };
    let message = match rules.len() {
        0 => format!(
            "{subject} fits no part of the union; write a member of one part, with that part's brackets and \
             operands"
        ),
        1 => format!("{subject} breaks the rule"),
        _ => format!("{subject} breaks the rules"),
    };
    Fault::new(at, PlanErrorKind::NotAMember, message).breaking(rules)
}

fn broken_rules<'s>(shape: &'s Shape<'s>, judge: &mut Judge<'_>) -> Vec<&'s str> {
    let mut rules = std::vec![""; 4096];
    loop {
        let len = judge.broken_rules(shape, &mut rules);
        if len < rules.len() {
            rules.truncate(len);
            return rules;
        }
        rules.resize(len * 8, "");
    }
}

/// Why a space does not settle a body that was left out.
#[derive(Clone, Copy)]
pub(super) enum Unsettled {
    Several,
    Nothing,
    Unknown,
}

/// `written` has no body, and `culprit`, which is it or lies below it, needs one.
pub(super) fn missing_body<'s>(
    at: usize,
    written: Operand<'s>,
    culprit: Operand<'s>,
    why: Unsettled,
) -> Fault<'s> {
    let subject =
        if written == culprit { format!("`{written}`") } else { format!("`{culprit}` inside `{written}`") };
    let example = match written.shape.operator {
        Operator::Seq => format!("`{written} […]`"),
        Operator::Par => format!("`{written} {{…}}`"),
        _ => format!("`{written} (STEP)`, or with `[…]` or `{{…}}`"),
    };
    let message = match why {
        Unsettled::Several => {
            format!(
                "{subject} has more than one member, so the plan must choose; write a body, as in {example}"
            )
        }
        Unsettled::Nothing => format!("{subject} has no member, so no plan can use it; remove it"),
        Unsettled::Unknown => {
            format!(
                "the body of {subject} is too large or too hard to work out; write it out, as in {example}"
            )
        }
    };
    Fault::new(at, PlanErrorKind::MissingBody, message)
}
