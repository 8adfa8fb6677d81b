//! The commonest question, without a circuit: is there a member of a `seq` or `par` whose rules are a few terms?
//!
//! Such rules are already the literals that the solvers take, so there is nothing for a tableau to choose.

use super::alphabet::Alphabet;
use super::literal::Literal;
use super::word::{MAX_LETTERS, Outcome, Word};
use super::{Budget, Found, group, sequence};
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::Node;
use crate::model::shape::Shape;

const MAX_LITERALS: usize = 24;

/// `None` if the rules are not like that, or are hard. `shape` is a `seq` or `par` with members of this form.
#[inline(never)]
pub(super) const fn answer<'s>(
    form: Form,
    shape: &'s Shape<'s>,
    budget: &mut Budget,
    runs: &mut [Element<'s>],
) -> Option<Found> {
    if shape.operands.slots.len() > MAX_LETTERS {
        return None;
    }
    let alphabet = Alphabet::new(shape, &[], budget);
    let (mut literals, mut len, mut holder) = ([Literal::VACANT; MAX_LITERALS], 0, shape);
    while let Some(reduction) = &holder.reduction {
        let mut rules = reduction.rules;
        while let [rule, rest @ ..] = rules {
            let (term, holds) = match (&reduction.nodes[rule.start], rule.end - rule.start) {
                (Node::Term(term), 1) => (term, true),
                (Node::Term(term), 2) => (term, false),
                _ => return None,
            };
            debug_assert!(holds || matches!(reduction.nodes[rule.start + 1], Node::Not));
            if len == MAX_LITERALS || !term.scope.covers(form) {
                return None;
            }
            literals[len] = Literal::new(term, holder, &alphabet, budget);
            if !holds {
                literals[len].negate();
            }
            (rules, len) = (rest, len + 1);
        }
        holder = reduction.base;
    }
    let (literals, mut word) = (literals.split_at_mut(len).0, Word::new(form));
    let mut loan = budget.lend(8);
    let outcome = match form {
        Form::Parallel => group::solve(literals, &alphabet, &mut loan, &mut word),
        Form::Primitive | Form::Sequence => sequence::solve(literals, &alphabet, false, &mut loan, &mut word),
    };
    budget.reclaim(loan);
    match outcome {
        Outcome::Found => Some(alphabet.spell(&word, runs)),
        Outcome::Refuted => Some(Found::Nothing),
        Outcome::GaveUp => None,
    }
}
