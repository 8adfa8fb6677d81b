//! A small DFA for each rule, all in one table.
//!
//! A rule's states are found breadth first. A search backwards from the accepting ones then tells which are
//! *live*, so an element breaks the rule exactly when it leads to one that is not. That sees further than the
//! rule's terms do: `!p.contains(B) || p.count(A) >= 2 && p.no(A).after(B)` is lost at a B that comes too soon.
//!
//! Rules that differ only in their operands share their rows, so a model needs about one DFA for each template.

use std::sync::Arc;
use std::vec;
use std::vec::Vec;

use super::RuleId;
use super::reading::{Reading, Truth};
use crate::explore::error::Result;
use crate::explore::ids::ClassId;
use crate::explore::meter::Meter;
use crate::explore::record::{Cast, STRANGER};
use crate::explore::states::{Map, States};

const MAX_STATES: usize = 1 << 13;
/// Units of work for one DFA, which are a few hundredths of a second.
const MAX_EFFORT: usize = 1 << 25;

/// Where its row starts, times two, plus one if the rule fails should the trace end here.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct TableState(u32);

impl TableState {
    /// There is nothing more to report. Its row leads back to it.
    const SETTLED: Self = Self(0);
    /// Only in a row: the element puts the rule beyond repair.
    const LOST: Self = Self(1);

    fn is_unmet(self) -> bool {
        self.0 & 1 == 1
    }
}

/// A rule that an element may move.
#[derive(Clone, Copy)]
struct Watch {
    /// An index into [`Tables::rules`].
    place: u32,
    class: ClassId,
}

pub(super) struct Tables {
    /// A row has the next state for each class.
    rows: Vec<TableState>,
    rules: Vec<RuleId>,
    /// One for each of `rules`.
    pub start: Vec<TableState>,
    /// By operand, and last for a stranger.
    watches: Vec<Vec<Watch>>,
}

impl Tables {
    #[inline]
    pub(super) fn step(
        &self,
        states: &mut [TableState],
        operand: Option<usize>,
        mut report: impl FnMut(RuleId),
    ) {
        for &Watch { place, class } in &self.watches[operand.unwrap_or(self.watches.len() - 1)] {
            let state = &mut states[place as usize];
            *state = self.rows[state.0 as usize / 2 + class.index()];
            if *state == TableState::LOST {
                *state = TableState::SETTLED;
                report(self.rules[place as usize]);
            }
        }
    }

    /// Reports the rules that are still unmet, and starts again.
    #[inline]
    pub(super) fn finish(&self, states: &mut [TableState], mut report: impl FnMut(RuleId)) {
        if TableState(states.iter().fold(0, |any, state| any | state.0)).is_unmet() {
            states
                .iter()
                .zip(&self.rules)
                .filter(|(state, _)| state.is_unmet())
                .for_each(|(_, rule)| report(*rule));
        }
        states.copy_from_slice(&self.start);
    }
}

struct Dfa {
    start: TableState,
    /// By class: whether it changes any state.
    is_moved_by: Vec<bool>,
}

pub(super) struct TablesBuilder<'s> {
    tables: Tables,
    /// `None` for a reading with too many states.
    known: Map<Arc<Reading<'s>>, Option<Dfa>>,
}

impl<'s> TablesBuilder<'s> {
    pub(super) fn new(operands: usize) -> Self {
        let rows = vec![TableState::SETTLED; operands + 1];
        let watches = vec![Vec::new(); operands + 1];
        Self { tables: Tables { rows, rules: Vec::new(), start: Vec::new(), watches }, known: Map::default() }
    }

