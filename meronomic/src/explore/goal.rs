//! What is left of a question as the elements of a computon go by.
//!
//! A state has one word for each atom and each gate. An atom's word is the state of its term's machine, and
//! a gate's is the number of its inputs that are still open. Whatever is decided, or can no longer affect
//! the answer, is [`DONE`], so that prefixes which differ only in such things share a state.

use std::vec;
use std::vec::Vec;

use super::alphabet::Alphabet;
use super::atom::Atom;
use super::error::Result;
use super::lengths::Lengths;
use super::meter::Meter;
use crate::model::form::Form;
use crate::model::term::{FAILS, HOLDS, State, UNBOUNDED};
use crate::proof::Question;
use crate::proof::circuit::{Circuit, FALSE, Gate, Lit, TRUE};

/// A node's index times two, plus one if it is negated.
pub(super) type Wire = u32;

pub(super) const DONE: State = HOLDS;

/// Nodes that were just decided, or with `None`, that just ceased to matter.
pub(super) type Agenda = Vec<(u32, Option<bool>)>;

/// Something that a goal demands outright. Each atom comes with a value.
pub(super) enum Conjunct<'g, 's> {
    Term(&'g Atom<'s>, bool),
    NotBoth([(&'g Atom<'s>, bool); 2]),
    Other,
}

/// The nodes are the atoms, then AND gates that read earlier nodes. The last gate is the root.
pub(super) struct Goal<'s> {
    pub alphabet: Alphabet<'s>,
    pub atoms: Vec<Atom<'s>>,
    /// By node: what it reads, and what reads it. Both carry the sign of the wire.
    inputs: Vec<Vec<Wire>>,
    readers: Vec<Vec<Wire>>,
    pub is_impossible: bool,
}

impl<'s> Goal<'s> {
    pub(super) fn new(question: &Question<'_, 's>, form: Form, meter: &mut Meter) -> Result<Self> {
        let (gates, root) = lower(question, form, meter)?;
        let alphabet = Alphabet::of(question.space);
        let mut nodes = vec![0; gates.len()];
        let mut atoms = Vec::new();
        for (index, gate) in gates.iter().enumerate() {
            if let Gate::Atom(term, shape) = gate {
                nodes[index] = atoms.len() as u32;
                atoms.push(Atom::new(term, shape, &alphabet, meter)?);
            }
        }
        let mut inputs = vec![Vec::new(); atoms.len()];
        for (index, wires) in widen(&gates, root) {
            nodes[index] = inputs.len() as u32;
            inputs.push(wires.iter().map(|wire| nodes[*wire as usize / 2] * 2 + wire % 2).collect());
        }
        let mut goal = Self { alphabet, atoms, inputs, readers: Vec::new(), is_impossible: root == FALSE };
        goal.connect();
        Ok(goal)
    }

    /// Works out `readers` and the atoms' demands from `inputs`.
    fn connect(&mut self) {
        self.readers = vec![Vec::new(); self.inputs.len()];
        for (gate, wires) in self.inputs.iter().enumerate() {
            for wire in wires {
                self.readers[*wire as usize / 2].push(gate as Wire * 2 + wire % 2);
            }
        }
        self.atoms.iter_mut().for_each(|atom| atom.demand = None);
        for wire in &self.inputs[self.inputs.len() - 1] {
            if let Some(atom) = self.atoms.get_mut(*wire as usize / 2) {
                atom.demand = Some(wire % 2 == 0);
            }
        }
    }

    pub(super) fn conjuncts(&self) -> impl Iterator<Item = (Wire, Conjunct<'_, 's>)> {
        let term = |wire: Wire| Some((self.atoms.get(wire as usize / 2)?, wire % 2 == 0));
        self.inputs[self.width() - 1].iter().map(move |&wire| {
            let conjunct = match (term(wire), &self.inputs[wire as usize / 2][..]) {
                (Some((atom, holds)), _) => Some(Conjunct::Term(atom, holds)),
                (None, &[left, right]) if wire % 2 == 1 => {
                    term(left).zip(term(right)).map(|both| Conjunct::NotBoth(both.into()))
                }
                _ => None,
            };
            (wire, conjunct.unwrap_or(Conjunct::Other))
        })
    }

