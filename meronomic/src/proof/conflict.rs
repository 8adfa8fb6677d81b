//! Narrows the rules of an empty space to a set in which each is needed: deletion-based core extraction.
//!
//! Of `p.contains(A)`, `p.len() <= 9` and `p.count(A) < 1`, it tries to do without each in turn. Only without
//! the second is there still no member, so that one goes.
//!
//! A rule is dropped only once the rest have been refuted, so what is left always clashes. It takes about one
//! proof for each rule. To start with few, it takes those that the first refutation used, or seemed to.

use super::id_set::IdSet;
use super::rules::{Listing, Narrowing};
use super::{Budget, Example, Found, Method, Question, answer, find_member, find_suspects};
use crate::model::formula::Rule;
use crate::model::shape::Shape;

/// Room for more rules than a refutation can rest on, and for the spaces that they are in.
const MAX_SEEN: usize = 8192;

pub struct Conflict {
    /// The rules are the first `len` of the output, in written order.
    pub len: usize,
    /// Without any one of them there is a member.
    pub is_minimal: bool,
}

/// Narrows the rules of an empty space, and of its parts, to those that make it empty.
pub const fn find_conflict<'s>(
    shape: &'s Shape<'s>,
    budget: &mut Budget,
    rules: &mut [Rule<'s>],
) -> Conflict {
    let question = Question::about(shape);
    let mut method = Method::best_for(&question);
    if let Method::Refinement(_) = method
        && let Found::Nothing = answer(&question, budget, Example::Any, &mut [], &mut method)
        && let Method::Refinement(chosen) = &method
    {
        return narrow(&question.under(chosen), budget, rules);
    }
    narrow(&question, budget, rules)
}

/// Narrows the rules that count in a `question` that has no answer.
pub(super) const fn narrow<'s>(
    question: &Question<'_, 's>,
    budget: &mut Budget,
    rules: &mut [Rule<'s>],
) -> Conflict {
    let mut suspects = [0; 512];
    find_suspects(question, budget, &mut suspects);
    let mut seen = [0; MAX_SEEN];
    let mut len = Listing::of(question, Some(&IdSet::new(&mut suspects)), &mut seen, rules).len;
    // Most suspects are needed, so dropping several at once would seldom succeed.
    let (mut chunk, mut is_minimal) = (len / 32, true);
    if !matches!(verdict(question, rules.split_at(len).0, budget), Found::Nothing) {
        seen = [0; _];
        let Listing { len: all, is_cut, .. } = Listing::of(question, None, &mut seen, rules);
        (len, chunk, is_minimal) = (all, all / 2, !is_cut);
    }
    let mut narrowing = Narrowing::new(rules.split_at_mut(len).0, chunk);
    while let Some(kept) = narrowing.trial() {
        // One hard trial must not starve the others.
        let mut loan = budget.lend(3);
        let found = verdict(question, kept, &mut loan);
        budget.reclaim(loan);
        narrowing.record(matches!(found, Found::Nothing));
        if let Found::Undecided = found {
            is_minimal &= !narrowing.is_last_round() && !budget.is_spent();
            if budget.is_spent() {
                break;
            }
        }
    }
    Conflict { len: narrowing.len, is_minimal }
}

const fn verdict<'s>(question: &Question<'_, 's>, kept: &[Rule<'s>], budget: &mut Budget) -> Found {
    budget.spend(6 * kept.len());
    find_member(&question.keeping(kept), budget, &mut [])
}
