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
use crate::model::claim::Kind;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::shape::Shape;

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
        Condition::Except(..) | Condition::Recounted(..) | Condition::Breaks { .. } => true,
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
    let found = match refinement.guess(&mut runs) {
        Some(found) => found,
        None if size.nodes > MANY_NODES => refinement.rounds(budget, &mut runs),
        None => refinement.rounds_and_search(budget, example, &mut runs),
    };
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
    const fn guess(&mut self, runs: &mut [Element<'s>; MAX_RUNS]) -> Option<Found> {
        let Question { space, condition, .. } = *self.question;
        if let Form::Primitive = self.form {
            return None;
        }
        let used = if let Condition::Uses(slot) = condition { Some(slot) } else { None };
        let fits =
            space.operator.form().is_some() && matches!(condition, Condition::None | Condition::Uses(_));
        match precedence::guess(self.form, space, used, self.chosen, &mut self.reading, runs) {
            Guess::Refuted => Some(Found::Nothing),
            Guess::Member { len, .. } if fits => self.check(runs.split_at(len).0, true),
            Guess::Member { .. } | Guess::None => None,
        }
    }

    /// A candidate with no run to spare breaks fewer rules, so shortening it pays.
    const fn rounds(&mut self, budget: &mut Budget, runs: &mut [Element<'s>]) -> Found {
        loop {
            let question = self.question.under(self.chosen);
            let len = match search_in(self.form, &question, budget, Example::Short, runs, &mut None) {
                Found::Member { len, .. } => len,
                found => return found,
            };
            if let Some(found) = self.check(runs.split_at(len).0, false) {
                return found;
            }
        }
    }

    /// Where one search has room for all rules, it gets the whole budget, and the rounds a share on credit.
    ///
    /// The rounds go first if most rules are about single operands, since a short candidate leaves most of
    /// those alone. Other rules may break one at a time, as `p.len() != 1`, `p.len() != 2` and so on do.
    const fn rounds_and_search(
        &mut self,
        budget: &mut Budget,
        example: Example,
        runs: &mut [Element<'s>],
    ) -> Found {
        let rounds_go_first = 2 * claimed_rules(self.question.space) >= self.size.rules;
        let lent = budget.part(if rounds_go_first { 1 } else { 4 });
        let (mut share, mut found) = (lent, Found::Undecided);
        if rounds_go_first {
            found = self.rounds(&mut share, runs);
        }
        if let Found::Undecided = found {
            found = search_in(self.form, self.question, budget, example, runs, &mut None);
            match found {
                Found::Nothing => self.chosen.insert_all(self.size),
                Found::Undecided if !rounds_go_first => found = self.rounds(&mut share, runs),
                Found::Undecided | Found::Member { .. } => {}
            }
        }
        budget.repay(lent, share);
        found
    }

    /// Chooses some rules that `runs` breaks. Where there are none to choose, that is the end.
    const fn check(&mut self, runs: &[Element<'s>], is_guess: bool) -> Option<Found> {
        let mut candidate = Candidate::new(self.question.space, self.form, runs, &mut self.reading);
        let (before, origin) = (self.chosen.len, self.resume);
        let (mut end, mut has_wrapped) = (RuleNumber(self.size.rules as u32), false);
        while self.chosen.len < before + FIRST_QUOTA + before / 4 {
            match candidate.scan(self.resume, end, &mut self.reading) {
                Scan::Breaks(rule) if self.chosen.insert(rule) => self.resume = RuleNumber(rule.0 + 1),
                // Only a guess can break a rule that is chosen already.
                Scan::Breaks(rule) if is_guess && self.chosen.contains(rule) => return None,
                Scan::Breaks(_) | Scan::OutOfBudget => return Some(Found::Undecided),
                Scan::Clean if !has_wrapped => {
                    (self.resume, end, has_wrapped) = (RuleNumber(0), origin, true)
                }
                Scan::Clean if self.chosen.len > before => break,
                Scan::Clean => return Some(Found::Member { form: self.form, len: runs.len() }),
            }
        }
        None
    }
}

const fn claimed_rules(mut shape: &Shape<'_>) -> usize {
    let mut claimed = 0;
    while let Some(reduction) = &shape.reduction {
        let mut rules = reduction.rules;
        while let [rule, rest @ ..] = rules {
            (claimed, rules) = (claimed + !matches!(rule.claims[0].kind, Kind::None) as usize, rest);
        }
        shape = reduction.base;
    }
    claimed
}
