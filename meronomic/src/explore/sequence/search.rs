//! Greedy depth-first search with a memo: one way to finish a sequence, without building every state.
//!
//! Under `p.contains(A) && p.contains(B)` over 100 operands, only A and B change an unmet rule. They are tried
//! first, and `[A, B]` is found after three states. Other moves wait in a queue, so every state is visited in the
//! end and a failure is a proof.
//!
//! After a success the states on the path are known to be alive, and after a failure all that were visited are
//! known to be dead. The cost is the states visited times their moves: at worst, the whole automaton.

use std::vec::Vec;

use super::classes::{Move, Pick};
use super::machine::{Machine, Scratch};
use super::switchboard::has;
use crate::explore::error::Result;
use crate::explore::ids::StateId;
use crate::explore::meter::Meter;
use crate::explore::states::States;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Unknown,
    /// The current search has been here.
    Visited,
    Alive,
    Dead,
}

/// A move that is yet to be tried, from a state of the current search.
#[derive(Clone, Copy)]
struct Lead {
    /// An index into [`Search::trail`].
    from: u32,
    step: Move,
}

/// Follows the moves that change an unmet term depth first, and all others breadth first. It remembers
/// what it learns about states from one search to the next.
pub(crate) struct Search {
    states: States,
    fates: Vec<Fate>,
    /// The states of the current search, and how it came to each.
    trail: Vec<(StateId, Option<Lead>)>,
    promising: Vec<Lead>,
    /// Moves that change no unmet term, and how many of them were taken up.
    detours: Vec<Lead>,
    detours_taken: usize,
    next: Vec<u32>,
    moves: Vec<Move>,
    ranked: Vec<(usize, Move)>,
    obstacles: Vec<bool>,
    /// A bit for each class that some flag waits for.
    wanted: Vec<u32>,
    /// Free between searches, and by then grown to size.
    pub scratch: Scratch,
}

impl Search {
    pub(crate) fn new(machine: &Machine<'_>) -> Self {
        Self {
            states: States::new(machine.width()),
            fates: Vec::new(),
            trail: Vec::new(),
            promising: Vec::new(),
            detours: Vec::new(),
            detours_taken: 0,
            next: Vec::new(),
            moves: Vec::new(),
            ranked: Vec::new(),
            obstacles: Vec::new(),
            wanted: std::vec![0; machine.switchboard.banned.len()],
            scratch: Scratch::default(),
        }
    }

    /// The number of states that it remembers.
    pub(crate) fn len(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn forget(&mut self, meter: &mut Meter) {
        self.states.clear(meter);
        self.fates.clear();
    }

    /// The moves from `start` to an accepting state, and that state.
    pub(crate) fn witness(
        machine: &Machine<'_>,
        start: &[u32],
        meter: &mut Meter,
    ) -> Result<Option<(Vec<Move>, Vec<u32>)>> {
        meter.briefly(|meter| {
            let mut search = Self::new(machine);
            Ok(search.can_finish(machine, start, meter)?.then(|| {
                let mut moves: Vec<_> =
                    path(&search.trail).filter_map(|(_, lead)| Some(lead?.step)).collect();
                moves.reverse();
                (moves, search.next)
            }))
        })
    }

    /// Whether some moves, or none, lead from `start` to an accepting state.
    pub(crate) fn can_finish(
        &mut self,
        machine: &Machine<'_>,
        start: &[u32],
        meter: &mut Meter,
    ) -> Result<bool> {
        self.trail.clear();
        self.promising.clear();
        self.detours.clear();
        self.detours_taken = 0;
        self.next.clear();
        self.next.extend_from_slice(start);
        let outcome = self.run(machine, meter);
        let fate = if outcome == Ok(false) { Fate::Dead } else { Fate::Unknown };
        self.trail.iter().for_each(|(state, _)| self.fates[*state] = fate);
        match outcome {
            Ok(true) => path(&self.trail).for_each(|(state, _)| self.fates[state] = Fate::Alive),
            Ok(false) => {}
            Err(_) => self.forget(meter),
        }
        outcome
    }

    fn run(&mut self, machine: &Machine<'_>, meter: &mut Meter) -> Result<bool> {
        if self.visit(machine, None, meter)? {
            return Ok(true);
        }
        while let Some(lead) = self.promising.pop().or_else(|| {
            self.detours_taken += 1;
            self.detours.get(self.detours_taken - 1).copied()
        }) {
            meter.work(machine.effort(lead.step))?;
            self.next.copy_from_slice(self.states.get(self.trail[lead.from as usize].0.0));
            if machine.step(&mut self.next, lead.step, &mut self.scratch)
                && self.visit(machine, Some(lead), meter)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Comes to the state in `next`. True if that ends the search.
    fn visit(&mut self, machine: &Machine<'_>, by: Option<Lead>, meter: &mut Meter) -> Result<bool> {
        let (number, is_new) = self.states.insert(&self.next, meter)?;
        let state = StateId(number);
        if is_new {
            meter.push(&mut self.fates, Fate::Unknown)?;
        }
        let fate = self.fates[state];
        if matches!(fate, Fate::Visited | Fate::Dead) {
            return Ok(false);
        }
        meter.push(&mut self.trail, (state, by))?;
        self.fates[state] = Fate::Visited;
        meter.work(machine.survey_effort() + machine.width() * 2)?;
        if fate == Fate::Alive || machine.accepts(&self.next, &mut self.scratch) {
            return Ok(true);
        }
        self.add_leads(machine, meter)?;
        Ok(false)
    }

    fn add_leads(&mut self, machine: &Machine<'_>, meter: &mut Meter) -> Result<()> {
        let position = machine.position(&self.next) + 1;
        machine.goal.mark_obstacles(&self.next, &self.scratch.values, &mut self.obstacles);
        let awaits_position = position <= machine.ties.end()
            || (machine.goal.atoms.iter().zip(&self.obstacles))
                .any(|(atom, is_obstacle)| *is_obstacle && atom.traits().horizon > 0);
        self.wanted.fill(0);
        machine.switchboard.mark_wanted(&self.next, &mut self.wanted);
        machine.moves(&self.next, &mut self.moves);
        self.ranked.clear();
        for &step in self.moves.iter().rev() {
            meter.work(machine.term_effort(step))?;
            let class = step.class;
            let is_wanted = has(&self.wanted, class)
                || matches!(step.pick, Pick::Tier(tier) if machine.tallies[class].wants(tier));
            let changed = machine.concerned(position, step).filter(|&(atom, role)| {
                self.obstacles[atom]
                    && machine.advance(atom, role, self.next[atom], position, step) != self.next[atom]
            });
            let promise = changed.count() + usize::from(awaits_position) + usize::from(is_wanted);
            self.ranked.push((promise, step));
        }
        self.ranked.sort_unstable_by_key(|(promise, step)| (*promise, !step.class.0, step.pick));
        for &(promise, step) in &self.ranked {
            let leads = if promise > 0 { &mut self.promising } else { &mut self.detours };
            meter.push(leads, Lead { from: self.trail.len() as u32 - 1, step })?;
        }
        Ok(())
    }
}

/// From the last state of a search back to its first.
fn path(trail: &[(StateId, Option<Lead>)]) -> impl Iterator<Item = (StateId, Option<Lead>)> {
    core::iter::successors(trail.last().copied(), |(_, lead)| Some(trail[(*lead)?.from as usize]))
}
