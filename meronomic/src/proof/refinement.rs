//! Answers a question about many rules by solving few of them: counterexample-guided abstraction refinement.
//!
//! It looks for a member under the rules chosen so far, holds that against all rules, and chooses some that it
//! breaks. With 1,400 rules, among them `p(1) == A` and `p(1) == B`, it may find `[C]`, choose `p(1) == B`, find
//! `[B]`, choose `p(1) == A`, and then find nothing. The first candidate comes from [`precedence`].
//!
//! - If some of the rules leave no answer, neither do all. Those chosen then hold a conflict, and are few.
//! - A candidate counts only once it has obeyed every rule.
//! - Each round chooses at least one new rule, so the rounds end.
//!
//! A round costs one search under the chosen rules, and at most one pass over all of them. Their number grows
//! by a constant factor, so the last few searches cost the most.

use super::candidate::{Candidate, Scan};
use super::precedence::{self, Guess};
use super::rule_set::{RuleNumber, RuleSet, Size};
use super::{Budget, Condition, Example, Found, MAX_RUNS, Question, search_in};
use crate::model::element::Element;
use crate::model::form::Form;

/// Up to so many terms and connectives, one search under all rules is quicker.
const FEW_NODES: usize = 48;
/// About as many as one search has room for.
const MANY_NODES: usize = 1000;
/// The broken rules that a round chooses, besides one for each few that were chosen before.
const FIRST_QUOTA: usize = 3;

/// Whether `question` is better answered here than by one search.
pub(super) const fn suits(question: &Question<'_, '_>) -> bool {
    // Where the condition repeats many rules, the circuit of all of them folds at once.
    let may_fold = match question.condition {
        Condition::None | Condition::Uses(_) | Condition::Exceeds(_) | Condition::Unmatched(_) => false,
        Condition::Inside(other) | Condition::Outside(other) => Size::of(other).nodes > FEW_NODES,
        Condition::Except(..) | Condition::Recounted(..) => true,
    };
    matches!((question.kept, question.chosen), (None, None))
        && Size::of(question.space).nodes > if may_fold { MANY_NODES } else { FEW_NODES }
}

/// Adds to `chosen`. If there is no answer in this form, there is none under those rules alone.
#[inline(never)]
pub(super) const fn answer_in<'s>(
    form: Form,
    question: &Question<'_, 's>,
    chosen: &mut RuleSet,
    budget: &mut Budget,
    example: Example,
    output: &mut [Element<'s>],
) -> Found {
    let size = Size::of(question.space);
    let allowed = budget.for_reading(size);
    let mut refinement = Refinement { form, question, size, chosen, reading: allowed, resume: RuleNumber(0) };
    let mut runs = [Element::VACANT; MAX_RUNS];
    let found = refinement.run(budget, example, &mut runs);
    budget.repay(allowed, refinement.reading);
    if let Found::Member { len, .. } = found {
        let len = if len < output.len() { len } else { output.len() };
        output.split_at_mut(len).0.copy_from_slice(runs.split_at(len).0);
    }
    found
}

struct Refinement<'r, 's> {
    form: Form,
    question: &'r Question<'r, 's>,
    size: Size,
    chosen: &'r mut RuleSet,
    reading: Budget,
    /// Where the last pass stopped. The next goes on from there, so that no rule waits long for its turn.
    resume: RuleNumber,
}

impl<'s> Refinement<'_, 's> {
    const fn run(
        &mut self,
        budget: &mut Budget,
        example: Example,
        runs: &mut [Element<'s>; MAX_RUNS],
    ) -> Found {
        let (form, Question { space, condition, .. }) = (self.form, *self.question);
        if !matches!(form, Form::Primitive) {
            let used = if let Condition::Uses(slot) = condition { Some(slot) } else { None };
            let fits =
                space.operator.form().is_some() && matches!(condition, Condition::None | Condition::Uses(_));
            match precedence::guess(form, space, used, self.chosen, &mut self.reading, runs) {
                Guess::Refuted => return Found::Nothing,
                Guess::Member { len, .. } if fits => {
                    if let Some(found) = self.check(runs.split_at(len).0) {
                        return found;
                    }
                }
                Guess::Member { .. } | Guess::None => {}
            }
        }
        loop {
            let question = self.question.under(self.chosen);
            let len = match search_in(form, &question, budget, example, runs, &mut None) {
                Found::Member { len, .. } => len,
                found => return found,
            };
            if let Some(found) = self.check(runs.split_at(len).0) {
                return found;
            }
        }
    }

    /// Chooses some rules that `runs` breaks. Where there are none to choose, that is the end.
    const fn check(&mut self, runs: &[Element<'s>]) -> Option<Found> {
        let mut candidate = Candidate::new(self.question.space, self.form, runs, &mut self.reading);
        let (before, origin) = (self.chosen.len, self.resume);
        let (mut end, mut has_wrapped) = (RuleNumber(self.size.rules as u32), false);
        while self.chosen.len < before + FIRST_QUOTA + before / 4 {
            match candidate.scan(self.resume, end, &mut self.reading) {
                Scan::Breaks(rule) if self.chosen.insert(rule) => self.resume = RuleNumber(rule.0 + 1),
                Scan::Breaks(_) | Scan::OutOfBudget => return Some(Found::Undecided),
                Scan::Clean if !has_wrapped => {
                    (self.resume, end, has_wrapped) = (RuleNumber(0), origin, true)
                }
                Scan::Clean if self.chosen.len > before => break,
                Scan::Clean => return Some(Found::Member { form: self.form, len: runs.len() }),
            }
        }
        // Where so many rules matter, the rest cost less than more rounds would.
        if self.size.nodes <= MANY_NODES && 3 * self.chosen.len > self.size.rules {
            let mut number = 0;
            while number < self.size.rules {
                self.chosen.insert(RuleNumber(number as u32));
                number += 1;
            }
        }
        None
    }
}
