//! `p.follows(P)`: copies P's rules into the formula, each term changed so that it passes over other steps.
//!
//! So no engine knows of it. With the policy `p.every(B).after(A) && p.last() == B`, the first term heeds no
//! bystander and is copied as it is. The second is wrapped in a [`Test::Projected`]. The result is
//! `is a sequence && first && wrapped second`.

use super::hidden::HiddenSteps;
use super::message::{Message, Report, refuse};
use super::policy::require_policy;
use crate::model::form::Form;
use crate::model::formula::{Casting, FORMULA_STACK, Node, Scope, Selection, Set, Term};
use crate::model::id::{Id, mix};
use crate::model::shape::{Operator, Shape};
use crate::model::term::{Test, UNBOUNDED};

/// The most terms and connectives that one `p.follows` stands for.
const MAX_NODES: usize = 32_768;
/// The most operands that are searched for a hidden step.
const MAX_VISITS: usize = 100_000;

/// True of every sequence, and of nothing else.
const ALWAYS: Term<'static> = constant(0);
const NEVER: Term<'static> = constant(1);
const SOME_STEP: Term<'static> = Term::count(Selection::EVERYTHING, 1, UNBOUNDED);
const NO_FOREIGN_STEP: Term<'static> = Term::count(Selection { set: Set::Foreign, id: Id(2) }, 0, 0);

const fn constant(min: u32) -> Term<'static> {
    Term::new(Test::Count { min, max: UNBOUNDED }, Selection::NOTHING, Selection::NOTHING, Scope::Sequences)
}

/// How many nodes `p.follows(policy)` stands for.
pub const fn projected_len<'s>(policy: &'s Shape<'s>) -> usize {
    Projection::write(policy, policy, &mut []).len
}

pub(super) struct Projection<'n, 's> {
    host: &'s Shape<'s>,
    policy: &'s Shape<'s>,
    nodes: &'n mut [Node<'s>],
    /// It also counts the nodes that do not fit.
    pub(super) len: usize,
    waiting: usize,
    most_waiting: usize,
}

