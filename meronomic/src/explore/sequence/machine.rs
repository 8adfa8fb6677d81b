//! The product construction, on the fly: all the machines of a goal, run together over classes of operands.
//!
//! Under `p.count(A) <= 3 && p.every(A).before(B)`, the state after `[A, C, A]` has the count 2 and a raised flag.
//! A move names a class and not an operand, so a hundred operands like C are one move.
//!
//! - A prefix is an answer exactly if its state [accepts](Machine::accepts).
//! - A step may fail only where no answer is left. It need not; [`search`](super::search) settles that.
//! - Words that can no longer matter are reset, so that equal futures tend to have equal words.
//!
//! A step costs the width of the bit masks, plus the atoms that name its class or heed bystanders.

use core::ops::Range;
use std::vec;
use std::vec::Vec;

use super::classes::{Classes, Move, Pick, roles};
use super::outlook::Outlook;
use super::simplify::{Graph, RuleSet};
use super::switchboard::{Switchboard, has, ones};
use super::tallies::Tally;
use super::ties::{Tie, Ties};
use crate::explore::error::Result;
use crate::explore::goal::{Agenda, DONE, Goal};
use crate::explore::ids::{ClassId, NodeId};
use crate::explore::meter::Meter;
use crate::model::term::{FAILS, Role, Run, State};

/// Copying a state of more words than this costs more than trying a move's likeliest failures first.
const NARROW_STATE: usize = 64;

/// Working memory, kept between steps so that they allocate nothing.
#[derive(Default)]
pub(crate) struct Scratch {
    pub agenda: Agenda,
    /// Atoms whose outlook may have changed.
    pub stale: Vec<NodeId>,
    /// One bit for each flag that is to be reviewed.
    pub stale_flags: Vec<u32>,
    pub values: Vec<bool>,
}

/// A state is the goal's words, the position, the switchboard's bits, the tallies and the classes to be copied.
pub(crate) struct Machine<'s> {
    pub goal: Goal<'s>,
    pub ties: Ties,
    pub classes: Classes,
    pub outlook: Outlook,
    /// By class: the atoms that it may move wherever it stands, with its role in each. Those that
    /// name it come first.
    moved_by: Vec<Vec<(NodeId, Role)>>,
    /// The atoms that move only at given positions, by those positions.
    placed: Vec<(u32, NodeId)>,
    /// The atoms that read positions, the farthest first.
    position_readers: Vec<NodeId>,
    /// The atoms that read which operands have occurred.
    history_readers: Vec<NodeId>,
    /// By class: the first class that the terms about order cannot tell from it.
    alike_in_order: Vec<ClassId>,
    /// Positions from here on are not told apart.
    pub horizon: u32,
    pub switchboard: Switchboard,
    /// By class. Empty if it never matters which operands of a class have occurred.
    pub tallies: Vec<Tally>,
    /// The words of all tallies.
    pub used: Range<usize>,
    /// The classes whose tallies have quotas.
    pub with_quota: Vec<ClassId>,
    /// Set if the answers are exactly its orders. Then every state can reach an end.
    pub graph: Option<Graph>,
    /// No answer is longer, as far as the quotas show.
    pub longest: Option<u32>,
    /// By group of tied positions: the class to copy. Empty if all are alike in order.
    copied: Range<usize>,
}

impl<'s> Machine<'s> {
    /// Runs every term of `goal` as it was written, so that it can [`resume`](Self::resume).
    pub(crate) fn new(goal: Goal<'s>, ties: Ties, classes: Classes, meter: &mut Meter) -> Result<Self> {
        Self::with_rules(goal, RuleSet::default(), ties, classes, meter)
    }

