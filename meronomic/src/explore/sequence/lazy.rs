//! A lazy DFA: the [`Machine`]'s states, numbered as given operands lead to them.
//!
//! Counting leaves open which operand of a class a move takes. Following a given sequence cannot, so a state
//! here is the machine's, then the operand of each open group of tied positions, then the tier of each operand,
//! for as long as that matters.
//!
//! With `p.contains(PAY) && p.no(PAY).after(LOGOUT)`, the start leads by PAY to an accepting state. It leads
//! nowhere by LOGOUT: that breaks no rule yet, but no member starts so.
//!
//! Every state that is handed out can reach an accepting one. A transition costs one step of the machine, and
//! a [`Search`] the first time that its target is met. Transitions are not stored; the caller caches them.

use std::vec::Vec;

use super::classes::{Classes, Move, Pick};
use super::machine::Machine;
use super::search::Search;
use super::tallies::MAX_TIERS;
use super::ties::Tie;
use crate::explore::error::{ExploreError, Result};
use crate::explore::goal::Goal;
use crate::explore::ids::{ClassId, StateId};
use crate::explore::lengths::Lengths;
use crate::explore::meter::Meter;
use crate::explore::states::States;
use crate::model::form::Form;
use crate::model::limits::Limit;
use crate::model::shape::Shape;
use crate::proof::Question;

/// The search may remember this many words of states between steps, or more if its first run needed more.
const MEMO_WORDS: usize = 1 << 20;

const TIER_BITS: usize = MAX_TIERS.ilog2() as usize + 1;
const TIER_MASK: u32 = (1 << TIER_BITS) - 1;
const TIERS_PER_WORD: usize = 32 / TIER_BITS;

pub(crate) struct LazyDfa<'s> {
    machine: Machine<'s>,
    columns: Classes,
    /// The operands whose tiers a state holds, in order.
    tallied: Vec<usize>,
    /// Has the start as its first state, if there is one.
    states: States,
    start: Option<Vec<u32>>,
    next: Vec<u32>,
    search: Search,
    memo_limit: usize,
    meter: Meter,
}

impl<'s> LazyDfa<'s> {
    pub(crate) fn new(shape: &'s Shape<'s>, memory_limit: usize) -> Result<Self> {
        let mut meter = Meter::new(memory_limit);
        let goal = Goal::new(&Question::about(shape), Form::Sequence, &mut meter)?;
        let machine = super::machine(goal, Lengths::ALL, None, &mut meter)?;
        let (operands, classes) = (machine.goal.alphabet.len(), &machine.classes);
        let has_tally = |operand: &usize| machine.tally(classes.of[*operand]).is_some();
        let keep_apart = |operand: &usize| machine.ties.groups > 0 || has_tally(operand);
        let columns =
            Classes::by(operands, |operand| (classes.of[operand], Some(operand).filter(keep_apart)));
        let tallied: Vec<_> = (0..operands).filter(has_tally).collect();
        let width = machine.width() + machine.ties.groups + tallied.len().div_ceil(TIERS_PER_WORD);
        let mut search = Search::new(&machine);
        let start = match machine.start() {
            Some(mut start) if search.can_finish(&machine, &start, &mut meter)? => {
                start.resize(width, 0);
                Some(start)
            }
            _ => None,
        };
        let memo_words = MEMO_WORDS.min(memory_limit / 32);
        let memo_limit = (memo_words / (machine.width() + 8)).max(search.len() * 4);
        let states = States::new(width);
        let mut this =
            Self { machine, columns, tallied, states, start, next: Vec::new(), search, memo_limit, meter };
        this.clear()?;
        Ok(this)
    }

    /// Operands that lead from each state to the same one share a column.
    pub(crate) fn columns(&self) -> &Classes {
        &self.columns
    }

    /// The state before any element. `None` if the space has no sequence.
    pub(crate) fn start(&self) -> Option<StateId> {
        self.start.as_ref().map(|_| StateId::START)
    }

    pub(crate) fn accepts(&mut self, state: StateId) -> bool {
        self.machine.accepts(self.states.get(state.0), &mut self.search.scratch)
    }

