//! The one computon that some rules spell out in full, so that no search need show that there is no other.
//!
//! | Rules | Dictate |
//! |---|---|
//! | `p.matches([A, B * 2])` | `[A, B, B]` |
//! | `p(1) == A && p(2) == B && p.len() == 2` | `[A, B]` |
//! | `p.count(A) == 2 && p.count(B) == 1 && p.no(A).after(B)`, in `seq(A, B)` | `[A, A, B]` |
//!
//! The other rules may still refuse it. It takes one pass over the rules and one over the computon.

use super::precedence::{self, Guess};
use super::rule_set::RuleSet;
use super::{Budget, MAX_RUNS};
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{Casting, Node, Set, Term};
use crate::model::shape::Shape;
use crate::model::term::matches::{EDGE_COUNT, HEADER, OTHERWISE, TO_ACCEPT};
use crate::model::term::{Dfa, FAILS, Test};

/// The number of `runs` in the only computon that can be a member of `shape`, a `seq` or `par` of this form.
pub(super) const fn dictated<'s>(
    shape: &'s Shape<'s>,
    form: Form,
    budget: &mut Budget,
    runs: &mut [Element<'s>; MAX_RUNS],
) -> Option<usize> {
    if let Form::Sequence = form
        && let len @ Some(_) = spelled_out(shape, budget, runs)
    {
        return len;
    }
    match precedence::guess(form, shape, None, &mut RuleSet::new(), budget, runs) {
        Guess::Member { len, is_forced: true } => Some(len),
        Guess::Member { .. } | Guess::Refuted | Guess::None => None,
    }
}

/// By a pattern, or position by position.
const fn spelled_out<'s>(
    shape: &'s Shape<'s>,
    budget: &mut Budget,
    runs: &mut [Element<'s>; MAX_RUNS],
) -> Option<usize> {
    let (mut holder, mut pins, mut longest) = (shape, [None; MAX_RUNS], usize::MAX);
    while let (Some(reduction), false) = (&holder.reduction, budget.is_spent()) {
        let mut rules = reduction.rules;
        budget.spend(2 * rules.len());
        while let [rule, rest @ ..] = rules {
            rules = rest;
            let (Node::Term(term), 1) = (&reduction.nodes[rule.start], rule.end - rule.start) else {
                continue;
            };
            if let Term { test: Test::Matches(dfa), casting: Casting::Listed(named), .. } = term
                && let len @ Some(_) = only_path(*dfa, named, shape, budget, runs)
            {
                return len;
            } else if let Term { test: Test::At(position), x: Set::One(slot), .. } = term
                && *position as usize <= MAX_RUNS
            {
                pins[*position as usize - 1] = Some(*slot);
            } else if let Term { test: Test::Count { max, .. }, x: Set::Everything, .. } = term
                && (*max as usize) < longest
            {
                longest = *max as usize;
            }
        }
        holder = reduction.base;
    }
    let mut len = 0;
    while len < MAX_RUNS
        && let Some(slot) = pins[len]
    {
        runs[len] = Element::new(shape.operands.slots[slot as usize].operand(), 1);
        len += 1;
    }
    budget.spend(4 * len);
    if len != 0 && len == longest { Some(len) } else { None }
}

/// The word of an automaton that never has a choice. Its roles are the slots of `named`, plus one.
const fn only_path<'s>(
    Dfa(words): Dfa<'_>,
    named: &Shape<'_>,
    shape: &'s Shape<'s>,
    budget: &mut Budget,
    runs: &mut [Element<'s>; MAX_RUNS],
) -> Option<usize> {
    let (mut row, mut len) = (0, 0);
    while row < words.len() && words[row + OTHERWISE] == FAILS {
        match (words[row + TO_ACCEPT], words[row + EDGE_COUNT]) {
            (0, 0) if len != 0 => return Some(len),
            (1.., 1) if len < MAX_RUNS && words[row + HEADER] != 0 => {
                let id = named.operands.slots[words[row + HEADER] as usize - 1].shape.id;
                let Some(slot) = shape.operands.find(id) else { return None };
                runs[len] = Element::new(shape.operands.slots[slot].operand(), 1);
                (row, len) = (words[row + HEADER + 1] as usize, len + 1);
                budget.spend(8);
            }
            _ => return None,
        }
    }
    None
}