    /// `rules` were taken out of `goal`.
    pub(super) fn with_rules(
        goal: Goal<'s>,
        rules: RuleSet,
        ties: Ties,
        classes: Classes,
        meter: &mut Meter,
    ) -> Result<Self> {
        let mut moved_by = vec![Vec::new(); classes.len()];
        let (mut placed, mut position_readers) = (Vec::new(), Vec::new());
        for (index, atom) in goal.running() {
            meter.work(20 + atom.named.len() * 4)?;
            if atom.traits().horizon > 0 {
                position_readers.push(index);
            }
            if let Some(places) = atom.places() {
                placed.extend(places.map(|position| (position, index)));
            } else if atom.traits().heeds_bystanders {
                for (class, atoms) in classes.ids().zip(&mut moved_by) {
                    meter.push(atoms, (index, atom.role(classes.first(class))))?;
                }
            } else {
                for (class, role) in classes.named_by(atom) {
                    meter.push(&mut moved_by[class], (index, role))?;
                }
            }
        }
        moved_by.iter_mut().for_each(|atoms| atoms.sort_by_key(|(_, role)| *role == Role::BYSTANDER));
        placed.sort_unstable();
        placed.dedup();
        let horizon = |atom: &NodeId| goal.atoms[*atom].traits().horizon;
        position_readers.sort_by_key(|atom| core::cmp::Reverse(horizon(atom)));
        let history_readers: Vec<_> =
            goal.running().filter(|(_, atom)| atom.traits().reads_history).map(|(index, _)| index).collect();
        let tied_classes = if ties.groups == 0 { 0 } else { classes.len() };
        let order_roles = roles(&goal, |atom| ties.groups > 0 && atom.traits().reads_order);
        let alike = Classes::by(tied_classes, |class| &order_roles[classes.first(ClassId::new(class))]);

        let switchboard = Switchboard::new(&rules, &classes, goal.width() + 1, meter)?;
        let mut tallies = Tally::lay_out(
            &classes,
            |operand| rules.quota(operand),
            !history_readers.is_empty(),
            switchboard.end(),
        );
        let used = switchboard.end()..tallies.last().map_or(switchboard.end(), |tally| tally.words.end);
        if used.is_empty() {
            tallies.clear();
        }
        let copied = used.end..used.end + if alike.len() > 1 { ties.groups } else { 0 };
        Ok(Self {
            outlook: Outlook::new(&goal, &classes, &switchboard, &tallies, meter)?,
            with_quota: ClassId::all(tallies.len()).filter(|class| tallies[*class].has_quota()).collect(),
            graph: rules.graph,
            longest: rules.longest,
            alike_in_order: alike.of.iter().map(|class| ClassId::new(alike.first(*class))).collect(),
            horizon: position_readers.first().map_or(1, horizon).max(ties.end()),
            goal,
            ties,
            classes,
            moved_by,
            placed,
            position_readers,
            history_readers,
            switchboard,
            tallies,
            used,
            copied,
        })
    }

    /// The number of words in a state.
    pub(crate) fn width(&self) -> usize {
        self.copied.end
    }

    /// The number of elements so far, up to the horizon.
    #[inline]
    pub(crate) fn position(&self, state: &[u32]) -> u32 {
        state[self.goal.width()]
    }

    /// The state before any element, unless it is plain that there is no answer.
    pub(crate) fn start(&self) -> Option<Vec<u32>> {
        self.resume(0, |atom| self.goal.atoms[atom].test.start(), |_| 0)
    }

    /// The state after `position` elements that left the atoms' machines and the classes' use like this.
    pub(crate) fn resume(
        &self,
        position: u32,
        machines: impl Fn(NodeId) -> State,
        used: impl Fn(ClassId) -> u32,
    ) -> Option<Vec<u32>> {
        let (mut state, mut scratch) = (vec![0; self.width()], Scratch::default());
        state[self.goal.width()] = position.min(self.horizon);
        for (class, tally) in
            self.classes.ids().zip(&self.tallies).filter(|(_, tally)| !tally.words.is_empty())
        {
            state[tally.words.start] = used(class);
        }
        scratch.stale.extend(NodeId::all(self.goal.atoms.len()));
        scratch.stale_flags.resize(self.switchboard.flag_words(), 0);
        let bans = self.switchboard.start(&mut state, &mut scratch.stale_flags);
        let is_open = self.goal.begin(&mut state, machines, &mut scratch.agenda)
            && self.ban_all(&mut state, bans, &mut scratch)
            && ClassId::all(self.tallies.len())
                .all(|class| self.ban_if_spent(&mut state, class, &mut scratch))
            && self.look_ahead(&mut state, &mut scratch);
        is_open.then_some(state)
    }

    pub(crate) fn accepts(&self, state: &[u32], scratch: &mut Scratch) -> bool {
        self.goal.is_met(state, &mut scratch.values)
            && self.position(state) >= self.ties.end().max(1)
            && self.switchboard.may_end(state)
            && self.with_quota.iter().all(|class| self.tallies[*class].shortfall(state) == 0)
    }

    /// The tally of `class`, if it may ever matter which of its operands have occurred.
    #[inline]
    pub(crate) fn tally(&self, class: ClassId) -> Option<&Tally> {
        self.tallies.get(class.index()).filter(|tally| !tally.words.is_empty())
    }

    /// Whether it is plain that `class` cannot come next.
    #[inline]
    pub(crate) fn is_blocked(&self, state: &[u32], class: ClassId) -> bool {
        has(&state[self.switchboard.blocked.start..], class)
    }

    pub(crate) fn keeps_history(&self, state: &[u32]) -> bool {
        self.history_readers.iter().any(|atom| state[*atom] != DONE)
    }

    /// Whether `step` breaks a demanded term that names its class. Most moves that fail do so.
    fn is_refused_by_name(&self, state: &[u32], step: Move) -> bool {
        let position = self.position(state) + 1;
        let mut concerned = self
            .concerned(position, step)
            .take_while(|(atom, role)| *role != Role::BYSTANDER || self.goal.atoms[*atom].places().is_some());
        concerned.any(|(index, role)| {
            let next = self.advance(index, role, state[index], position, step);
            next >= FAILS && next != state[index] && self.goal.atoms[index].demand == Some(next == FAILS)
        })
    }

    /// The units of work in judging a state and listing its moves.
    pub(crate) fn survey_effort(&self) -> usize {
        20 + self.goal.width() * 4 + self.classes.len() + self.used.len() * 4
    }

