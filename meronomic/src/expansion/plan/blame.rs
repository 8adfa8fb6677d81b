//! Finds the element at which a body stops being a member, and the term that says so.
//!
//! It is Kleene's three-valued logic, read along the body. A term is unknown until its machine settles, or
//! else until the end. So `a && b` turns false with the earlier of its false sides, and `a || b` with the
//! later. `!p.contains(A) || p.contains(B)` on `[A, C]` has a left side that is false from element 1 and a
//! right side that is false at the end, so the end is blamed, for a missing `B`.
//!
//! The rules of a space are joined by `&&`, and the parts of a union by `||`. Each term is read once.

use super::culprit::{Witness, describe};
use super::words::Words;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{FORMULA_STACK, Node};
use crate::model::judge::{Judge, Trace};
use crate::model::shape::{Operator, Shape};

/// How far unions and `S.contains(p)` are followed, in depth and in all. Shapes may be shared exponentially.
const DEPTH: u8 = 3;
const VISITS: usize = 256;

/// The truth of a formula, and when it became known.
#[derive(Clone, Copy)]
struct Outcome<'s> {
    holds: bool,
    /// After so many elements, or at [`Trace::END`].
    known: usize,
    /// The one term that decided it then.
    witness: Option<Witness<'s>>,
    rule: Option<&'s str>,
}

impl Outcome<'_> {
    const fn plain(holds: bool, known: usize) -> Self {
        Self { holds, known, witness: None, rule: None }
    }

    /// `self && other` if `decisive` is false, and `self || other` if it is true.
    const fn join(self, other: Self, decisive: bool) -> Self {
        match (self.holds == decisive, other.holds == decisive) {
            (true, true) if other.known < self.known => other,
            (true, _) => self,
            (false, true) => other,
            // Either side could have gone the other way, so neither alone says what was expected.
            _ if self.known == other.known => Self { witness: None, ..other },
            _ if self.known > other.known => self,
            _ => other,
        }
    }
}

/// For a body that is no member: the rule that breaks first, and the index of the element at fault, or the
/// length if the body ends too soon. With an index, it adds what is wrong there to `words`.
pub(super) const fn blame<'s>(
    shape: &'s Shape<'s>,
    form: Form,
    elements: &[Element<'s>],
    allowance: i64,
    words: &mut Words<'s>,
) -> (Option<&'s str>, Option<usize>) {
    let mut search = Search { judge: Judge::new(form, elements), form, visits: VISITS };
    search.judge.allowance = allowance;
    let outcome = search.outsider(shape, DEPTH);
    if search.judge.allowance < 0 {
        return (None, None);
    }
    (outcome.rule, describe(shape, form, elements, outcome.known, outcome.witness, words))
}

struct Search<'c> {
    judge: Judge<'c>,
    form: Form,
    visits: usize,
}

impl Search<'_> {
    /// Why the body is not in `shape`.
    const fn outsider<'s>(&mut self, shape: &'s Shape<'s>, depth: u8) -> Outcome<'s> {
        if !shape.admits(self.form) || shape.is_primitive() || !self.judge.uses_only_operands(shape) {
            return Outcome::plain(false, 0);
        }
        if depth == 0 || self.visits == 0 {
            return Outcome::plain(false, Trace::END);
        }
        self.visits -= 1;
        let mut all = Outcome::plain(true, 0);
        let mut stack = [all; FORMULA_STACK];
        let mut link = shape;
        while let Some(reduction) = &link.reduction {
            let mut rules = reduction.rules;
            // Backwards, as the chain runs, so that of two rules that break together the first is blamed.
            while let ([rest @ .., rule], 0..) = (rules, self.judge.allowance) {
                let nodes = reduction.nodes.split_at(rule.end).0.split_at(rule.start).1;
                let outcome = self.formula(link, nodes, &mut stack, depth);
                all = Outcome { rule: Some(rule.text), ..outcome }.join(all, false);
                rules = rest;
            }
            link = reduction.base;
        }
        if matches!(shape.operator, Operator::Agg) && !self.judge.is_member(link) {
            let (mut any, mut parts) = (Outcome::plain(false, 0), shape.parts.slots);
            while let [part, rest @ ..] = parts {
                any = any.join(self.outsider(part.shape, depth - 1), true);
                parts = rest;
            }
            all = any.join(all, false);
        }
        all
    }

    const fn formula<'s>(
        &mut self,
        holder: &'s Shape<'s>,
        mut nodes: &'s [Node<'s>],
        stack: &mut [Outcome<'s>],
        depth: u8,
    ) -> Outcome<'s> {
        let mut len = 0;
        while let [node, rest @ ..] = nodes {
            self.judge.allowance -= 1;
            let (height, outcome) = match node {
                Node::Term(term) => {
                    let trace = self.judge.trace(holder, term);
                    let witness = Some(Witness { holder, term, trace });
                    (len + 1, Outcome { holds: trace.holds, known: trace.settled, witness, rule: None })
                }
                Node::Member(other) if self.judge.is_member(other) => {
                    (len + 1, Outcome::plain(true, Trace::END))
                }
                Node::Member(other) => (len + 1, self.outsider(other, depth - 1)),
                Node::Not => (len, Outcome { holds: !stack[len - 1].holds, ..stack[len - 1] }),
                Node::And => (len - 1, stack[len - 2].join(stack[len - 1], false)),
                Node::Or => (len - 1, stack[len - 2].join(stack[len - 1], true)),
            };
            (stack[height - 1], len, nodes) = (outcome, height, rest);
        }
        stack[0]
    }
}