    /// Drops the other [`conjuncts`](Self::conjuncts), and the nodes that only they read.
    pub(super) fn keep_only(&mut self, conjuncts: &[Wire]) {
        let root = self.width() - 1;
        self.inputs[root] = conjuncts.to_vec();
        let mut is_read = vec![false; self.width()];
        is_read[root] = true;
        for gate in (self.atoms.len()..=root).rev() {
            if is_read[gate] {
                self.inputs[gate].iter().for_each(|wire| is_read[*wire as usize / 2] = true);
            }
        }
        let count =
            |kept: &mut u32, is_read: &bool| Some(core::mem::replace(kept, *kept + u32::from(*is_read)));
        let numbers: Vec<_> = is_read.iter().scan(0, count).collect();
        let [mut atoms, mut nodes] = [is_read.iter(), is_read.iter()];
        self.atoms.retain(|_| atoms.next() == Some(&true));
        self.inputs.retain(|_| nodes.next() == Some(&true));
        self.inputs.iter_mut().flatten().for_each(|wire| *wire = numbers[*wire as usize / 2] * 2 + *wire % 2);
        self.connect();
    }

    /// Adds conjuncts: that each of `atoms` holds.
    pub(super) fn demand(&mut self, atoms: Vec<Atom<'s>>) {
        if atoms.is_empty() {
            return;
        }
        let (first, more) = (self.atoms.len() as u32, atoms.len() as u32);
        self.inputs
            .iter_mut()
            .flatten()
            .filter(|wire| **wire / 2 >= first)
            .for_each(|wire| *wire += more * 2);
        self.inputs.splice(first as usize..first as usize, atoms.iter().map(|_| Vec::new()));
        self.inputs.last_mut().expect("there is a root").extend((first..first + more).map(|atom| atom * 2));
        self.atoms.extend(atoms);
        self.connect();
    }

    /// The number of words in a state.
    pub(super) fn width(&self) -> usize {
        self.inputs.len()
    }

    /// The atoms whose machines must run.
    pub(super) fn running(&self) -> impl Iterator<Item = (usize, &Atom<'s>)> + Clone {
        self.atoms.iter().enumerate().filter(|(_, atom)| !atom.is_assumed)
    }

    /// Takes out the bounds on length that are demanded outright, for the caller to keep.
    pub(super) fn take_lengths(&mut self) -> Lengths {
        let mut lengths = Lengths::ALL;
        for atom in &mut self.atoms {
            let (min, max) = match (atom.demand, atom.length_bounds(self.alphabet.len())) {
                (Some(true), Some(bounds)) => bounds,
                (Some(false), Some((min, UNBOUNDED))) => (1, min.saturating_sub(1)),
                (Some(false), Some((0 | 1, max))) => (max + 1, UNBOUNDED),
                _ => continue,
            };
            lengths = lengths.and(Lengths { min, max });
            atom.is_assumed = true;
        }
        lengths
    }

    /// Fills `state` from the states of the atoms' machines. False if no answer is left.
    pub(super) fn begin(
        &self,
        state: &mut [u32],
        machines: impl Fn(usize) -> State,
        agenda: &mut Agenda,
    ) -> bool {
        for (node, word) in state[..self.width()].iter_mut().enumerate() {
            let is_unread = node < self.atoms.len() && self.readers[node].is_empty();
            *word = if is_unread { DONE } else { self.inputs[node].len() as u32 };
        }
        !self.is_impossible
            && self.atoms.iter().enumerate().all(|(index, atom)| {
                state[index] == DONE
                    || match atom.demand {
                        Some(value) if atom.is_assumed => self.decide(state, index, value, agenda),
                        _ => self.set(state, index, machines(index), agenda),
                    }
            })
    }

    /// Moves an open atom's machine to `next`. False if no answer is left.
    #[inline]
    pub(super) fn set(&self, state: &mut [u32], atom: usize, next: State, agenda: &mut Agenda) -> bool {
        state[atom] = next;
        next < FAILS || self.decide(state, atom, next == HOLDS, agenda)
    }

    /// Gives an open atom its final value. False if no answer is left.
    pub(super) fn decide(&self, state: &mut [u32], atom: usize, value: bool, agenda: &mut Agenda) -> bool {
        let root = self.width() - 1;
        state[atom] = DONE;
        agenda.clear();
        agenda.push((atom as u32, Some(value)));
        while let Some((node, value)) = agenda.pop() {
            for wire in &self.readers[node as usize] {
                let (Some(value), gate) = (value, *wire as usize / 2) else { break };
                let holds = value == (wire % 2 == 0);
                if state[gate] == DONE {
                    continue;
                }
                state[gate] -= 1;
                if gate == root && !holds {
                    return false;
                }
                if gate != root && (!holds || state[gate] == 0) {
                    state[gate] = DONE;
                    agenda.push((gate as u32, Some(holds)));
                }
            }
            for input in self.inputs[node as usize].iter().map(|wire| *wire as usize / 2) {
                let is_done = |wire: &Wire| state[*wire as usize / 2] == DONE;
                if state[input] != DONE && self.readers[input].iter().all(is_done) {
                    state[input] = DONE;
                    agenda.push((input as u32, None));
                }
            }
        }
        true
    }