    /// The units of work in moving the atoms.
    pub(crate) fn term_effort(&self, step: Move) -> usize {
        20 + self.moved_by[step.class].len() * 6
    }

    /// The atoms that `step` may move at `position`, with its role in each.
    #[inline]
    pub(crate) fn concerned(&self, position: u32, step: Move) -> impl Iterator<Item = (NodeId, Role)> {
        let class = step.class;
        let here = &self.placed[self.placed.partition_point(|(place, _)| *place < position)..];
        let placed = here.iter().take_while(move |(place, _)| *place == position);
        let role = move |atom: NodeId| self.goal.atoms[atom].role(self.classes.first(class));
        placed.map(move |(_, atom)| (*atom, role(*atom))).chain(self.moved_by[class].iter().copied())
    }

    /// The state of an atom's machine after `step`.
    #[inline]
    pub(crate) fn advance(&self, atom: NodeId, role: Role, state: State, position: u32, step: Move) -> State {
        let atom = &self.goal.atoms[atom];
        if state >= FAILS || (step.pick == Pick::Copy && !atom.traits().reads_order) {
            return state;
        }
        let run = Run {
            position,
            times: if step.fills == 1 || atom.traits().reads_order || atom.places().is_some() {
                1
            } else {
                step.fills.into()
            },
            operand: step.class.0.into(),
            is_new: step.pick == Pick::FRESH,
            repeats: matches!(step.pick, Pick::Tier(1..)) || step.fills > 1,
            role,
        };
        atom.test.step(state, &run)
    }

    /// Lists the moves that are worth trying, by class.
    pub(crate) fn moves(&self, state: &[u32], moves: &mut Vec<Move>) {
        moves.clear();
        let fills = match self.ties.at(self.position(state) + 1) {
            Tie::Free => 1,
            Tie::First { size, .. } => size as u16,
            Tie::Copy { group, .. } => {
                let class = state[self.copied.clone()].get(group as usize).map_or(0, |class| *class as u16);
                return moves.push(Move { fills: 0, pick: Pick::Copy, ..Move::any(ClassId(class), 1) });
            }
        };
        let keeps_history = self.keeps_history(state);
        let blocked = state[self.switchboard.blocked.clone()].iter().enumerate();
        let free = blocked.flat_map(|(index, blocked)| ones(index, !blocked));
        for class in free.take_while(|class| *class < self.classes.len()).map(ClassId::new) {
            let any = Move { fills, ..Move::any(class, self.classes.members[class].len() as u16) };
            match self.tallies.get(class.index()) {
                Some(tally) if keeps_history || tally.has_quota() => tally.moves(state, any, moves),
                _ => moves.push(any),
            }
        }
        if self.goal.width() > NARROW_STATE {
            moves.retain(|step| !self.is_refused_by_name(state, *step));
        }
    }

    /// The units of work in one step.
    pub(crate) fn effort(&self, step: Move) -> usize {
        20 + self.width() / 8 + self.switchboard.effort() + self.term_effort(step)
    }

    /// Makes `step`, one of the moves of `state`. False if it is plain that no answer is left.
    pub(crate) fn step(&self, state: &mut [u32], step: Move, scratch: &mut Scratch) -> bool {
        let (position, class) = (self.position(state) + 1, step.class);
        scratch.stale.clear();
        // What a failed step left there is only reviewed in vain.
        scratch.stale_flags.resize(self.switchboard.flag_words(), 0);
        let is_open = self.concerned(position, step).all(|(atom, role)| {
            let next = self.advance(atom, role, state[atom], position, step);
            next == state[atom] || {
                scratch.stale.push(atom);
                self.goal.set(state, atom, next, &mut scratch.agenda)
            }
        });
        if !is_open {
            return false;
        }
        // Looking ahead measures from here.
        state[self.goal.width()] = position.min(self.horizon);
        let bans = self.switchboard.step(state, class, &mut scratch.stale_flags);
        if let Pick::Tier(tier) = step.pick {
            self.tallies[class].promote(state, tier);
            if !self.ban_if_spent(state, class, scratch) {
                return false;
            }
        }
        if !self.ban_all(state, bans, scratch) || !self.look_ahead(state, scratch) {
            return false;
        }
        if !self.history_readers.is_empty() && !self.keeps_history(state) {
            let idle = self.tallies.iter().filter(|tally| !tally.has_quota());
            idle.for_each(|tally| state[tally.words.clone()].fill(0));
        }
        match self.ties.at(position) {
            _ if self.copied.is_empty() => {}
            Tie::First { group, .. } => {
                state[self.copied.start + group as usize] = self.alike_in_order[class].0.into();
            }
            Tie::Copy { group, is_last: true, .. } => state[self.copied.start + group as usize] = 0,
            _ => {}
        }
        let position_matters =
            position < self.ties.end() || self.position_readers.iter().any(|atom| state[*atom] != DONE);
        if !position_matters {
            state[self.goal.width()] = self.horizon;
        }
        true
    }
}