    /// The state after an operand of `column`. `None` if no member starts that way.
    pub(crate) fn next(&mut self, state: StateId, column: ClassId) -> Result<Option<StateId>> {
        self.meter.rest();
        self.next.clear();
        self.next.extend_from_slice(self.states.get(state.0));
        if !self.step(self.columns.first(column)) {
            return Ok(None);
        }
        if let Some(known) = self.states.find(&self.next) {
            return Ok(Some(StateId(known)));
        }
        if self.machine.graph.is_none() && !self.can_finish()? {
            return Ok(None);
        }
        Ok(Some(StateId(self.states.insert(&self.next, &mut self.meter)?.0)))
    }

    /// What a state is made of. These words keep their meaning when its number is [cleared](Self::clear).
    pub(crate) fn words(&self, state: StateId) -> &[u32] {
        self.states.get(state.0)
    }

    /// The state with these [words](Self::words).
    pub(crate) fn intern(&mut self, words: &[u32]) -> Result<StateId> {
        self.meter.rest();
        Ok(StateId(self.states.insert(words, &mut self.meter)?.0))
    }

    /// The memory that [`clear`](Self::clear) would make free for other states.
    pub(crate) fn bytes(&self) -> usize {
        self.states.bytes()
    }

    /// Forgets every state but the start.
    pub(crate) fn clear(&mut self) -> Result<()> {
        self.meter.rest();
        self.states.clear(&mut self.meter);
        self.start.iter().try_for_each(|start| self.states.insert(start, &mut self.meter).map(drop))
    }

    /// Takes `next` past `operand`. False if it is plain that no member is left.
    fn step(&mut self, operand: usize) -> bool {
        let machine = &self.machine;
        let (state, rest) = self.next.split_at_mut(machine.width());
        let (tied, tiers) = rest.split_at_mut(machine.ties.groups);
        let place = |nth: usize| (nth / TIERS_PER_WORD, nth % TIERS_PER_WORD * TIER_BITS);
        let class = machine.classes.of[operand];
        let mut step = Move::any(class, 1);
        if let Ok(nth) = self.tallied.binary_search(&operand)
            && let Some(tally) =
                machine.tally(class).filter(|tally| tally.has_quota() || machine.keeps_history(state))
        {
            let (word, shift) = place(nth);
            let tier = (tiers[word] >> shift & TIER_MASK) as u8;
            if !tally.allows(tier) {
                return false;
            }
            step.pick = Pick::Tier(tier);
            tiers[word] += u32::from(usize::from(tier) < tally.words.len()) << shift;
        }
        match machine.ties.at(machine.position(state) + 1) {
            Tie::Free => {}
            Tie::First { group, size } => (tied[group as usize], step.fills) = (operand as u32, size as u16),
            Tie::Copy { group, .. } if tied[group as usize] != operand as u32 => return false,
            Tie::Copy { group, is_last, .. } => {
                (step.pick, step.fills) = (Pick::Copy, 0);
                if is_last {
                    tied[group as usize] = 0;
                }
            }
        }
        if machine.is_blocked(state, class) || !machine.step(state, step, &mut self.search.scratch) {
            return false;
        }
        let keeps_history = machine.keeps_history(state);
        for (nth, operand) in self.tallied.iter().enumerate() {
            let (class, (word, shift)) = (machine.classes.of[*operand], place(nth));
            if machine.is_banned(state, class) || !(keeps_history || machine.tallies[class].has_quota()) {
                tiers[word] &= !(TIER_MASK << shift);
            }
        }
        true
    }

    /// Whether `next` can reach an accepting state.
    fn can_finish(&mut self) -> Result<bool> {
        if self.search.len() > self.memo_limit {
            self.search.forget(&mut self.meter);
        }
        let had_memo = self.search.len() > 0;
        let mut search = || {
            self.meter.rest();
            self.search.can_finish(&self.machine, &self.next[..self.machine.width()], &mut self.meter)
        };
        match search() {
            // A failed search forgets everything, which may leave room enough.
            Err(ExploreError::Limit(error)) if had_memo && error.limit() == Limit::Memory => search(),
            outcome => outcome,
        }
    }
}
