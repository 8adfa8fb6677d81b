//! Partial evaluation of a Boolean circuit: what is left of a question as the elements of a computon go by.
//!
//! A state has one word for each atom and each gate. An atom's word is the state of its term's machine, and
//! a gate's is the number of its inputs that are still open. Whatever is decided, or can no longer affect
//! the answer, is [`DONE`], so that prefixes which differ only in such things share a state.
//!
//! Take `p.contains(A) || p.count(B) == 2`. After `[B]` the second atom's word is 1. An A then decides the first
//! atom and so the gate, and the count no longer matters: `[A]` and `[B, A]` lead to one state.
//!
//! The root is never `DONE`; a call that would make it false says so instead. Each node is decided at most once
//! along a computon, at the cost of its wires.

use std::vec;
use std::vec::Vec;

use super::alphabet::Alphabet;
use super::atom::Atom;
use super::error::Result;
use super::ids::NodeId;
use super::lengths::Lengths;
use super::meter::Meter;
use crate::model::form::Form;
use crate::model::term::{FAILS, HOLDS, State, UNBOUNDED};
use crate::proof::Question;
use crate::proof::circuit::{Circuit, FALSE, Gate, Lit, TRUE};

/// A node, or its negation.
#[derive(Clone, Copy)]
pub(super) struct Wire {
    node: NodeId,
    is_negated: bool,
}

/// The word of a node that is decided, or that no longer matters.
pub(super) const DONE: State = HOLDS;

