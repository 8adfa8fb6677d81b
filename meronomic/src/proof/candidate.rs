//! Holds one computon against many rules, and tells which it breaks.
//!
//! A [`Summary`] confirms most rules of a large space, whatever the computon's length. The [`Judge`] takes the rest.

use super::Budget;
use super::rule_set::RuleNumber;
use crate::model::claim::Kind;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{Node, Set, Term};
use crate::model::judge::Judge;
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::Shape;
use crate::model::summary::{Reading, Summary};
use crate::model::term::Test;

/// The units of budget in one of the judge's.
const JUDGE_UNIT: i64 = 6;

pub(super) struct Candidate<'c, 's> {
    space: &'s Shape<'s>,
    form: Form,
    judge: Judge<'c>,
    summary: Summary<MAX_OPERANDS>,
    is_summarised: bool,
}

pub(super) enum Scan {
    /// It obeys every rule in the range.
    Clean,
    Breaks(RuleNumber),
    OutOfBudget,
}

impl<'c, 's> Candidate<'c, 's> {
    /// `runs` must be a member of `space` before its reductions.
    pub(super) const fn new(
        space: &'s Shape<'s>,
        form: Form,
        runs: &'c [Element<'c>],
        budget: &mut Budget,
    ) -> Self {
        let mut summary = Summary::EMPTY;
        let is_summarised = matches!(summary.read(&space.operands, runs), Reading::Whole);
        budget.spend(10 + 5 * runs.len());
        Self { space, form, judge: Judge::new(form, runs), summary, is_summarised }
    }

    /// Looks for a broken rule with a number from `start` on, and before `end`.
    pub(super) const fn scan(&mut self, start: RuleNumber, end: RuleNumber, budget: &mut Budget) -> Scan {
        let (start, end, limit) = (start.0 as usize, end.0 as usize, budget.left());
        let (mut holder, mut newest, mut work, mut scan) = (self.space, 0, 0, Scan::Clean);
        self.judge.allowance = limit / JUDGE_UNIT;
        while let (Some(reduction), Scan::Clean) = (&holder.reduction, &scan)
            && newest < end
        {
            let (len, mut age) = (reduction.rules.len(), start.saturating_sub(newest));
            while age < len && newest + age < end {
                let rule = &reduction.rules[len - 1 - age];
                let is_confirmed = match (self.form, rule.claims, &reduction.nodes[rule.start]) {
                    _ if !self.is_summarised => false,
                    (Form::Sequence, [first, second], _) => {
                        self.summary.confirms(first)
                            && (matches!(second.kind, Kind::None) || self.summary.confirms(second))
                    }
                    // Claims are about sequences.
                    (
                        Form::Parallel,
                        _,
                        Node::Term(term @ Term { test: Test::Count { min, max }, x: Set::One(slot), .. }),
                    ) => {
                        let count = self.summary.count(*slot);
                        rule.end == rule.start + 1
                            && term.scope.covers(Form::Parallel)
                            && *min <= count
                            && count <= *max
                    }
                    _ => false,
                };
                let obeys = is_confirmed || self.judge.obeys(holder, reduction, rule);
                work += 3;
                if self.judge.allowance < 0 || work > limit {
                    scan = Scan::OutOfBudget;
                    break;
                } else if !obeys {
                    scan = Scan::Breaks(RuleNumber((newest + age) as u32));
                    break;
                }
                age += 1;
            }
            (holder, newest, work) = (reduction.base, newest + len, work + 1);
        }
        budget.spend((work + (limit / JUDGE_UNIT - self.judge.allowance) * JUDGE_UNIT) as usize);
        scan
    }
}
