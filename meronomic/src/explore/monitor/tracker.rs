//! Follows one sequence closely enough to say afterwards which rules it ran into.
//!
//! A machine forgets whatever no longer affects the answer. So a tracked state is the machine's state
//! followed by a record that forgets nothing: the state of every term, the position, and the classes used.

use std::vec::Vec;

use crate::explore::error::Result;
use crate::explore::goal::Goal;
use crate::explore::meter::Meter;
use crate::explore::rules::{narrow, rules_of};
use crate::explore::sequence::classes::{Classes, Move, Pick, reads_history};
use crate::explore::sequence::machine::{Machine, Scratch};
use crate::explore::sequence::search::Search;
use crate::explore::sequence::ties::Ties;
use crate::explore::states::Map;
use crate::model::element::Form;
use crate::model::formula::Rule;
use crate::model::shape::Shape;
use crate::model::term::Test;
use crate::proof::Question;

pub struct Tracker {
    pub machine: Machine,
}

impl Tracker {
    pub fn new(shape: &'static Shape, meter: &mut Meter) -> Result<Self> {
        Self::of(&Question::about(shape), meter)
    }

    fn of(question: &Question<'_>, meter: &mut Meter) -> Result<Self> {
        let goal = Goal::new(question, Form::Sequence, meter)?;
        // The caller picks the operand, so where terms tell operands apart, each is a class of its own.
        let keep_apart =
            goal.atoms.iter().any(|atom| reads_history(atom) || matches!(atom.test, Test::Same(..)));
        let classes = Classes::new(&goal, |operand| keep_apart.then_some(operand));
        Ok(Self { machine: Machine::new(goal, Ties::default(), classes, meter)? })
    }

    /// The record before any element.
    pub fn blank_record(&self) -> Vec<u32> {
        let terms = self.machine.goal.atoms.iter().map(|atom| atom.test.start());
        terms.chain(core::iter::repeat_n(0, 1 + self.machine.used.len())).collect()
    }

    pub fn start(&self) -> Option<Vec<u32>> {
        Some([self.machine.start()?, self.blank_record()].concat())
    }

    pub fn record<'s>(&self, state: &'s [u32]) -> &'s [u32] {
        &state[self.machine.width()..]
    }

    /// Adds an element of `class` to a tracked state. False if it is plain that no member is left.
    pub fn step(&self, state: &mut [u32], class: usize, scratch: &mut Scratch) -> bool {
        let (state, record) = state.split_at_mut(self.machine.width());
        if self.machine.is_banned(state, class) {
            return false;
        }
        let step = self.move_of(record, class);
        let pick = if self.machine.keeps_history(state) { step.pick } else { Pick::Any };
        let is_open = self.machine.step(state, Move { pick, ..step }, scratch);
        if is_open {
            self.note(record, class);
        }
        is_open
    }

    fn move_of(&self, record: &[u32], class: usize) -> Move {
        let pick = match record[self.machine.goal.atoms.len() + 1..].get(class) {
            None => Pick::Any,
            Some(0) => Pick::Fresh,
            Some(_) => Pick::Used,
        };
        Move { class: class as u16, ways: 1, fills: 1, pick }
    }

    fn note(&self, record: &mut [u32], class: usize) {
        let step = self.move_of(record, class);
        let (terms, rest) = record.split_at_mut(self.machine.goal.atoms.len());
        self.machine.feed(terms, rest[0] + 1, step, |terms, atom, next| {
            terms[atom] = next;
            true
        });
        rest[0] = self.machine.horizon.min(rest[0] + 1);
        if let Some(is_used) = rest.get_mut(1 + class) {
            *is_used = 1;
        }
    }

    /// Rules that cannot all be met once `class` follows `record`: one if one will do, or else a set that
    /// is minimal as far as `meter` allows.
    pub fn blame(&self, record: &[u32], class: usize, meter: &mut Meter) -> Vec<Rule> {
        let mut record = record.to_vec();
        self.note(&mut record, class);
        let (terms, rest) = record.split_at(self.machine.goal.atoms.len());
        let terms: Map<_, _> = self.machine.goal.atoms.iter().map(|atom| atom.id).zip(terms).collect();
        let shape = self.machine.goal.alphabet.shape;
        let mut clash = |kept: &[Rule]| {
            let can_finish = meter.briefly(|meter| {
                let Self { machine } = Self::of(&Question::about(shape).keeping(kept), meter)?;
                match machine.resume(
                    rest[0],
                    |atom| *terms[&machine.goal.atoms[atom].id],
                    |class| rest[1 + class],
                ) {
                    Some(state) => Search::new(&machine).can_finish(&machine, &state, meter),
                    None => Ok(false),
                }
            });
            can_finish == Ok(false)
        };
        if clash(&[]) {
            return Vec::new();
        }
        let rules = rules_of(shape);
        if let Some(rule) = rules.iter().find(|rule| clash(&[**rule])) {
            return std::vec![*rule];
        }
        let Ok(rules) = narrow(rules, |kept| Ok::<_, core::convert::Infallible>(clash(kept)));
        rules
    }
}
