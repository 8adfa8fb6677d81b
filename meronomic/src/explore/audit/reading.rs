//! One rule alone: a [`Recorder`] of its terms, and the circuit that joins them.

use std::vec;
use std::vec::Vec;

use crate::explore::alphabet::Alphabet;
use crate::explore::error::Result;
use crate::explore::meter::Meter;
use crate::explore::record::{Cast, CastTerm, Recorder};
use crate::model::claim::Claim;
use crate::model::form::Form;
use crate::model::formula::{Reduction, Rule};
use crate::model::judge::Judge;
use crate::model::shape::Shape;
use crate::model::term::{FAILS, State, Test};
use crate::proof::circuit::{Circuit, FALSE, Gate, Lit};

/// Something that a trace can break.
#[derive(Clone, Copy)]
pub(super) enum Subject<'s> {
    Rule {
        holder: &'s Shape<'s>,
        reduction: &'s Reduction<'s>,
        rule: &'s Rule<'s>,
    },
    /// The trace is a member of some part of this unreduced union.
    Union(&'s Shape<'s>),
}

impl<'s> Subject<'s> {
    pub(super) fn text(self) -> &'s str {
        match self {
            Self::Rule { rule, .. } => rule.text,
            Self::Union(_) => "agg(…).contains(p)",
        }
    }

    pub(super) fn claims(self) -> [Claim; 2] {
        match self {
            Self::Rule { rule, .. } => rule.claims,
            Self::Union(_) => [Claim::NONE; 2],
        }
    }

    pub(super) fn holds_of_nothing(self) -> bool {
        match self {
            Self::Rule { holder, reduction, rule } => {
                Judge::new(Form::Sequence, &[]).obeys(holder, reduction, rule)
            }
            Self::Union(_) => false,
        }
    }

    /// Its circuit, in as much memory as it takes.
    fn lower(self, meter: &mut Meter) -> Result<(Vec<Gate<'s>>, Lit)> {
        let mut size = 16;
        loop {
            let mut gates = meter.filled(Gate::False, size)?;
            let (mut keys, mut lits) = (meter.filled(0, size * 2)?, meter.filled(FALSE, size * 2)?);
            let mut circuit = Circuit::new(Form::Sequence, &mut gates, &mut keys, &mut lits);
            let root = match self {
                Self::Rule { holder, reduction, rule } => circuit.rule(holder, reduction, rule),
                Self::Union(shape) => circuit.member(shape),
            };
            meter.work(size * 16 + circuit.work * 32)?;
            if let Circuit { len, overflowed: false, .. } = circuit {
                gates.truncate(len);
                return Ok((gates, root));
            }
            size *= 4;
        }
    }
}

/// A truth value part of the way through a trace. They are ordered so that `&&` is the minimum.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Truth {
    Never,
    NotYet,
    SoFar,
    Always,
}

impl Truth {
    fn of(test: Test<'_>, state: State) -> Self {
        match (state >= FAILS, test.verdict(state)) {
            (true, false) => Self::Never,
            (false, false) => Self::NotYet,
            (false, true) => Self::SoFar,
            (true, true) => Self::Always,
        }
    }

    fn through(self, wire: Lit) -> Self {
        if wire.is_negated() {
            [Self::Always, Self::SoFar, Self::NotYet, Self::Never][self as usize]
        } else {
            self
        }
    }
}

/// A gate that reads only those before it.
#[derive(PartialEq, Eq, Hash)]
enum Joint {
    False,
    Term(usize),
    And(Lit, Lit),
}

/// Rules that differ only in their operands have equal readings.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Reading<'s> {
    pub recorder: Recorder<'s>,
    /// The record before any element.
    pub start: Vec<u32>,
    joints: Vec<Joint>,
    root: Lit,
}

impl<'s> Reading<'s> {
    pub(super) fn new(
        subject: Subject<'s>,
        alphabet: &Alphabet<'s>,
        meter: &mut Meter,
    ) -> Result<(Self, Cast)> {
        let (gates, root) = subject.lower(meter)?;
        let mut terms = Vec::new();
        let joints = gates.into_iter().map(|gate| match gate {
            Gate::False => Joint::False,
            Gate::And(left, right) => Joint::And(left, right),
            Gate::Atom(term, holder) => {
                terms.push(CastTerm::new(&term, holder, alphabet, meter));
                Joint::Term(terms.len() - 1)
            }
        });
        let joints = joints.collect();
        let terms: Vec<_> = terms.into_iter().collect::<Result<_>>()?;
        let (recorder, cast) = Recorder::new(&terms, alphabet, meter)?;
        Ok((Self { start: recorder.start(), recorder, joints, root }, cast))
    }

    /// About the units of work in one step and its verdict.
    pub(super) fn effort(&self) -> usize {
        self.start.len() * 4 + self.joints.len() * 4
    }

    /// By Kleene's logic, so it is `Never` only once settled terms alone make it so.
    pub(super) fn truth(&self, record: &[u32]) -> Truth {
        let (mut few, mut many) = ([Truth::Never; 64], Vec::new());
        let values = few.get_mut(..self.joints.len()).unwrap_or_else(|| {
            many = vec![Truth::Never; self.joints.len()];
            &mut many
        });
        let states = self.recorder.states(record);
        for (index, joint) in self.joints.iter().enumerate() {
            values[index] = match *joint {
                Joint::False => Truth::Never,
                Joint::Term(term) => Truth::of(self.recorder.tests[term], states[term]),
                Joint::And(left, right) => {
                    values[left.gate()].through(left).min(values[right.gate()].through(right))
                }
            };
        }
        values[self.root.gate()].through(self.root)
    }

    pub(super) fn holds(&self, record: &[u32]) -> bool {
        self.truth(record) >= Truth::SoFar
    }

    pub(super) fn is_lost(&self, record: &[u32]) -> bool {
        self.truth(record) == Truth::Never
    }
}