/// Nodes that were just decided, or with `None`, that just ceased to matter.
pub(super) type Agenda = Vec<(NodeId, Option<bool>)>;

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
        let mut nodes = vec![NodeId(0); gates.len()];
        let mut atoms = Vec::new();
        for (index, gate) in gates.iter().enumerate() {
            if let Gate::Atom(term, shape) = gate {
                nodes[index] = NodeId::new(atoms.len());
                atoms.push(Atom::new(term, shape, &alphabet, meter)?);
            }
        }
        let mut inputs = vec![Vec::new(); atoms.len()];
        for (index, wires) in widen(&gates, root) {
            nodes[index] = NodeId::new(inputs.len());
            inputs.push(
                wires
                    .iter()
                    .map(|lit| Wire { node: nodes[lit.gate()], is_negated: lit.is_negated() })
                    .collect(),
            );
        }
        let mut goal = Self { alphabet, atoms, inputs, readers: Vec::new(), is_impossible: root == FALSE };
        goal.connect();
        Ok(goal)
    }

    fn root(&self) -> NodeId {
        NodeId::new(self.width() - 1)
    }

    /// Each after its inputs.
    fn gates(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (self.atoms.len()..self.width()).map(NodeId::new)
    }

    /// Works out `readers` and the atoms' demands from `inputs`.
    fn connect(&mut self) {
        self.readers = vec![Vec::new(); self.inputs.len()];
        for gate in self.gates() {
            for wire in &self.inputs[gate] {
                debug_assert!(wire.node < gate);
                self.readers[wire.node].push(Wire { node: gate, ..*wire });
            }
        }
        self.atoms.iter_mut().for_each(|atom| atom.demand = None);
        for wire in &self.inputs[self.root()] {
            if let Some(atom) = self.atoms.get_mut(wire.node.index()) {
                atom.demand = Some(!wire.is_negated);
            }
        }
    }

    pub(super) fn conjuncts(&self) -> impl Iterator<Item = (Wire, Conjunct<'_, 's>)> {
        let term = |wire: Wire| Some((self.atoms.get(wire.node.index())?, !wire.is_negated));
        self.inputs[self.root()].iter().map(move |&wire| {
            let conjunct = match (term(wire), &self.inputs[wire.node][..]) {
                (Some((atom, holds)), _) => Some(Conjunct::Term(atom, holds)),
                (None, &[left, right]) if wire.is_negated => {
                    term(left).zip(term(right)).map(|both| Conjunct::NotBoth(both.into()))
                }
                _ => None,
            };
            (wire, conjunct.unwrap_or(Conjunct::Other))
        })
    }

    /// Drops the other [`conjuncts`](Self::conjuncts), and the nodes that only they read.
    pub(super) fn keep_only(&mut self, conjuncts: Vec<Wire>) {
        let root = self.root();
        self.inputs[root] = conjuncts;
        let mut is_read = vec![false; self.width()];
        is_read[root] = true;
        for gate in self.gates().rev() {
            if is_read[gate] {
                self.inputs[gate].iter().for_each(|wire| is_read[wire.node] = true);
            }
        }
        let count = |kept: &mut u32, is_read: &bool| {
            Some(NodeId(core::mem::replace(kept, *kept + u32::from(*is_read))))
        };
        let renamed: Vec<_> = is_read.iter().scan(0, count).collect();
        let [mut atoms, mut nodes] = [is_read.iter(), is_read.iter()];
        self.atoms.retain(|_| atoms.next() == Some(&true));
        self.inputs.retain(|_| nodes.next() == Some(&true));
        self.inputs.iter_mut().flatten().for_each(|wire| wire.node = renamed[wire.node]);
        self.connect();
    }

    /// Adds conjuncts: that each of `atoms` holds.
    pub(super) fn demand(&mut self, atoms: Vec<Atom<'s>>) {
        if atoms.is_empty() {
            return;
        }
        let (first, more) = (self.atoms.len(), atoms.len());
        let from_gates = self.inputs.iter_mut().flatten().filter(|wire| wire.node.index() >= first);
        from_gates.for_each(|wire| wire.node.0 += more as u32);
        self.inputs.splice(first..first, atoms.iter().map(|_| Vec::new()));
        let root = self.root();
        self.inputs[root]
            .extend((first..first + more).map(|atom| Wire { node: NodeId::new(atom), is_negated: false }));
        self.atoms.extend(atoms);
        self.connect();
    }

    /// The number of words in a state.
    pub(super) fn width(&self) -> usize {
        self.inputs.len()
    }

    /// The atoms whose machines must run.
    pub(super) fn running(&self) -> impl Iterator<Item = (NodeId, &Atom<'s>)> + Clone {
        NodeId::all(self.atoms.len()).zip(&self.atoms).filter(|(_, atom)| !atom.is_assumed)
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
        machines: impl Fn(NodeId) -> State,
        agenda: &mut Agenda,
    ) -> bool {
        for (node, word) in state[..self.width()].iter_mut().enumerate() {
            let is_unread = node < self.atoms.len() && self.readers[node].is_empty();
            *word = if is_unread { DONE } else { self.inputs[node].len() as u32 };
        }
        !self.is_impossible
            && NodeId::all(self.atoms.len()).zip(&self.atoms).all(|(index, atom)| {
                state[index] == DONE
                    || match atom.demand {
                        Some(value) if atom.is_assumed => self.decide(state, index, value, agenda),
                        _ => self.set(state, index, machines(index), agenda),
                    }
            })
    }

    /// Moves an open atom's machine to `next`. False if no answer is left.
    #[inline]
    pub(super) fn set(&self, state: &mut [u32], atom: NodeId, next: State, agenda: &mut Agenda) -> bool {
        state[atom] = next;
        next < FAILS || self.decide(state, atom, next == HOLDS, agenda)
    }

    /// Gives an open atom its final value. False if no answer is left.
    pub(super) fn decide(&self, state: &mut [u32], atom: NodeId, value: bool, agenda: &mut Agenda) -> bool {
        let root = self.root();
        state[atom] = DONE;
        agenda.clear();
        agenda.push((atom, Some(value)));
        while let Some((node, value)) = agenda.pop() {
            for wire in &self.readers[node] {
                let (Some(value), gate) = (value, wire.node) else { break };
                let holds = value != wire.is_negated;
                if state[gate] == DONE {
                    continue;
                }
                state[gate] -= 1;
                if gate == root && !holds {
                    return false;
                }
                if gate != root && (!holds || state[gate] == 0) {
                    state[gate] = DONE;
                    agenda.push((gate, Some(holds)));
                }
            }
            for input in self.inputs[node].iter().map(|wire| wire.node) {
                let is_done = |wire: &Wire| state[wire.node] == DONE;
                if state[input] != DONE && self.readers[input].iter().all(is_done) {
                    state[input] = DONE;
                    agenda.push((input, None));
                }
            }
        }
        true
    }

    /// Whether the computon is an answer if it ends here. Leaves each open node's value in `values`.
    pub(super) fn is_met(&self, state: &[u32], values: &mut Vec<bool>) -> bool {
        values.clear();
        values.extend(self.atoms.iter().zip(state).map(|(atom, word)| atom.test.verdict(*word)));
        for gate in self.gates() {
            let holds = state[gate] != DONE && self.unmet(gate, state, values).next().is_none();
            values.push(holds);
        }
        values[self.root()]
    }

    /// The open inputs that keep `gate` false.
    fn unmet(&self, gate: NodeId, state: &[u32], values: &[bool]) -> impl Iterator<Item = NodeId> {
        let is_unmet = |wire: &&Wire| state[wire.node] != DONE && values[wire.node] == wire.is_negated;
        self.inputs[gate].iter().filter(is_unmet).map(|wire| wire.node)
    }

    /// Marks the open nodes whose `values`, as [`Self::is_met`] left them, stand in the way of an answer.
    pub(super) fn mark_obstacles(&self, state: &[u32], values: &[bool], marks: &mut Vec<bool>) {
        marks.clear();
        marks.resize(self.width(), false);
        marks[self.root()] = !values[self.root()];
        for gate in self.gates().rev() {
            if marks[gate] && values[gate] {
                let inputs = self.inputs[gate].iter().map(|wire| wire.node);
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
fn widen(gates: &[Gate<'_>], root: Lit) -> impl Iterator<Item = (usize, Vec<Lit>)> {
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
            Gate::False if root != FALSE && root != TRUE => vec![root],
            Gate::False => Vec::new(),
            Gate::And(left, right) if is_needed[index] => vec![right, left],
            _ => continue,
        };
        let mut wires = Vec::new();
        while let Some(wire) = pending.pop() {
            let input = wire.gate();
            match gates[input] {
                _ if core::mem::replace(&mut seen_by[wire.0 as usize], index) == index => {}
                Gate::And(left, right) if !wire.is_negated() && (index == 0 || reads[input] == 1) => {
                    pending.extend([right, left]);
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
