//! Turns the emptiness proof of a `reduce!` into an error or nothing, and looks for rules that earn a warning.

use super::hidden::find_blind_rule;
use super::message::Message;
use super::warning::{NO_WARNING, UNPROVED, Warning};
use crate::model::evidence::Evidence;
use crate::model::formula::{Node, Rule, Scope, Term};
use crate::model::shape::{Operator, Shape};
use crate::model::term::Test;
use crate::proof::{Budget, Found, Question, decide, find_conflict, find_member, find_stuck_operand};

/// The most rules that a conflict is sought among: those of the largest formula, and a few.
const MAX_RULES: usize = 4200;
/// The most rules that one error quotes.
const QUOTED: usize = 64;

/// `shape` with the outcome of its proof, which [`prove`] reports and its own reductions build on.
pub const fn decided(shape: Shape<'_>) -> Shape<'_> {
    Shape { evidence: decide(&shape, &mut { Budget::COMPILE_TIME }), ..shape }
}

/// What the compiler is to say about a reduction.
pub struct Verdict {
    /// The index of the rule to mark, and the error.
    refusal: Option<(usize, Message)>,
    /// The code of a [warning](super::warning). The first link is the formula, and the others its rules.
    pub warning: u8,
}

impl Verdict {
    /// Is called for each rule, with the rule's span.
    #[track_caller]
    pub const fn blame(&self, rule: usize) {
        if let Some((blamed, message)) = &self.refusal
            && *blamed == rule
        {
            message.fail();
        }
    }
}

/// Fails if `shape`, which is [`decided`], is empty through no rule of its own.
/// `per_link` rules share a link of the warning's chain.
#[track_caller]
pub const fn prove<'s>(shape: &'s Shape<'s>, per_link: usize) -> Verdict {
    let otherwise = match shape.evidence {
        Evidence::Inhabited | Evidence::Witness(_) => NO_WARNING,
        Evidence::Undecided | Evidence::Untried => UNPROVED,
        Evidence::Empty => match emptiness(shape) {
            (Some(rule), message) => return Verdict { refusal: Some((rule, message)), warning: NO_WARNING },
            (None, message) => message.fail(),
        },
    };
    Verdict { refusal: None, warning: warning(shape, per_link, otherwise) }
}

/// Stands in for [`prove`] after `allow_empty`, and gives only the warning.
pub const fn assume<'s>(shape: &'s Shape<'s>, per_link: usize) -> u8 {
    match warning(shape, per_link, NO_WARNING) {
        NO_WARNING => NO_WARNING,
        // A space that may be empty, and is, holds no surprise.
        code => match find_member(&Question::about(shape), &mut { Budget::COMPILE_TIME }, &mut []) {
            Found::Nothing => NO_WARNING,
            Found::Member { .. } | Found::Undecided => code,
        },
    }
}

const fn warning<'s>(shape: &'s Shape<'s>, per_link: usize, otherwise: u8) -> u8 {
    if let Some(stuck) = find_stuck_operand(shape, &mut []) {
        Warning::StuckOperand.on(1 + stuck.own_rule / per_link)
    } else if let Some(rule) = find_blind_rule(shape) {
        Warning::HiddenStep.on(1 + rule / per_link)
    } else {
        otherwise
    }
}

/// [`prove`] for an arena, which has no spans and no warnings.
#[cfg(feature = "std")]
pub(crate) fn prove_or_refuse<'s>(shape: &'s Shape<'s>, report: &mut super::message::Report<'_>) {
    if let Evidence::Empty = shape.evidence {
        report.refuse(&emptiness(shape).1);
    }
}

/// The last of its own rules that has a part in leaving `shape` empty, and the error.
const fn emptiness<'s>(shape: &'s Shape<'s>) -> (Option<usize>, Message) {
    let mut message = Message::new();
    message.text("this space is empty");
    let (advice, rule) = explain_emptiness(&mut message, shape);
    message.text("\n").text(advice).text(", or add `allow_empty` as the last argument of `reduce!`");
    (rule, message)
}

/// Appends the rules that leave `shape` empty. Gives what to do about them, and the last that is its own.
pub(super) const fn explain_emptiness<'s>(
    message: &mut Message,
    shape: &'s Shape<'s>,
) -> (&'s str, Option<usize>) {
    let mut rules = [Rule::VACANT; MAX_RULES];
    let conflict = find_conflict(shape, &mut { Budget::EXPLAINING }, &mut rules);
    let rules = rules.split_at(conflict.len).0;
    message.text(match (rules.len(), conflict.is_minimal) {
        (0, _) => return ("give it a part that has members", None),
        (1, _) => ": no member can satisfy the rule",
        (_, true) => ": these rules contradict each other",
        (_, false) => ": these rules contradict each other (fewer of them may be enough)",
    });
    let mut index = 0;
    while index < rules.len() && index < QUOTED {
        message.rule(rules[index].text);
        index += 1;
    }
    if index < rules.len() {
        message.rule("… and ").number(rules.len() - index).text(" more");
    }
    let own = own_index(shape, &rules[rules.len() - 1]);
    let advice = match rules.len() {
        1 if wants_no_instances(shape, own) => {
            "`p(A)` needs A to be present; write `!p.contains(A)` for an absent operand"
        }
        1 => "change or remove it",
        _ if intersects_parts(shape, rules) => {
            "`&&` keeps only what is in all of those spaces; join them with `||` to keep the members of each"
        }
        _ => "change or remove one of them",
    };
    (advice, own)
}

/// The index of `rule` among the newest rules of `shape`.
const fn own_index<'s>(shape: &Shape<'s>, rule: &Rule<'s>) -> Option<usize> {
    let Some(reduction) = &shape.reduction else { return None };
    let (mut rules, mut index) = (reduction.rules, 0);
    while let [own, rest @ ..] = rules {
        if own.id.0 == rule.id.0 {
            return Some(index);
        }
        (rules, index) = (rest, index + 1);
    }
    None
}

/// Whether the rule with this index among the newest is like `p(A) == 0`.
const fn wants_no_instances(shape: &Shape<'_>, index: Option<usize>) -> bool {
    let (Some(reduction), Some(index)) = (&shape.reduction, index) else { return false };
    let Rule { start, end, .. } = reduction.rules[index];
    end == start + 1
        && matches!(
            reduction.nodes[start],
            Node::Term(Term { test: Test::Count { max: 0, .. }, scope: Scope::Groups, .. })
        )
}

/// Whether `conflict` is all `S.contains(p)` rules on a union: the mistake of `&&` for `||`.
const fn intersects_parts<'s>(mut shape: &Shape<'s>, conflict: &[Rule<'s>]) -> bool {
    let mut memberships = 0;
    while let (Operator::Agg, Some(reduction)) = (shape.operator, &shape.reduction) {
        let mut rules = reduction.rules;
        while let [rule, rest @ ..] = rules {
            if let (Node::Member(_), 1) = (&reduction.nodes[rule.start], rule.end - rule.start) {
                let mut index = 0;
                while index < conflict.len() && index < QUOTED {
                    memberships += (conflict[index].id.0 == rule.id.0) as usize;
                    index += 1;
                }
            }
            rules = rest;
        }
        shape = reduction.base;
    }
    memberships >= conflict.len()
}
