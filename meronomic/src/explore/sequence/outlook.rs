//! Sees dead ends and foregone conclusions before a sequence reaches them.
//!
//! A demanded term may ban some operands for good, as `p.count(A) <= 1` does after an `A`. Other terms
//! can then end only one way, and may ban more. None of this changes an answer; it only saves states.

use std::vec;
use std::vec::Vec;

use super::classes::Classes;
use super::forecast::{Forecast, Forecasts, Roles};
use super::machine::{Machine, Scratch};
use crate::explore::error::Result;
use crate::explore::goal::{DONE, Goal};
use crate::explore::meter::Meter;
use crate::model::term::{FAILS, Role, Test, UNBOUNDED};

pub(crate) struct Outlook {
    /// By atom: the classes that it names.
    cast: Vec<Vec<(u16, Role)>>,
    /// By class: the atoms whose sets hold it.
    mentions: Vec<Vec<u32>>,
    /// By atom.
    forecasts: Vec<Option<Forecasts>>,
    /// Demanded counts of sets that do not overlap, each with its minimum.
    quotas: Vec<(usize, u32)>,
    /// Other demanded terms that need several elements, each with its demanded value.
    lengthy: Vec<(usize, bool)>,
    /// The tightest demanded bound on the length.
    ceiling: Option<(usize, u32)>,
    forbids_repeats: bool,
}

impl Outlook {
    pub(crate) fn new(goal: &Goal<'_>, classes: &Classes, meter: &mut Meter) -> Result<Self> {
        let mut cast = vec![Vec::new(); goal.atoms.len()];
        let mut mentions = vec![Vec::new(); classes.len()];
        for (index, atom) in goal.running() {
            for (class, role) in classes.named_by(atom) {
                meter.push(&mut cast[index], (class, role))?;
                meter.push(&mut mentions[usize::from(class)], index as u32)?;
            }
        }
        let (mut quotas, mut lengthy, mut ceiling, mut forbids_repeats) =
            (Vec::new(), Vec::new(), None, false);
        for (index, atom) in goal.running() {
            let (Some(holds), start @ ..FAILS) = (atom.demand, atom.test.start()) else { continue };
            if let (Test::Count { min: min @ 1.., .. }, true) = (atom.test, holds) {
                quotas.push((index, min));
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
        quotas.sort_by_key(|(atom, _)| cast[*atom].len());
        let mut is_taken = vec![false; classes.len()];
        quotas.retain(|(atom, _)| {
            let mut classes = cast[*atom].iter().map(|(class, _)| usize::from(*class));
            let is_apart = classes.clone().all(|class| !is_taken[class]);
            classes.by_ref().for_each(|class| is_taken[class] |= is_apart);
            is_apart
        });
        let forecasts =
            goal.atoms.iter().map(|atom| if atom.is_assumed { None } else { Forecasts::new(atom) });
        Ok(Self { forecasts: forecasts.collect(), cast, mentions, quotas, lengthy, ceiling, forbids_repeats })
    }
}

impl Machine<'_> {
    #[inline]
    pub(crate) fn is_banned(&self, state: &[u32], class: usize) -> bool {
        state[self.banned.start + class / 32] >> (class % 32) & 1 == 1
    }

    /// At least this many more elements are needed.
    pub(crate) fn shortfall(&self, state: &[u32]) -> u32 {
        let missing = |(atom, wanted): &(usize, u32)| wanted.saturating_sub(state[*atom]);
        let quotas = self.outlook.quotas.iter().map(missing).fold(0, u32::saturating_add);
        let open = self.outlook.lengthy.iter().filter(|(atom, _)| state[*atom] != DONE);
        let deficit = |&(atom, holds): &(usize, bool)| {
            self.goal.atoms[atom].test.demand(state[atom], holds, self.position(state)).deficit
        };
        open.map(deficit).fold(quotas, u32::max)
    }

    /// Reviews the stale atoms. False if no answer is left.
    pub(super) fn look_ahead(&self, state: &mut [u32], scratch: &mut Scratch) -> bool {
        while let Some(atom) = scratch.stale.pop() {
            if state[atom as usize] != DONE && !self.review(state, atom as usize, scratch) {
                return false;
            }
        }
        // What ties count early is in no order, so only a plain run of positions is measured this way.
        self.outlook.ceiling.is_none_or(|(atom, max)| {
            state[atom] == DONE || self.ties.groups > 0 || self.shortfall(state) <= max - state[atom]
        })
    }

    fn review(&self, state: &mut [u32], index: usize, scratch: &mut Scratch) -> bool {
        let Some(forecasts) = &self.outlook.forecasts[index] else { return true };
        let (cast, mut left) = (&self.outlook.cast[index], 1 << Role::BYSTANDER.0);
        for (class, role) in cast {
            left |= Roles::from(!self.is_banned(state, usize::from(*class))) << role.0;
            if left == forecasts.roles {
                break;
            }
        }
        match forecasts.get(&self.goal.atoms[index], state[index], left) {
            Forecast::Ends(value) => self.goal.decide(state, index, value, &mut scratch.agenda),
            Forecast::Open { fatal: 0 } => true,
            Forecast::Open { fatal } => cast
                .iter()
                .all(|(class, role)| fatal >> role.0 & 1 == 0 || self.ban(state, (*class).into(), scratch)),
        }
    }

    /// Bans a class whose operands have all occurred, if none may repeat.
    pub(super) fn ban_if_spent(&self, state: &mut [u32], class: usize, scratch: &mut Scratch) -> bool {
        !(self.outlook.forbids_repeats && self.is_spent(state, class)) || self.ban(state, class, scratch)
    }

    fn is_spent(&self, state: &[u32], class: usize) -> bool {
        state[self.used.start + class] as usize == self.classes.members[class].len()
    }

    fn ban(&self, state: &mut [u32], class: usize, scratch: &mut Scratch) -> bool {
        // An echo may still bring the class back.
        if self.ties.groups > 0 || self.is_banned(state, class) {
            return true;
        }
        state[self.banned.start + class / 32] |= 1 << (class % 32);
        scratch.stale.extend(&self.outlook.mentions[class]);
        self.outlook.mentions[class].iter().map(|atom| *atom as usize).all(|atom| {
            let awaits_it = self.goal.atoms[atom].test
                == Test::Surjective(self.goal.atoms[atom].named.len() as u32)
                && state[atom] != DONE
                && !self.is_spent(state, class);
            !awaits_it || self.goal.decide(state, atom, false, &mut scratch.agenda)
        })
    }
}
