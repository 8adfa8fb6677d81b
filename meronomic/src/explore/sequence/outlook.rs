//! Forward checking: sees dead ends and foregone conclusions before a sequence reaches them.
//!
//! A demanded term may ban some operands for good, as `p.count(A) <= 2` does after two As. Other terms can then
//! end only one way, and may ban more: a pending `p.every(B).before(A)` now fails. This runs to a fixed point,
//! over the goal's atoms by their [`forecast`](super::forecast)s, and over the [`switchboard`](super::switchboard).
//!
//! None of this changes an answer; it only saves states. Bans are never lifted, so a rule is reviewed only when
//! it moves, and once for each class that it names.

use std::vec;
use std::vec::Vec;

use super::classes::Classes;
use super::forecast::{Forecast, Forecasts, Roles};
use super::machine::{Machine, Scratch};
use super::switchboard::{Finding, FlagId, Switchboard, has, ones, set};
use super::tallies::Tally;
use crate::explore::atom::Atom;
use crate::explore::error::Result;
use crate::explore::goal::{DONE, Goal};
use crate::explore::ids::{ClassId, NodeId};
use crate::explore::meter::Meter;
use crate::model::term::{FAILS, Role, Test, UNBOUNDED};

pub(crate) struct Outlook {
    /// By atom: the classes that it names.
    cast: Vec<Vec<(ClassId, Role)>>,
    /// By class: the atoms whose sets hold it.
    mentions: Vec<Vec<NodeId>>,
    /// By atom.
    forecasts: Vec<Option<Forecasts>>,
    /// Demanded counts, each with its minimum, and a bit for some flags that bar the end. No element serves two
    /// of these, nor one of these and a quota, so what they lack adds up.
    minimums: Vec<(NodeId, u32)>,
    needed_flags: Vec<u32>,
    /// Other demanded terms that need several elements, each with its demanded value.
    lengthy: Vec<(NodeId, bool)>,
    /// The tightest demanded bound on the length.
    ceiling: Option<(NodeId, u32)>,
    forbids_repeats: bool,
}

enum Need {
    Count(NodeId, u32),
    Flag(FlagId),
}

impl Outlook {
    pub(crate) fn new(
        goal: &Goal<'_>,
        classes: &Classes,
        switchboard: &Switchboard,
        tallies: &[Tally],
        meter: &mut Meter,
    ) -> Result<Self> {
        let mut cast = vec![Vec::new(); goal.atoms.len()];
        let mut mentions = vec![Vec::new(); classes.len()];
        for (index, atom) in goal.running() {
            for (class, role) in classes.named_by(atom) {
                meter.push(&mut cast[index], (class, role))?;
                meter.push(&mut mentions[class], index)?;
            }
        }
        let (mut minimums, mut lengthy, mut ceiling, mut forbids_repeats) =
            (Vec::new(), Vec::new(), None, false);
        for (index, atom) in goal.running() {
            let (Some(holds), start @ ..FAILS) = (atom.demand, atom.test.start()) else { continue };
            if let (Test::Count { min: min @ 1.., .. }, true) = (atom.test, holds) {
                minimums.push((index, min));
            } else if atom.test.demand(start, holds, 0).deficit > 1 {
                lengthy.push((index, holds));
            }
            if !holds {
                continue;
            }
            forbids_repeats |= atom.test == Test::Injective && atom.named.len() == goal.alphabet.len();
            if let Some((_, max)) = atom.length_bounds(goal.alphabet.len())
                && max < ceiling.map_or(UNBOUNDED, |(_, tightest)| tightest)
            {
                ceiling = Some((index, max));
            }
        }
        let classes_of = |atom: NodeId| cast[atom].iter().map(|(class, _)| *class).collect::<Vec<_>>();
        let counts = minimums.drain(..).map(|(atom, min)| (classes_of(atom), Need::Count(atom, min)));
        let mut needs: Vec<_> =
            counts.chain(switchboard.needs().map(|(flag, classes)| (classes, Need::Flag(flag)))).collect();
        needs.sort_by_key(|(classes, _)| classes.len());
        let mut is_taken: Vec<_> = tallies.iter().map(|tally| tally.wants(0)).collect();
        is_taken.resize(classes.len(), false);
        let mut needed_flags = vec![0; switchboard.flag_words()];
        for (classes, need) in needs {
            let is_apart = classes.iter().all(|class| !is_taken[*class]);
            classes.iter().for_each(|class| is_taken[*class] |= is_apart);
            match need {
                Need::Count(atom, min) if is_apart => minimums.push((atom, min)),
                Need::Count(atom, _) => lengthy.push((atom, true)),
                Need::Flag(flag) if is_apart => set(&mut needed_flags, flag),
                Need::Flag(_) => {}
            }
        }
        let forecasts =
            goal.atoms.iter().map(|atom| if atom.is_assumed { None } else { Forecasts::new(atom) });
        Ok(Self {
            forecasts: forecasts.collect(),
            cast,
            mentions,
            minimums,
            needed_flags,
            lengthy,
            ceiling,
            forbids_repeats,
        })
    }
}

