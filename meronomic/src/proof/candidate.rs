//! Holds one computon against many rules, and tells which it breaks.
//!
//! Most terms of a large space are about single operands. Those are read from where each operand first and
//! last occurs, whatever the computon's length. The [`Judge`] takes the rest.

use super::Budget;
use super::rule_set::RuleNumber;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{Node, Rule, Set, Term};
use crate::model::judge::Judge;
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::Shape;
use crate::model::term::{Relation, Test};

/// The units of budget in one of the judge's.
const JUDGE_UNIT: i64 = 6;

pub(super) struct Candidate<'c, 's> {
    space: &'s Shape<'s>,
    form: Form,
    judge: Judge<'c>,
    len: u64,
    /// By slot: how often it occurs, and its first and last run, from 1.
    count: [u64; MAX_OPERANDS],
    first: [u16; MAX_OPERANDS],
    last: [u16; MAX_OPERANDS],
    work: i64,
}

pub(super) enum Scan {
    /// It obeys every rule in the range.
    Clean,
    Breaks(RuleNumber),
    OutOfBudget,
}

impl<'c, 's> Candidate<'c, 's> {
    /// `runs` must be a member of `space` before its reductions.
    pub(super) const fn new(space: &'s Shape<'s>, form: Form, mut runs: &'c [Element<'c>]) -> Self {
        let (judge, work) = (Judge::new(form, runs), 10 + 4 * runs.len() as i64);
        let mut this = Self { space, form, judge, len: 0, count: [0; _], first: [0; _], last: [0; _], work };
        let mut place = 1;
        while let [run, rest @ ..] = runs {
            if let Some(slot) = space.operands.find(run.operand.shape.id) {
                if this.count[slot] == 0 {
                    this.first[slot] = place;
                }
                (this.count[slot], this.last[slot]) = (this.count[slot] + run.count as u64, place);
            }
            (this.len, runs, place) = (this.len + run.count as u64, rest, place + 1);
        }
        this
    }

    /// Looks for a broken rule with a number from `start` on, and before `end`.
    pub(super) const fn scan(&mut self, start: RuleNumber, end: RuleNumber, budget: &mut Budget) -> Scan {
        let (start, end, limit) = (start.0 as usize, end.0 as usize, budget.left());
        let (mut holder, mut newest, mut scan) = (self.space, 0, Scan::Clean);
        self.judge.allowance = limit / JUDGE_UNIT;
        'links: while let Some(reduction) = &holder.reduction
            && newest < end
        {
            let (len, mut age) = (reduction.rules.len(), if start > newest { start - newest } else { 0 });
            while age < len && newest + age < end {
                let rule = &reduction.rules[len - 1 - age];
                let obeys = match &reduction.nodes[rule.start] {
                    Node::Term(term) if rule.end == rule.start + 1 => self.holds(holder, term),
                    _ => self.obeys(holder, reduction.nodes, rule),
                };
                if self.judge.allowance < 0 || self.work > limit {
                    scan = Scan::OutOfBudget;
                    break 'links;
                }
                if !obeys {
                    scan = Scan::Breaks(RuleNumber((newest + age) as u32));
                    break 'links;
                }
                age += 1;
            }
            (holder, newest, self.work) = (reduction.base, newest + len, self.work + 1);
        }
        budget.spend((self.work + (limit / JUDGE_UNIT - self.judge.allowance) * JUDGE_UNIT) as usize);
        self.work = 0;
        scan
    }

    const fn obeys(&mut self, holder: &Shape<'s>, nodes: &[Node<'s>], rule: &Rule<'s>) -> bool {
        // A stack of truth values, with the top in the lowest bit.
        let (mut stack, mut index) = (0_u128, rule.start);
        while index < rule.end {
            stack = match &nodes[index] {
                Node::Term(term) => stack << 1 | self.holds(holder, term) as u128,
                Node::Member(other) => stack << 1 | self.judge.is_member(other) as u128,
                Node::Not => stack ^ 1,
                Node::And => (stack >> 1) & (stack | !1),
                Node::Or => (stack >> 1) | (stack & 1),
            };
            (index, self.work) = (index + 1, self.work + 1);
        }
        stack & 1 == 1
    }

    const fn holds(&mut self, holder: &Shape<'s>, term: &Term<'s>) -> bool {
        self.work += 3;
        match *term {
            Term { test: Test::Count { min, max }, x: x @ (Set::One(_) | Set::Everything), .. } => {
                let count = if let Set::One(slot) = x { self.count[slot as usize] } else { self.len };
                min as u64 <= count && count <= max as u64 && term.scope.covers(self.form)
            }
            Term { test: Test::Related(relation), x: Set::One(x), y: Set::One(y), .. }
                if matches!(self.form, Form::Sequence) && x != y =>
            {
                let (x, y) = (x as usize, y as usize);
                match relation {
                    _ if self.count[x] == 0 => true,
                    Relation::NotAfter | Relation::NotRightAfter
                        if self.count[y] == 0 || self.last[x] < self.first[y] =>
                    {
                        true
                    }
                    Relation::NotAfter => false,
                    _ if self.count[y] == 0 => false,
                    Relation::After => self.first[y] < self.first[x],
                    Relation::Before => self.last[x] < self.last[y],
                    Relation::RightAfter
                    | Relation::AfterOwn
                    | Relation::RightBefore
                    | Relation::BeforeOwn
                    | Relation::NotRightAfter => self.judge.holds(holder, term),
                }
            }
            _ => self.judge.holds(holder, term),
        }
    }
}
