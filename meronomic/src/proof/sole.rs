//! The member of a space that leaves no choice.

use super::{Budget, Condition, Found, MAX_RUNS, Question, find_member};
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::shape::Shape;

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
    let mut runs = [Element::VACANT; MAX_RUNS];
    let (form, runs) = match find_member(&Question::about(shape), budget, &mut runs) {
        Found::Member { form, len } => (form, runs.split_at(len).0),
        Found::Nothing => return Sole::Nothing,
        Found::Undecided => return Sole::Unknown,
    };
    let Some(len) = spell_out(form, runs, elements) else { return Sole::Unknown };
    budget.spend(2 * len);
    let another = Question::about(shape).and(Condition::Except(form, elements.split_at(len).0));
    match find_member(&another, budget, &mut []) {
        Found::Member { .. } => Sole::Several,
        Found::Nothing => Sole::One { form, len },
        Found::Undecided => Sole::Unknown,
    }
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
