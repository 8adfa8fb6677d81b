//! Everything that is asked about spaces, as one question: is there a computon like this?

use super::circuit::{Circuit, FALSE, Lit, TRUE};
use super::rule_set::RuleSet;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{Rule, Scope, Selection, Term};
use crate::model::shape::Shape;
use crate::model::term::{Test, UNBOUNDED};

/// Asks for a member of `space` that meets `condition`.
#[derive(Clone, Copy)]
pub struct Question<'q, 's> {
    pub space: &'s Shape<'s>,
    /// If given, `space` and its parts keep only these of their rules.
    pub kept: Option<&'q [Rule<'s>]>,
    pub condition: Condition<'q, 's>,
    /// If given, the reductions of `space` itself have only these rules. Its parts are not affected.
    pub(super) chosen: Option<&'q RuleSet>,
}

#[derive(Clone, Copy)]
pub enum Condition<'q, 's> {
    None,
    Inside(&'s Shape<'s>),
    Outside(&'s Shape<'s>),
    /// It is a sequence or group with the operand in this slot.
    Uses(usize),
    /// It is a group with more than this many instances of some operand.
    Exceeds(u32),
    /// It is not this member, whose elements each have a count of 1 unless it is a group.
    Except(Form, &'q [Element<'s>]),
    /// It has another form, or other counts than these, which name each operand once.
    Recounted(Form, &'q [Element<'s>]),
}

impl<'s, 'q> Question<'q, 's> {
    pub const fn about(space: &'s Shape<'s>) -> Self {
        Self { space, kept: None, condition: Condition::None, chosen: None }
    }

    pub const fn and(self, condition: Condition<'q, 's>) -> Self {
        Self { condition, ..self }
    }

    pub const fn keeping(self, rules: &'q [Rule<'s>]) -> Self {
        Self { kept: Some(rules), ..self }
    }

    pub(super) const fn under(self, chosen: &'q RuleSet) -> Self {
        Self { chosen: Some(chosen), ..self }
    }

    /// True for the answers of the circuit's form. These use only operands of `space`.
    ///
    /// A primitive computon is treated as a sequence of length 1.
    pub const fn goal(&self, circuit: &mut Circuit<'_, 's>) -> Lit {
        let mut goal = circuit.relaxed_member(self.space, self.chosen, self.kept);
        if goal.0 == FALSE.0 {
            return FALSE;
        }
        if let Form::Primitive = circuit.form {
            let single = self.count(circuit, Selection::EVERYTHING, 1, 1);
            goal = circuit.and(goal, single);
        }
        let condition = match (self.condition, circuit.form) {
            (Condition::None, _) => TRUE,
            (Condition::Inside(other), _) => circuit.member(other),
            (Condition::Outside(other), _) => circuit.member(other).not(),
            (Condition::Uses(_), Form::Primitive)
            | (Condition::Exceeds(_), Form::Primitive | Form::Sequence) => FALSE,
            (Condition::Uses(slot), _) => self.count(circuit, Selection::one(self.space, slot), 1, UNBOUNDED),
            (Condition::Exceeds(count), _) => self.exceeds(circuit, count),
            (Condition::Except(form, elements), own) if form as u8 == own as u8 => {
                self.equals(circuit, form, elements).not()
            }
            (Condition::Recounted(form, counts), own) if form as u8 == own as u8 => {
                self.equals(circuit, Form::Parallel, counts).not()
            }
            (Condition::Except(..) | Condition::Recounted(..), _) => TRUE,
        };
        circuit.and(goal, condition)
    }

    const fn count(&self, circuit: &mut Circuit<'_, 's>, set: Selection, min: u32, max: u32) -> Lit {
        circuit.atom(Term::count(set, min, max), self.space)
    }

    const fn exceeds(&self, circuit: &mut Circuit<'_, 's>, count: u32) -> Lit {
        let (mut any, mut slot) = (FALSE, 0);
        while slot < self.space.operands.slots.len() {
            let lit = self.count(circuit, Selection::one(self.space, slot), count + 1, UNBOUNDED);
            (any, slot) = (circuit.or(any, lit), slot + 1);
        }
        any
    }

    /// Compares as members of `form` do: a group by its counts, and the others by position.
    const fn equals(&self, circuit: &mut Circuit<'_, 's>, form: Form, mut elements: &[Element<'s>]) -> Lit {
        let (mut all, mut len) = (TRUE, 0);
        while let [element, rest @ ..] = elements {
            len += element.count;
            // A primitive space has no table, and only one computon to be.
            if let Some(slot) = self.space.operands.find(element.operand.shape.id) {
                let operand = Selection::one(self.space, slot);
                let lit = match form {
                    Form::Parallel => self.count(circuit, operand, element.count, element.count),
                    _ => circuit
                        .atom(Term::new(Test::At(len), operand, Selection::NOTHING, Scope::Both), self.space),
                };
                all = circuit.and(all, lit);
            }
            elements = rest;
        }
        let length = self.count(circuit, Selection::EVERYTHING, len, len);
        circuit.and(all, length)
    }
}
