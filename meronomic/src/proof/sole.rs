//! The member of a space that leaves no choice: find one, then ask for another.

use super::candidate::{Candidate, Scan};
use super::dictated::dictated;
use super::rule_set::{RuleNumber, Size};
use super::{Budget, Condition, Example, Found, MAX_RUNS, Method, Question, answer, find_member};
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::shape::Shape;
use crate::model::term::matches::HEADER;
use crate::model::term::{Dfa, FAILS};

/// A sequence with more runs is told from others by an automaton, and not by a term for each.
const FEW_RUNS: usize = 6;
/// The words in the row of a state that has one edge.
const ROW: usize = HEADER + 2;

pub enum Sole {
    /// The only member is the first `len` elements of the output, without bodies.
    One {
        form: Form,
        len: usize,
    },
    Several,
    Nothing,
    /// The budget ran out, or the member does not fit in the output.
    Unknown,
}

/// The member of a space that has exactly one.
pub const fn sole_member<'s>(
    shape: &'s Shape<'s>,
    budget: &mut Budget,
    elements: &mut [Element<'s>],
) -> Sole {
    // A long body earns its cost, since a plan has room for few of them.
    let allowed = budget.credit();
    let mut credit = allowed;
    let sole = settle(shape, &mut credit, elements);
    budget.repay(allowed, credit);
    sole
}

const fn settle<'s>(shape: &'s Shape<'s>, budget: &mut Budget, elements: &mut [Element<'s>]) -> Sole {
    let (question, mut runs) = (Question::about(shape), [Element::VACANT; MAX_RUNS]);
    let (form, len) = if let Some(form @ (Form::Sequence | Form::Parallel)) = shape.operator.form()
        && let Some(len) = dictated(shape, form, budget, &mut runs)
    {
        let end = RuleNumber(Size::of(shape).rules as u32);
        match Candidate::new(shape, form, runs.split_at(len).0, budget).scan(RuleNumber(0), end, budget) {
            Scan::Clean => (form, len),
            Scan::Breaks(_) => return Sole::Nothing,
            Scan::OutOfBudget => return Sole::Unknown,
        }
    } else {
        let (form, len) =
            match answer(&question, budget, Example::Any, &mut runs, &mut Method::best_for(&question)) {
                Found::Member { form, len } => (form, join_neighbours(runs.split_at_mut(len).0)),
                Found::Nothing => return Sole::Nothing,
                Found::Undecided => return Sole::Unknown,
            };
        match find_another(shape, form, runs.split_at(len).0, budget) {
            Found::Member { .. } => return Sole::Several,
            Found::Nothing => (form, len),
            Found::Undecided => return Sole::Unknown,
        }
    };
    let Some(len) = spell_out(form, runs.split_at(len).0, elements) else { return Sole::Unknown };
    budget.spend(2 * len);
    Sole::One { form, len }
}

/// Makes one run of neighbours with one operand, and returns how many runs are left.
const fn join_neighbours(runs: &mut [Element<'_>]) -> usize {
    let (mut len, mut index) = (0, 0);
    while index < runs.len() {
        if len != 0 && runs[len - 1].operand.shape.id.0 == runs[index].operand.shape.id.0 {
            runs[len - 1].count += runs[index].count;
        } else {
            (runs[len], len) = (runs[index], len + 1);
        }
        index += 1;
    }
    len
}

const fn find_another<'s>(
    shape: &'s Shape<'s>,
    form: Form,
    runs: &[Element<'s>],
    budget: &mut Budget,
) -> Found {
    let mut words = [0; ROW * (MAX_RUNS + 1)];
    let condition = if let Form::Sequence = form
        && runs.len() > FEW_RUNS
        && let Some(len) = write_path(shape, runs, &mut words)
    {
        budget.spend(len / 3);
        Condition::Unmatched(Dfa(words.split_at(len).0))
    } else {
        Condition::Except(form, runs)
    };
    find_member(&Question::about(shape).and(condition), budget, &mut [])
}

/// Writes an automaton that accepts only `runs`, and returns its number of words if it fits.
const fn write_path(shape: &Shape<'_>, mut runs: &[Element<'_>], words: &mut [u32]) -> Option<usize> {
    let mut row = 0;
    while let [run, rest @ ..] = runs {
        let Some(slot) = shape.operands.find(run.operand.shape.id) else { return None };
        let end = row + ROW * run.count as usize;
        while row < end {
            let Some(written) = words.split_at_mut(row).1.first_chunk_mut() else { return None };
            (*written, row) = ([1, 0, FAILS, 1, slot as u32 + 1, (row + ROW) as u32], row + ROW);
        }
        runs = rest;
    }
    let Some(written) = words.split_at_mut(row).1.first_chunk_mut() else { return None };
    *written = [0, 1, FAILS, 0];
    Some(row + HEADER)
}

/// Writes each element of a sequence on its own, and returns how many there are if they fit.
const fn spell_out<'s>(form: Form, mut runs: &[Element<'s>], elements: &mut [Element<'s>]) -> Option<usize> {
    let mut len = 0;
    while let [run, rest @ ..] = runs {
        let (copies, count) =
            if let Form::Parallel = form { (1, run.count) } else { (run.count as usize, 1) };
        let end = len + copies;
        if end > elements.len() {
            return None;
        }
        while len < end {
            elements[len] = Element::new(run.operand, count);
            len += 1;
        }
        runs = rest;
    }
    Some(len)
}
