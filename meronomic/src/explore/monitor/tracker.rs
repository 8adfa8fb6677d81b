//! Follows one given sequence, closely enough to say afterwards which rules it ran into.
//!
//! A machine forgets whatever no longer affects the answer, and leaves open which operand of a class a move
//! takes. So a tracked state is the machine's state, then the operand of each open group of tied positions,
//! and then a *record* that forgets nothing: the state of every term, the position, and the operands used.

use core::convert::Infallible;
use std::vec::Vec;

use crate::explore::error::Result;
use crate::explore::goal::Goal;
use crate::explore::meter::Meter;
use crate::explore::rules::{narrow, rules_of};
use crate::explore::sequence::classes::{Classes, Move, Pick};
use crate::explore::sequence::machine::{Machine, Mover, Scratch};
use crate::explore::sequence::search::Search;
use crate::explore::sequence::ties::{Tie, Ties};
use crate::explore::states::Map;
use crate::model::form::Form;
use crate::model::formula::Rule;
use crate::model::shape::Shape;
use crate::proof::Question;

pub(super) struct Tracker<'s> {
    pub machine: Machine<'s>,
    /// Writes the record. If any term asks which operand an element is, each has a class of its own here.
    recorder: Machine<'s>,
}

impl<'s> Tracker<'s> {
    pub(super) fn new(shape: &'s Shape<'s>, meter: &mut Meter) -> Result<Self> {
        let mut goal = || Goal::new(&Question::about(shape), Form::Sequence, meter);
        let (mut goal, recorded) = (goal()?, goal()?);
        let keep_apart = goal.atoms.iter().any(|atom| atom.traits().tells_operands_apart());
        let classes = Classes::new(&recorded, |operand| keep_apart.then_some(operand));
        let recorder = Machine::new(recorded, Ties::default(), classes, meter)?;
        let ties = Ties::take(&mut goal, meter)?;
        let classes = Classes::new(&goal, |_| ());
        Ok(Self { machine: Machine::new(goal, ties, classes, meter)?, recorder })
    }

    /// The classes that the other methods take.
    pub(super) fn classes(&self) -> &Classes {
        &self.recorder.classes
    }

    /// The record before any element.
    pub(super) fn blank_record(&self) -> Vec<u32> {
        let terms = self.recorder.goal.atoms.iter().map(|atom| atom.test.start());
        terms.chain(core::iter::repeat_n(0, 1 + self.recorder.used.len())).collect()
    }

    pub(super) fn start(&self) -> Option<Vec<u32>> {
        Some([self.machine.start()?, std::vec![0; self.machine.ties.groups], self.blank_record()].concat())
    }

    pub(super) fn record<'r>(&self, state: &'r [u32]) -> &'r [u32] {
        &state[self.machine.width() + self.machine.ties.groups..]
    }

    /// Adds an element of `class` to a tracked state. False if it is plain that no member is left.
    pub(super) fn push(&self, state: &mut [u32], class: usize, scratch: &mut Scratch) -> bool {
        let (state, rest) = state.split_at_mut(self.machine.width());
        let (tied, record) = rest.split_at_mut(self.machine.ties.groups);
        let mut step = self.recorded_move(record, class);
        step.class = self.machine.classes.of[self.classes().first(class)];
        if !self.machine.keeps_history(state) {
            step.pick = Pick::Any;
        }
        match self.machine.ties.at(self.machine.position(state) + 1) {
            Tie::Free => {}
            Tie::First { group, size } => (tied[group as usize], step.fills) = (class as u32, size as u16),
            Tie::Echo { group, .. } if tied[group as usize] != class as u32 => return false,
            Tie::Echo { group, is_last, .. } => {
                (step.pick, step.fills) = (Pick::Echo, 0);
                if is_last {
                    tied[group as usize] = 0;
                }
            }
        }
        let is_open =
            !self.machine.is_banned(state, step.class.into()) && self.machine.step(state, step, scratch);
        if is_open {
            self.note(record, class);
        }
        is_open
    }

    fn recorded_move(&self, record: &[u32], class: usize) -> Move {
        let pick = match record[self.recorder.goal.atoms.len() + 1..].get(class) {
            None => Pick::Any,
            Some(0) => Pick::FRESH,
            Some(_) => Pick::Tier(1),
        };
        Move { pick, ..Move::any(class as u16, 1) }
    }

    fn note(&self, record: &mut [u32], class: usize) {
        let step = self.recorded_move(record, class);
        let (terms, rest) = record.split_at_mut(self.recorder.goal.atoms.len());
        let position = rest[0] + 1;
        for (atom, role) in self.recorder.concerned(position, step) {
            terms[atom] = self.recorder.advance(atom, role, terms[atom], position, step);
        }
        rest[0] = position.min(self.recorder.horizon);
        if let Some(is_used) = rest.get_mut(1 + class) {
            *is_used = 1;
        }
    }

    /// Rules that cannot all be met once `class` follows `record`: one if one will do, or else a set that
    /// is minimal as far as `meter` allows.
    pub(super) fn blame(&self, record: &[u32], class: usize, meter: &mut Meter) -> Vec<Rule<'s>> {
        let mut record = record.to_vec();
        self.note(&mut record, class);
        let (terms, rest) = record.split_at(self.recorder.goal.atoms.len());
        let (position, is_used) = (rest[0], &rest[1..]);
        let terms: Map<_, _> = self.recorder.goal.atoms.iter().map(|atom| atom.id).zip(terms).collect();
        let shape = self.recorder.goal.alphabet.shape;
        let can_finish = |kept: &[Rule], meter: &mut Meter| {
            let goal = Goal::new(&Question::about(shape).keeping(kept), Form::Sequence, meter)?;
            let classes = Classes::new(&goal, |_| ());
            let machine = Machine::new(goal, Ties::default(), classes, meter)?;
            let used = |class: usize| {
                machine.classes.members[class].iter().map(|it| is_used[usize::from(*it)]).sum()
            };
            match machine.resume(position, |atom| *terms[&machine.goal.atoms[atom].id], used) {
                Some(state) => Search::new(&machine).can_finish(&machine, &state, meter),
                None => Ok(false),
            }
        };
        let mut clash = |kept: &[Rule]| meter.briefly(|meter| can_finish(kept, meter)) == Ok(false);
        if clash(&[]) {
            return Vec::new();
        }
        let rules = rules_of(shape);
        if let Some(rule) = rules.iter().find(|rule| clash(&[**rule])) {
            return std::vec![*rule];
        }
        let Ok(rules) = narrow(rules, |kept| Ok::<_, Infallible>(clash(kept)));
        rules
    }
}

/// Its moves are the classes that [`Tracker::push`] takes.
impl Mover for Tracker<'_> {
    fn moves(&self, state: &[u32], moves: &mut Vec<Move>) {
        moves.clear();
        moves.extend((0..self.classes().len()).map(|class| self.recorded_move(self.record(state), class)));
    }

    fn effort(&self, step: Move) -> usize {
        2 * self.recorder.effort(step)
    }

    fn step(&self, state: &mut [u32], step: Move, scratch: &mut Scratch) -> bool {
        self.push(state, step.class.into(), scratch)
    }
}
