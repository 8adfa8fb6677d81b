//! A lower bound on the judge's work, so that a plan far past the limit is refused before that work is done.
//!
//! A term costs a step for each element until it settles. The bound counts the terms that are sure not to
//! settle, so it never refuses a plan that the judge would have accepted.

use crate::model::claim::Kind;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{Casting, Node, Set, Term};
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::{Operator, Shape};
use crate::model::term::{FAILS, IN_X, Relation, Role, Run, Test, UNBOUNDED};

/// Whether accepting the sequence `elements` as a member of `shape` is sure to take more than `allowance` steps.
pub(super) const fn exceeds<'s>(shape: &'s Shape<'s>, elements: &[Element<'s>], allowance: i64) -> bool {
    let (len, mut nodes, mut link) = (elements.len(), 0, shape);
    while let Some(reduction) = &link.reduction {
        (nodes, link) = (nodes + reduction.nodes.len(), reduction.base);
    }
    if len as i64 * nodes as i64 <= allowance || !matches!(shape.operator, Operator::Seq) {
        return false;
    }
    let (mut counts, mut rest) = ([0_u32; MAX_OPERANDS], elements);
    while let [element, tail @ ..] = rest {
        if let Some(slot) = shape.operands.find(element.operand.shape.id) {
            counts[slot] += 1;
        }
        rest = tail;
    }
    let (mut steps, mut link) = (0, shape);
    while let Some(reduction) = &link.reduction {
        let mut rules = reduction.rules;
        while let ([rule, rest @ ..], true) = (rules, steps <= allowance) {
            // The judge reads a rule with claims from its summary.
            let mut index = if let Kind::None = rule.claims[0].kind { rule.start } else { rule.end };
            while index < rule.end {
                if let Node::Term(term) = &reduction.nodes[index]
                    && term.scope.covers(Form::Sequence)
                    && never_settles(term, rule.end - rule.start == 1, &counts, len)
                {
                    steps += len as i64;
                }
                index += 1;
            }
            rules = rest;
        }
        link = reduction.base;
    }
    steps > allowance
}

/// `must_hold` says that the term is a whole rule, so that it cannot fail in a member. `false` is always safe.
const fn never_settles(term: &Term<'_>, must_hold: bool, counts: &[u32], len: usize) -> bool {
    match term.test {
        Test::Last | Test::Related(Relation::Before) => true,
        Test::Related(Relation::After) => false,
        Test::Related(_) | Test::Matches(_) | Test::Injective => must_hold,
        Test::Count { max, .. } => {
            let times = match (term.casting, term.x) {
                (Casting::Sets, Set::One(slot)) => counts[slot as usize],
                (Casting::Sets, Set::Everything) => len as u32,
                _ => return must_hold && max != UNBOUNDED,
            };
            let (start, run) = (term.test.start(), Run { times, ..Run::of(Role(IN_X)) });
            start < FAILS && term.test.step(start, &run) < FAILS
        }
        Test::At(_) | Test::Same(..) | Test::Compare { .. } | Test::Surjective(_) | Test::Projected(_) => {
            false
        }
    }
}