impl<'n, 's> Projection<'n, 's> {
    /// Writes `p.follows(policy)`, for a rule of `host`, to the start of `nodes`.
    pub(super) const fn write(host: &'s Shape<'s>, policy: &'s Shape<'s>, nodes: &'n mut [Node<'s>]) -> Self {
        let mut projection = Self { host, policy, nodes, len: 0, waiting: 0, most_waiting: 0 };
        projection.push(Node::Term(ALWAYS));
        projection.and_rules(policy);
        projection
    }

    /// `waiting` values of the formula around it wait while it is evaluated.
    #[track_caller]
    pub(super) const fn check(&self, waiting: usize, text: &str, report: &mut Report<'_>) {
        require_policy(self.policy, text, report);
        if self.len > MAX_NODES {
            return refuse!(
                report,
                "`",
                text,
                "` stands for over ",
                { MAX_NODES },
                " terms and connectives; split the policy, and follow each part"
            );
        }
        if waiting + self.most_waiting > FORMULA_STACK {
            return refuse!(
                report,
                "`",
                text,
                "` nests its policy's rules too deeply in this one; make it a rule of its own"
            );
        }
        refuse_hidden_steps(self.host, self.policy, text, report);
    }

    const fn push(&mut self, node: Node<'s>) {
        if self.len < self.nodes.len() {
            self.nodes[self.len] = node;
        }
        self.len += 1;
        match node {
            Node::Term(_) | Node::Member(_) => self.waiting += 1,
            Node::Not => {}
            Node::And | Node::Or => self.waiting -= 1,
        }
        if self.waiting > self.most_waiting {
            self.most_waiting = self.waiting;
        }
    }

    /// Joins each rule of `shape` to the value before it.
    const fn and_rules(&mut self, mut shape: &'s Shape<'s>) {
        while let Some(reduction) = &shape.reduction {
            let mut rules = reduction.rules;
            while let ([rule, rest @ ..], ..=MAX_NODES) = (rules, self.len) {
                let mut index = rule.start;
                while index < rule.end {
                    match &reduction.nodes[index] {
                        Node::Term(term) => self.term(shape, term),
                        Node::Member(space) => self.member(space),
                        connective @ (Node::Not | Node::And | Node::Or) => self.push(*connective),
                    }
                    index += 1;
                }
                self.push(Node::And);
                rules = rest;
            }
            shape = reduction.base;
        }
    }

    /// Whether the policy's steps make a member of `space`.
    const fn member(&mut self, space: &'s Shape<'s>) {
        if self.len > MAX_NODES || !space.admits(Form::Sequence) {
            return self.push(Node::Term(NEVER));
        }
        if let Operator::Agg = space.operator {
            self.push(Node::Term(NEVER));
            let mut parts = space.parts.slots;
            while let [part, rest @ ..] = parts {
                self.member(part.shape);
                self.push(Node::Or);
                parts = rest;
            }
        } else {
            self.term(space, &SOME_STEP);
            self.term(space, &NO_FOREIGN_STEP);
            self.push(Node::And);
        }
        self.and_rules(space);
    }

    const fn term(&mut self, holder: &'s Shape<'s>, term: &'s Term<'s>) {
        let traits = term.test.traits();
        let is_blind = !traits.heeds_bystanders && traits.horizon == 0 && !traits.tells_operands_apart();
        let projected = match (term.casting, self.moved(holder, term.x), self.moved(holder, term.y)) {
            _ if !term.scope.covers(Form::Sequence) => NEVER,
            (Casting::Sets, Some(x), Some(y)) if is_blind => Term::new(term.test, x, y, Scope::Sequences),
            _ => Term {
                test: Test::Projected(&term.test),
                x: Set::Nothing,
                y: Set::Nothing,
                casting: Casting::Within { policy: self.policy, holder, term },
                scope: Scope::Sequences,
                id: mix(mix(self.policy.operands_id.0, holder.operands_id.0).0, term.id.0),
            },
        };
        self.push(Node::Term(projected));
    }

    /// A set of `holder` in terms of the host, if it has at most one operand.
    const fn moved(&self, holder: &Shape<'s>, set: Set) -> Option<Selection> {
        let id = match set {
            Set::Nothing => return Some(Selection::NOTHING),
            Set::One(slot) => holder.operands.slots[slot as usize].shape.id,
            Set::Everything | Set::Any(_) | Set::Own | Set::Foreign | Set::Itself => return None,
        };
        Some(match (self.policy.operands.find(id), self.host.operands.find(id)) {
            (Some(_), Some(slot)) => Selection::one(self.host, slot),
            _ => Selection::NOTHING,
        })
    }
}

/// The term reads one level, so it would miss a step inside a composite operand.
#[track_caller]
const fn refuse_hidden_steps<'s>(host: &Shape<'s>, policy: &Shape<'s>, text: &str, report: &mut Report<'_>) {
    let mut search = HiddenSteps::of(policy, MAX_VISITS);
    let mut slots = host.operands.slots;
    while let [slot, rest @ ..] = slots {
        slots = rest;
        if !slot.is_element || policy.operands.find(slot.shape.id).is_some() {
            continue;
        }
        let hidden = search.below(slot.shape);
        if hidden.is_none() && !search.gave_up() {
            continue;
        }
        let mut message = Message::new();
        message.text("`").text(text).text("` sees only this sequence's own elements, but ");
        match hidden {
            Some(step) => message.text("the step `").label(&step.label).text("` lies inside `"),
            None => message.text("it is too much work to tell whether a step lies inside `"),
        };
        message.label(&slot.label).text("`; check every depth with `assert_space!(SPACE.follows(POLICY))`");
        return report.refuse(&message);
    }
}
