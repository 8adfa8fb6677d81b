//! The states that a machine can reach, by breadth-first search, as a trimmed deterministic automaton.
//!
//! `p.count(A) == 2` over A and B has the states 0, 1 and 2, each with a loop on B. Their `depth`s are 0, 1, 2,
//! their `nearest` ends 2, 1, 0, and the loops make every `farthest` end unbounded.
//!
//! States are numbered in order of depth, and a state's edges are in order of class. Building takes one step of
//! the machine for each edge, and measuring is linear in the edges.

use std::vec::Vec;

use super::classes::Move;
use super::machine::{Machine, Scratch};
use crate::explore::count::Count;
use crate::explore::error::Result;
use crate::explore::ids::StateId;
use crate::explore::lengths::NEVER;
use crate::explore::meter::Meter;
use crate::explore::states::States;
use crate::model::term::UNBOUNDED;

/// From this many states on, each doubling asks whether a table for them could still fit.
const FIRST_SIZE_CHECK: u32 = 1 << 16;

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub step: Move,
    pub target: StateId,
}

/// Lists of items, one for each state.
pub(crate) struct Rows<T> {
    items: Vec<T>,
    /// Where each row starts, and where the last one ends.
    starts: Vec<u32>,
}

impl<T> Rows<T> {
    #[inline]
    pub(crate) fn of(&self, state: StateId) -> &[T] {
        &self.items[self.starts[state] as usize..self.starts[state.index() + 1] as usize]
    }

    pub(crate) fn all(&self) -> &[T] {
        &self.items
    }
}

/// How far to explore.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    /// Keeps every answer of at most this length.
    pub length: u32,
    /// Gives up on the rest once there are this many.
    pub states: usize,
}

impl Reach {
    pub(crate) const ALL: Self = Self { length: UNBOUNDED, states: usize::MAX };
}

/// State 0 is the start. No edge leads to a state that cannot reach an end.
pub(crate) struct Automaton {
    pub edges: Rows<Edge>,
    /// By state: the fewest elements that lead to it.
    pub depth: Vec<u32>,
    /// By state: the fewest and the most elements that end a sequence from it. The first is 0 where it
    /// accepts and [`NEVER`] where it is dead; the second is [`UNBOUNDED`] where it can reach a cycle.
    pub nearest: Vec<u32>,
    pub farthest: Vec<u32>,
    /// It stopped at [`Reach::states`], so it has only some of the answers.
    pub is_partial: bool,
}

impl Automaton {
    pub(crate) fn new(machine: &Machine<'_>, start: &[u32], reach: Reach, meter: &mut Meter) -> Result<Self> {
        let mut states = States::new(start.len());
        states.insert(start, meter)?;
        let mut edges = Rows { items: Vec::new(), starts: meter.filled(0, 1)? };
        let (mut depth, mut nearest) = (meter.filled(0, 1)?, Vec::new());
        let (mut scratch, mut moves, mut next) = (Scratch::default(), Vec::new(), start.to_vec());
        let (mut is_partial, mut forecast) = (false, meter.forecast());
        while nearest.len() < states.len() {
            let (number, here) = (nearest.len() as u32, depth[nearest.len()]);
            let state = states.get(number);
            meter.work(machine.survey_effort())?;
            meter.push(&mut nearest, if machine.accepts(state, &mut scratch) { 0 } else { NEVER })?;
            is_partial |= states.len() >= reach.states;
            if !is_partial && here + 1 < reach.length {
                forecast.check(number as usize, states.len(), meter)?;
            }
            if number >= FIRST_SIZE_CHECK && number.is_power_of_two() && reach.length != UNBOUNDED {
                let cells =
                    meter.briefly(|meter| fewest_cells(&edges, &depth, &nearest, reach.length, meter))?;
                meter.briefly(|meter| meter.hold(cells.saturating_mul(size_of::<Count>())))?;
            }
            if !is_partial && machine.shortfall(state).max(1) <= reach.length - here {
                machine.moves(state, &mut moves);
                for &taken in &moves {
                    meter.work(machine.effort(taken))?;
                    next.copy_from_slice(states.get(number));
                    if machine.step(&mut next, taken, &mut scratch) {
                        let (target, is_new) = states.insert(&next, meter)?;
                        meter.push(&mut edges.items, Edge { step: taken, target: StateId(target) })?;
                        if is_new {
                            meter.push(&mut depth, here + 1)?;
                        }
                    }
                }
            }
            meter.push(&mut edges.starts, edges.items.len() as u32)?;
        }
        states.free(meter);
        let farthest = meter.filled(0, depth.len())?;
        let mut automaton = Self { edges, depth, nearest, farthest, is_partial };
        meter.briefly(|meter| automaton.measure(meter))?;
        Ok(automaton)
    }

    pub(crate) fn len(&self) -> usize {
        self.depth.len()
    }

    fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        StateId::all(self.len())
    }

    pub(crate) fn accepts(&self, state: StateId) -> bool {
        self.nearest[state] == 0
    }

    /// For each state, the sources of the edges into it.
    fn reversed(&self, meter: &mut Meter) -> Result<Rows<StateId>> {
        let mut starts = meter.filled(0, self.len() + 1)?;
        self.edges.items.iter().for_each(|edge| starts[edge.target] += 1);
        (1..starts.len()).for_each(|state| starts[state] += starts[state - 1]);
        let mut items = meter.filled(StateId::START, self.edges.items.len())?;
        for source in self.states() {
            for edge in self.edges.of(source) {
                starts[edge.target] -= 1;
                items[starts[edge.target] as usize] = source;
            }
        }
        Ok(Rows { items, starts })
    }

    /// Finds the distances to an end, and drops the edges to dead states.
    fn measure(&mut self, meter: &mut Meter) -> Result<()> {
        let sources = self.reversed(meter)?;
        let mut queue = Vec::new();
        meter.reserve(&mut queue, self.len())?;
        queue.extend(self.states().filter(|state| self.accepts(*state)));
        let mut next = 0;
        while let Some(&state) = queue.get(next) {
            next += 1;
            for &source in sources.of(state) {
                if self.nearest[source] == NEVER {
                    self.nearest[source] = self.nearest[state] + 1;
                    queue.push(source);
                }
            }
        }
        self.drop_dead_edges();

        // A state's farthest end is known once those of all its targets are. On a cycle it never is.
        let mut waiting = meter.filled(0, self.len())?;
        waiting
            .iter_mut()
            .zip(self.states())
            .for_each(|(edges, state)| *edges = self.edges.of(state).len() as u32);
        queue.retain(|state| waiting[*state] == 0);
        while let Some(state) = queue.pop() {
            for &source in sources.of(state) {
                self.farthest[source] = self.farthest[source].max(self.farthest[state] + 1);
                waiting[source] -= 1;
                if waiting[source] == 0 {
                    queue.push(source);
                }
            }
        }
        for (farthest, _) in self.farthest.iter_mut().zip(waiting).filter(|(_, waiting)| *waiting > 0) {
            *farthest = UNBOUNDED;
        }
        Ok(())
    }

    fn drop_dead_edges(&mut self) {
        let Rows { items, starts } = &mut self.edges;
        let (mut read, mut kept) = (0, 0);
        for end in &mut starts[1..] {
            for index in read..*end as usize {
                items[kept] = items[index];
                kept += usize::from(self.nearest[items[index].target] != NEVER);
            }
            (read, *end) = (*end as usize, kept as u32);
        }
        items.truncate(kept);
    }

    pub(crate) fn is_infinite(&self) -> bool {
        self.farthest[0] == UNBOUNDED
    }

    /// Whether some state has two ways back to itself through accepting states alone. Then there are
    /// uncountably many infinite sequences whose long prefixes are all accepted.
    pub(crate) fn branches_forever(&self, meter: &mut Meter) -> Result<bool> {
        // Kosaraju's algorithm: order the states by when a search leaves them, then search backwards.
        let mut is_seen = meter.filled(false, self.len())?;
        let (mut left, mut stack) = (Vec::new(), Vec::new());
        for root in self.states() {
            let mut entering = Some(root);
            loop {
                if let Some(state) = entering
                    && self.accepts(state)
                    && !core::mem::replace(&mut is_seen[state], true)
                {
                    meter.push(&mut stack, (state, self.edges.of(state).iter()))?;
                }
                let Some((state, edges)) = stack.last_mut() else { break };
                entering = edges.next().map(|edge| edge.target);
                if entering.is_none() {
                    meter.push(&mut left, *state)?;
                    stack.pop();
                }
            }
        }
        let sources = self.reversed(meter)?;
        let (mut component, mut pending) = (meter.filled(None, self.len())?, Vec::new());
        for &root in left.iter().rev() {
            meter.push(&mut pending, root)?;
            while let Some(state) = pending.pop() {
                if self.accepts(state) && component[state].is_none() {
                    component[state] = Some(root);
                    meter.reserve(&mut pending, sources.of(state).len())?;
                    pending.extend(sources.of(state));
                }
            }
        }
        Ok(left.iter().any(|&state| {
            let stays = |edge: &&Edge| component[edge.target] == component[state];
            self.edges.of(state).iter().filter(stays).map(|edge| u32::from(edge.step.ways)).sum::<u32>() > 1
        }))
    }
}

/// A lower bound on the cells of the table, from the states that have their `edges` so far. It follows only
/// loops and edges to later states, so one backward pass finds some of the lengths that finish from each.
fn fewest_cells(
    edges: &Rows<Edge>,
    depth: &[u32],
    nearest: &[u32],
    longest: u32,
    meter: &mut Meter,
) -> Result<usize> {
    let known = edges.starts.len() - 1;
    meter.work(edges.items.len() * 2)?;
    let mut finishing = meter.filled((NEVER, 0_u32), known)?;
    let mut cells = 0_usize;
    for state in StateId::all(known).rev() {
        let targets = edges.of(state).iter().map(|edge| edge.target);
        let later = targets
            .clone()
            .filter(|target| *target > state)
            .filter_map(|target| finishing.get(target.index()));
        let (low, mut high) =
            later.filter(|(low, _)| *low != NEVER).fold((nearest[state], 0), |(low, high), next| {
                (low.min(next.0 + 1), high.max(next.1.saturating_add(1)))
            });
        if targets.clone().any(|target| target == state) {
            high = UNBOUNDED;
        }
        finishing[state] = (low, high);
        cells = cells.saturating_add((high.min(longest - depth[state]) + 1).saturating_sub(low) as usize);
    }
    Ok(cells)
}