    /// Whether the computon is an answer if it ends here. Leaves each open node's value in `values`.
    pub(super) fn is_met(&self, state: &[u32], values: &mut Vec<bool>) -> bool {
        values.clear();
        values.extend(self.atoms.iter().zip(state).map(|(atom, word)| atom.test.verdict(*word)));
        for gate in self.atoms.len()..self.width() {
            let holds = state[gate] != DONE && self.unmet(gate, state, values).next().is_none();
            values.push(holds);
        }
        values[self.width() - 1]
    }

    /// The open inputs that keep `gate` false.
    fn unmet(&self, gate: usize, state: &[u32], values: &[bool]) -> impl Iterator<Item = usize> {
        let wires = self.inputs[gate].iter().map(|wire| (*wire as usize / 2, wire % 2 == 0));
        wires.filter(|(input, sign)| state[*input] != DONE && values[*input] != *sign).map(|(input, _)| input)
    }

    /// Marks the open nodes whose `values`, as [`Self::is_met`] left them, stand in the way of an answer.
    pub(super) fn mark_obstacles(&self, state: &[u32], values: &[bool], marks: &mut Vec<bool>) {
        marks.clear();
        marks.resize(self.width(), false);
        marks[self.width() - 1] = !values[self.width() - 1];
        for gate in (self.atoms.len()..self.width()).rev() {
            if marks[gate] && values[gate] {
                let inputs = self.inputs[gate].iter().map(|wire| *wire as usize / 2);
                inputs.for_each(|input| marks[input] |= state[input] != DONE);
            } else if marks[gate] {
                self.unmet(gate, state, values).for_each(|input| marks[input] = true);
            }
        }
    }
}

/// The circuit of `question`, in as much memory as it takes.
pub(super) fn lower<'s>(
    question: &Question<'_, 's>,
    form: Form,
    meter: &mut Meter,
) -> Result<(Vec<Gate<'s>>, Lit)> {
    let mut size = 128;
    loop {
        let lowered = meter.briefly(|meter| -> Result<_> {
            let mut gates = meter.filled(Gate::False, size)?;
            let (mut keys, mut lits) = (meter.filled(0, size * 2)?, meter.filled(FALSE, size * 2)?);
            let mut circuit = Circuit::new(form, &mut gates, &mut keys, &mut lits);
            let root = question.goal(&mut circuit);
            let (len, overflowed) = (circuit.len, circuit.overflowed);
            meter.work(size * 16 + circuit.work * 32)?;
            gates.truncate(len);
            Ok((!overflowed).then_some((gates, root)))
        })?;
        match lowered {
            Some(lowered) => return Ok(lowered),
            None => size *= 4,
        }
    }
}

/// Merges chains of two-input gates under `root`. Gives each gate that is left with its inputs, in order.
/// The root comes last, in the place of the constant, and reads all that is demanded outright.
fn widen(gates: &[Gate<'_>], root: Lit) -> impl Iterator<Item = (usize, Vec<Wire>)> {
    let mut reads = vec![0_u32; gates.len()];
    for gate in gates {
        if let Gate::And(left, right) = gate {
            reads[left.gate()] += 1;
            reads[right.gate()] += 1;
        }
    }
    let mut seen_by = vec![usize::MAX; gates.len() * 2];
    let mut is_needed = vec![false; gates.len()];
    let mut wide = Vec::new();
    for index in [0].into_iter().chain((1..gates.len()).rev()) {
        let mut pending = match gates[index] {
            Gate::False if root != FALSE && root != TRUE => vec![root.0],
            Gate::False => Vec::new(),
            Gate::And(left, right) if is_needed[index] => vec![right.0, left.0],
            _ => continue,
        };
        let mut wires = Vec::new();
        while let Some(wire) = pending.pop() {
            let input = wire as usize / 2;
            match gates[input] {
                _ if core::mem::replace(&mut seen_by[wire as usize], index) == index => {}
                Gate::And(left, right) if wire % 2 == 0 && (index == 0 || reads[input] == 1) => {
                    pending.extend([right.0, left.0]);
                }
                _ => {
                    is_needed[input] = true;
                    wires.push(wire);
                }
            }
        }
        wide.push((index, wires));
    }
    wide.into_iter().rev()
}
