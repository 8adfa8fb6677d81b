//! Everything that is asked about spaces, as one question: is there a computon like this?

use super::circuit::{Circuit, FALSE, Lit, TRUE};
use super::rule_set::RuleSet;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{Casting, OperandBits, Reduction, Rule, Scope, Selection, Term};
use crate::model::shape::Shape;
use crate::model::term::{Dfa, Relation, Test, UNBOUNDED};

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
    /// It is not the member with these runs.
    Except(Form, &'q [Element<'s>]),
    /// It is no sequence that this automaton accepts, in which an operand's role is its slot plus one.
    Unmatched(Dfa<'s>),
    /// It has another form, or other counts than these, which name each operand once.
    Recounted(Form, &'q [Element<'s>]),
    /// It breaks one rule and obeys some others.
    Breaks {
        rule: HeldRule<'s>,
        obeyed: &'q [HeldRule<'s>],
    },
}

/// A rule of `reduction`, which made `holder`.
#[derive(Clone, Copy)]
pub struct HeldRule<'s> {
    pub(crate) holder: &'s Shape<'s>,
    pub(crate) reduction: &'s Reduction<'s>,
    pub(crate) rule: &'s Rule<'s>,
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
            (Condition::Breaks { rule, mut obeyed }, _) => {
                let mut all = circuit.rule(rule.holder, rule.reduction, rule.rule).not();
                while let [other, rest @ ..] = obeyed {
                    let holds = circuit.rule(other.holder, other.reduction, other.rule);
                    (all, obeyed) = (circuit.and(all, holds), rest);
                }
                all
            }
            (Condition::Uses(_), Form::Primitive)
            | (Condition::Exceeds(_), Form::Primitive | Form::Sequence) => FALSE,
            (Condition::Uses(slot), _) => self.count(circuit, Selection::one(self.space, slot), 1, UNBOUNDED),
            (Condition::Exceeds(count), _) => self.exceeds(circuit, count),
            (Condition::Unmatched(dfa), Form::Sequence) => {
                let term = Term::new(Test::Matches(dfa), Selection::NOTHING, Selection::NOTHING, Scope::Both);
                circuit.atom(Term { casting: Casting::Listed(self.space), ..term }, self.space).not()
            }
            (Condition::Except(Form::Sequence, runs), Form::Sequence) => self.has_runs(circuit, runs).not(),
            (Condition::Except(form, elements), own) if form as u8 == own as u8 => {
                self.equals(circuit, form, elements).not()
            }
            (Condition::Recounted(form, counts), own) if form as u8 == own as u8 => {
                self.equals(circuit, Form::Parallel, counts).not()
            }
            (Condition::Except(..) | Condition::Recounted(..) | Condition::Unmatched(_), _) => TRUE,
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

    /// True of one sequence. A long run costs no term for each element: if each operand has one run, counts and
    /// orders say it all, and otherwise the operand of the longest run fills the positions that others leave.
    const fn has_runs(&self, circuit: &mut Circuit<'_, 's>, runs: &[Element<'s>]) -> Lit {
        let (mut seen, mut has_one_run_each): (OperandBits, _) = ([0; _], true);
        let (mut rest, mut filler, mut longest) = (runs, usize::MAX, 1);
        while let [run, tail @ ..] = rest {
            let Some(slot) = self.space.operands.find(run.operand.shape.id) else { return FALSE };
            has_one_run_each &= seen[slot / 128] >> (slot % 128) & 1 == 0;
            seen[slot / 128] |= 1 << (slot % 128);
            (filler, longest) = if run.count > longest { (slot, run.count) } else { (filler, longest) };
            rest = tail;
        }
        let (mut rest, mut all, mut len, mut filled, mut previous) = (runs, TRUE, 0, 0, None);
        while let [run, tail @ ..] = rest
            && let Some(slot) = self.space.operands.find(run.operand.shape.id)
        {
            let (operand, end) = (Selection::one(self.space, slot), len + run.count);
            if has_one_run_each && longest > 1 {
                let enough = self.count(circuit, operand, run.count, UNBOUNDED);
                all = circuit.and(all, enough);
                if let Some(earlier) = previous {
                    let order = Term::new(Test::Related(Relation::NotAfter), earlier, operand, Scope::Both);
                    let order = circuit.atom(order, self.space);
                    all = circuit.and(all, order);
                }
            } else if slot == filler {
                filled += run.count;
            } else {
                while len < end && !circuit.overflowed {
                    len += 1;
                    let term = Term::new(Test::At(len), operand, Selection::NOTHING, Scope::Both);
                    let pinned = circuit.atom(term, self.space);
                    all = circuit.and(all, pinned);
                }
            }
            (rest, len, previous) = (tail, end, Some(operand));
        }
        if filled != 0 {
            let enough = self.count(circuit, Selection::one(self.space, filler), filled, UNBOUNDED);
            all = circuit.and(all, enough);
        }
        let no_more = self.count(circuit, Selection::EVERYTHING, 0, len);
        circuit.and(all, no_more)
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