impl Machine<'_> {
    #[inline]
    pub(crate) fn is_banned(&self, state: &[u32], class: ClassId) -> bool {
        has(&state[self.switchboard.banned.start..], class)
    }

    /// At least this many more elements are needed.
    pub(crate) fn shortfall(&self, state: &[u32]) -> u32 {
        let missing = |(atom, wanted): &(NodeId, u32)| wanted.saturating_sub(state[*atom]);
        let quotas = self.with_quota.iter().map(|class| self.tallies[*class].shortfall(state));
        let flags = self.switchboard.count_up(state, &self.outlook.needed_flags);
        let apart = self.outlook.minimums.iter().map(missing).chain(quotas).fold(flags, u32::saturating_add);
        let open = self.outlook.lengthy.iter().filter(|(atom, _)| state[*atom] != DONE);
        let deficit = |&(atom, holds): &(NodeId, bool)| {
            self.goal.atoms[atom].test.demand(state[atom], holds, self.position(state)).deficit
        };
        open.map(deficit).fold(apart, u32::max)
    }

    /// Reviews the stale flags and atoms, and ends the step. False if no answer is left.
    pub(super) fn look_ahead(&self, state: &mut [u32], scratch: &mut Scratch) -> bool {
        loop {
            let is_open = if let Some(flag) = Switchboard::next_stale(&mut scratch.stale_flags) {
                match self.switchboard.review(state, flag) {
                    Finding::Nothing => true,
                    Finding::Ban(classes) => self.ban_all(state, classes, scratch),
                    Finding::DeadEnd => false,
                }
            } else if let Some(atom) = scratch.stale.pop() {
                state[atom] == DONE || self.review(state, atom, scratch)
            } else {
                break;
            };
            if !is_open {
                return false;
            }
        }
        self.switchboard.block(state);
        // What ties count early is in no order, so only a plain run of positions is measured this way.
        self.outlook.ceiling.is_none_or(|(atom, max)| {
            state[atom] == DONE || self.ties.groups > 0 || self.shortfall(state) <= max - state[atom]
        })
    }

    fn review(&self, state: &mut [u32], index: NodeId, scratch: &mut Scratch) -> bool {
        let Some(forecasts) = &self.outlook.forecasts[index] else { return true };
        let (cast, mut left) = (&self.outlook.cast[index], 1 << Role::BYSTANDER.0);
        for (class, role) in cast {
            left |= Roles::from(!self.is_banned(state, *class)) << role.0;
            if left == forecasts.roles {
                break;
            }
        }
        match forecasts.get(&self.goal.atoms[index], state[index], left) {
            Forecast::Ends(value) => self.goal.decide(state, index, value, &mut scratch.agenda),
            Forecast::Open { fatal: 0 } => true,
            Forecast::Open { fatal } => {
                cast.iter().all(|(class, role)| fatal >> role.0 & 1 == 0 || self.ban(state, *class, scratch))
            }
        }
    }

    /// Bans a class whose operands have all occurred as often as they may.
    pub(super) fn ban_if_spent(&self, state: &mut [u32], class: ClassId, scratch: &mut Scratch) -> bool {
        let is_spent = |tally: &Tally| {
            tally.is_spent(state) || (self.outlook.forbids_repeats && tally.is_covered(state))
        };
        !self.tally(class).is_some_and(is_spent) || self.ban(state, class, scratch)
    }

    /// `classes` has a bit for each.
    #[inline]
    pub(super) fn ban_all(&self, state: &mut [u32], classes: &[u32], scratch: &mut Scratch) -> bool {
        classes.iter().enumerate().all(|(index, classes)| {
            let banned = state[self.switchboard.banned.start + index];
            ones(index, classes & !banned).all(|class| self.ban(state, ClassId::new(class), scratch))
        })
    }

    fn ban(&self, state: &mut [u32], class: ClassId, scratch: &mut Scratch) -> bool {
        // A copied position may still bring the class back.
        if self.ties.groups > 0 || self.is_banned(state, class) {
            return true;
        }
        set(&mut state[self.switchboard.banned.start..], class);
        self.switchboard.note_ban(state, class, &mut scratch.stale_flags);
        scratch.stale.extend(&self.outlook.mentions[class]);
        let Some(tally) = self.tally(class) else { return true };
        let is_open = tally.is_covered(state)
            || self.outlook.mentions[class].iter().copied().all(|atom| {
                let Atom { test, named, .. } = &self.goal.atoms[atom];
                let awaits_it = *test == Test::Surjective(named.len() as u32) && state[atom] != DONE;
                !awaits_it || self.goal.decide(state, atom, false, &mut scratch.agenda)
            });
        is_open && tally.close(state)
    }
}
