//! Turns the emptiness proof of a `reduce!` into an error, a warning or nothing.

use super::message::{Message, Report};
use crate::model::evidence::Evidence;
use crate::model::formula::{Node, Rule, Scope, Term};
use crate::model::shape::{Operator, Shape};
use crate::model::term::Test;
use crate::proof::{Budget, decide, find_conflict};

/// The most rules that a conflict is sought among.
const MAX_RULES: usize = 8192;
/// The most rules that one error quotes.
const QUOTED: usize = 64;

/// `shape` with the outcome of its proof, which [`prove`] reports and its own reductions build on.
pub const fn decided(shape: Shape<'_>) -> Shape<'_> {
    Shape { evidence: decide(&shape, &mut { Budget::COMPILE_TIME }), ..shape }
}

/// Whether `shape`, which is [`decided`], was shown to have a member. Fails if it was shown to have none.
#[track_caller]
pub const fn prove<'s>(shape: &'s Shape<'s>) -> bool {
    prove_or_refuse(shape, &mut Report::Panic)
}

#[track_caller]
pub(crate) const fn prove_or_refuse<'s>(shape: &'s Shape<'s>, report: &mut Report<'_>) -> bool {
    match shape.evidence {
        Evidence::Inhabited | Evidence::Witness(_) => true,
        Evidence::Undecided | Evidence::Untried => false,
        Evidence::Empty => {
            let mut message = Message::new();
            message.text("this space is empty");
            let advice = explain_emptiness(&mut message, shape);
            message.text("\n").text(advice).text(", or add `allow_empty` as the last argument of `reduce!`");
            report.refuse(&message);
            false
        }
    }
}

/// Stands in for [`prove`] after `allow_empty`, so that every reduction is evaluated at the same stage.
pub const fn assume<'s>(shape: &'s Shape<'s>) -> bool {
    shape.may_be_empty
}

/// Appends the rules that leave `shape` empty, and returns what to do about them.
pub(super) const fn explain_emptiness<'s>(message: &mut Message, shape: &'s Shape<'s>) -> &'s str {
    let mut rules = [Rule::VACANT; MAX_RULES];
    let conflict = find_conflict(shape, &mut { Budget::EXPLAINING }, &mut rules);
    let rules = rules.split_at(conflict.len).0;
    message.text(match (rules.len(), conflict.is_minimal) {
        (0, _) => return "give it a part that has members",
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
    match rules.len() {
        1 if wants_no_instances(shape, &rules[0]) => {
            "`p(A)` needs A to be present; write `!p.contains(A)` for an absent operand"
        }
        1 => "change or remove it",
        _ if intersects_parts(shape, rules) => {
            "`&&` keeps only what is in all of those spaces; join them with `||` to keep the members of each"
        }
        _ => "change or remove one of them",
    }
}

/// Whether `rule` is one of the newest rules and is like `p(A) == 0`.
const fn wants_no_instances<'s>(shape: &Shape<'s>, rule: &Rule<'s>) -> bool {
    let Some(reduction) = &shape.reduction else { return false };
    let mut rules = reduction.rules;
    while let [own, rest @ ..] = rules {
        if own.id.0 == rule.id.0 && own.end == own.start + 1 {
            let node = &reduction.nodes[own.start];
            return matches!(
                node,
                Node::Term(Term { test: Test::Count { max: 0, .. }, scope: Scope::Groups, .. })
            );
        }
        rules = rest;
    }
    false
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

/// Const evaluation cannot warn, but a const generic can choose a deprecated function.
pub struct Proof<const MADE: bool>;

impl Proof<true> {
    pub const fn non_empty<'s>(shape: &'s Shape<'s>) -> &'s Shape<'s> {
        shape
    }
}

impl Proof<false> {
    #[deprecated = "the proof that this space has a member was not made, because its budget ran out. \
                    Add `allow_empty` as the last argument of `reduce!`, and check `is_empty()` in a test"]
    pub const fn non_empty<'s>(shape: &'s Shape<'s>) -> &'s Shape<'s> {
        shape
    }
}