    /// Gives the reading back if it has too many states.
    pub(super) fn add(
        &mut self,
        rule: RuleId,
        reading: Reading<'s>,
        cast: &Cast,
        meter: &mut Meter,
    ) -> Result<Option<Arc<Reading<'s>>>> {
        let Self { tables, known } = self;
        let reading = Arc::new(reading);
        if !known.contains_key(&reading) {
            meter.hold(reading.effort() * 8)?;
            let graph = meter.briefly(|meter| Graph::explore(&reading, meter))?;
            let dfa = graph.map(|graph| graph.write(&mut tables.rows, meter)).transpose()?;
            known.insert(Arc::clone(&reading), dfa);
        }
        let (reading, dfa) = known.get_key_value(&reading).expect("it was just added");
        let Some(dfa) = dfa else { return Ok(Some(Arc::clone(reading))) };
        let (place, stranger) = (tables.rules.len() as u32, tables.watches.len() - 1);
        tables.rules.push(rule);
        tables.start.push(dfa.start);
        let mut watch = |operand: usize, class: ClassId| match dfa.is_moved_by[class.index()] {
            true => meter.push(&mut tables.watches[operand], Watch { place, class }),
            false => Ok(()),
        };
        watch(stranger, STRANGER)?;
        if cast.others.is_some_and(|others| dfa.is_moved_by[others.index()]) {
            (0..stranger).try_for_each(|operand| watch(operand, cast.class(Some(operand))))?;
        } else {
            cast.named.iter().try_for_each(|&(operand, class)| watch(operand.into(), class))?;
        }
        Ok(None)
    }

    pub(super) fn finish(self) -> Tables {
        self.tables
    }
}

/// A rule's states, of which the start is the first.
struct Graph {
    classes: usize,
    /// By state.
    truths: Vec<Truth>,
    /// By state and class.
    targets: Vec<u32>,
}

impl Graph {
    /// `None` if there are too many states.
    fn explore(reading: &Reading<'_>, meter: &mut Meter) -> Result<Option<Self>> {
        let recorder = &reading.recorder;
        let classes = recorder.classes().len();
        let most = MAX_STATES.min(MAX_EFFORT / (classes * (reading.effort() + 60)));
        let mut graph = Self { classes, truths: vec![reading.truth(&reading.start)], targets: Vec::new() };
        let (mut states, mut record) = (States::new(recorder.width()), reading.start.clone());
        states.insert(&record, meter)?;
        for state in 0.. {
            if state as usize == states.len() {
                break;
            }
            if states.len() > most {
                return Ok(None);
            }
            meter.work(classes * reading.effort())?;
            for class in recorder.classes() {
                record.copy_from_slice(states.get(state));
                let mut truth = graph.truths[state as usize];
                if matches!(truth, Truth::NotYet | Truth::SoFar) {
                    recorder.step(&mut record, class);
                    truth = reading.truth(&record);
                }
                if matches!(truth, Truth::Never | Truth::Always) {
                    // No position is this large, so each of the two is one state.
                    record.fill(u32::MAX - truth as u32);
                }
                let (target, is_new) = states.insert(&record, meter)?;
                graph.truths.extend(is_new.then_some(truth));
                meter.push(&mut graph.targets, target)?;
            }
        }
        Ok(Some(graph))
    }

    /// By state: whether it can reach an accepting one.
    fn live_states(&self) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.truths.len()];
        for (source, row) in self.targets.chunks(self.classes).enumerate() {
            row.iter().for_each(|target| sources[*target as usize].push(source));
        }
        let mut is_live: Vec<_> = self.truths.iter().map(|truth| *truth >= Truth::SoFar).collect();
        let mut pending: Vec<_> = (0..is_live.len()).filter(|state| is_live[*state]).collect();
        while let Some(state) = pending.pop() {
            pending.extend(
                sources[state].iter().filter(|source| !core::mem::replace(&mut is_live[**source], true)),
            );
        }
        is_live
    }

    fn write(&self, rows: &mut Vec<TableState>, meter: &mut Meter) -> Result<Dfa> {
        let (is_live, first) = (self.live_states(), rows.len());
        let place = |state: usize| {
            let row = (first + state * self.classes) as u32;
            TableState(row * 2 + u32::from(self.truths[state] < Truth::SoFar))
        };
        // The limit on work keeps the table far below 2^31 words.
        meter.reserve(rows, self.targets.len())?;
        let mut is_moved_by = vec![false; self.classes];
        for (state, row) in self.targets.chunks(self.classes).enumerate() {
            for (is_moved, &target) in is_moved_by.iter_mut().zip(row) {
                let next = if is_live[target as usize] { place(target as usize) } else { TableState::LOST };
                *is_moved |= (is_live[state] || state == 0) && next != place(state);
                rows.push(next);
            }
        }
        Ok(Dfa { start: place(0), is_moved_by })
    }
}
