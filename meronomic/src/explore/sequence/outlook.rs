//! Sees dead ends and foregone conclusions before a sequence reaches them.
//!
//! A demanded term may ban some operands for good, as `p.count(A) <= 1` does after an `A`. Other terms
//! can then end only one way, and may ban more. None of this changes an answer; it only saves states.

use std::vec;
use std::vec::Vec;

use super::classes::{Classes, reads_history};
use super::machine::{Machine, Scratch};
use crate::explore::error::Result;
use crate::explore::goal::{Atom, BYSTANDER, DONE, Goal, Role, run_as};
use crate::explore::meter::Meter;
use crate::model::term::{FAILS, Run, State, Test, UNBOUNDED};

/// One bit for each role.
type Roles = u8;

pub(crate) struct Outlook {
    /// By atom: the classes in its sets, and all the roles that occur.
    cast: Vec<(Vec<(u16, Role)>, Roles)>,
    /// By class: the atoms whose sets hold it.
    mentions: Vec<Vec<u32>>,
    /// By atom: its prospect in the states 0 and 1, by the roles other than bystander that may still come.
    prospects: Vec<[[Prospect; 8]; 2]>,
    /// Demanded counts of sets that do not overlap, each with its minimum.
    quotas: Vec<(usize, u32)>,
    /// A demand that all operands occur, with their number.
    coverage: Option<(usize, u32)>,
    /// The tightest demanded bound on the length.
    ceiling: Option<(usize, u32)>,
    forbids_repeats: bool,
}

impl Outlook {
    pub(crate) fn new(goal: &Goal<'_>, classes: &Classes, meter: &mut Meter) -> Result<Self> {
        let mut cast = vec![(Vec::new(), 1 << BYSTANDER); goal.atoms.len()];
        let mut mentions = vec![Vec::new(); classes.len()];
        for (index, atom) in goal.running() {
            for (class, atoms) in mentions.iter_mut().enumerate() {
                let role = atom.roles[classes.first(class)];
                if role != BYSTANDER {
                    meter.push(&mut cast[index].0, (class as u16, role))?;
                    meter.push(atoms, index as u32)?;
                    cast[index].1 |= 1 << role;
                }
            }
        }
        let (mut quotas, mut coverage, mut ceiling, mut forbids_repeats) = (Vec::new(), None, None, false);
        for (index, atom) in goal.running().filter(|(_, atom)| atom.demand == Some(true)) {
            match atom.test {
                Test::Count { min: min @ 1.., .. } => quotas.push((index, min)),
                Test::Surjective(all) => coverage = Some((index, all)),
                Test::Injective => forbids_repeats = true,
                _ => {}
            }
            if let Some((_, max)) = atom.length_bounds()
                && max < ceiling.map_or(UNBOUNDED, |(_, tightest)| tightest)
            {
                ceiling = Some((index, max));
            }
        }
        quotas.sort_by_key(|(atom, _)| cast[*atom].0.len());
        let mut is_taken = vec![false; classes.len()];
        quotas.retain(|(atom, _)| {
            let mut classes = cast[*atom].0.iter().map(|(class, _)| usize::from(*class));
            let is_apart = classes.clone().all(|class| !is_taken[class]);
            classes.by_ref().for_each(|class| is_taken[class] |= is_apart);
            is_apart
        });
        let prospects = goal.atoms.iter().zip(&cast).map(|(atom, (_, all_roles))| {
            [0, 1].map(|state| {
                core::array::from_fn(|others| match others as Roles * 2 + 1 {
                    roles if roles & !all_roles == 0 => Prospect::of(atom, state, roles),
                    _ => Prospect::UNKNOWN,
                })
            })
        });
        Ok(Self {
            prospects: prospects.collect(),
            cast,
            mentions,
            quotas,
            coverage,
            ceiling,
            forbids_repeats,
        })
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
        quotas.max(self.outlook.coverage.as_ref().map_or(0, missing))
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
        let (atom, (cast, all_roles)) = (&self.goal.atoms[index], &self.outlook.cast[index]);
        if matches!(atom.test, Test::Same(..)) || reads_history(atom) {
            return true;
        }
        let mut roles = 1 << BYSTANDER;
        for (class, role) in cast {
            roles |= Roles::from(!self.is_banned(state, usize::from(*class))) << role;
            if roles == *all_roles {
                break;
            }
        }
        let known = self.outlook.prospects[index].get(state[index] as usize);
        match known
            .map_or_else(|| Prospect::of(atom, state[index], roles), |known| known[usize::from(roles / 2)])
        {
            Prospect::Ends(value) => self.goal.decide(state, index, value, &mut scratch.agenda),
            Prospect::Open { fatal: 0 } => true,
            Prospect::Open { fatal } => cast
                .iter()
                .all(|(class, role)| fatal >> role & 1 == 0 || self.ban(state, (*class).into(), scratch)),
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
            let awaits_it = matches!(self.goal.atoms[atom].test, Test::Surjective(_))
                && state[atom] != DONE
                && !self.is_spent(state, class);
            !awaits_it || self.goal.decide(state, atom, false, &mut scratch.agenda)
        })
    }
}

/// What may still become of one term.
#[derive(Clone, Copy)]
enum Prospect {
    /// It has this value, whatever follows.
    Ends(bool),
    /// These roles would keep it from its demanded value, whenever they came.
    Open { fatal: Roles },
}

impl Prospect {
    const UNKNOWN: Self = Self::Open { fatal: 0 };

    /// Runs the term's machine on every sequence of `roles`, unless that takes more than two states.
    fn of(atom: &Atom<'_>, start: State, roles: Roles) -> Self {
        let position = if let Test::At(position) = atom.test { position } else { 1 };
        let all = || (0..4).filter(move |role| roles >> role & 1 == 1);
        let step = |state, role| atom.test.step(state, &Run { position, ..run_as(role) });
        let after = |state| all().map(move |role| step(state, role));
        let states = [start, after(start).find(|next| *next < FAILS && *next != start).unwrap_or(start)];
        let reached = || states.into_iter().flat_map(after);
        if reached().any(|next| next < FAILS && !states.contains(&next)) {
            return Self::UNKNOWN;
        }
        let may_end = |state, value| {
            let is_so = |state| atom.test.verdict(state) == value;
            let soon = |state| is_so(state) || (state < FAILS && after(state).any(is_so));
            soon(state) || (state < FAILS && after(state).any(soon))
        };
        match atom.demand {
            _ if !may_end(start, true) => Self::Ends(false),
            _ if !may_end(start, false) => Self::Ends(true),
            // Once a term has settled as demanded it allows anything. An `At` minds only one position.
            Some(demand)
                if !reached().any(|next| next >= FAILS && atom.test.verdict(next) == demand)
                    && !matches!(atom.test, Test::At(_)) =>
            {
                let is_fatal = |role: &Role| states.iter().all(|state| !may_end(step(*state, *role), demand));
                Self::Open { fatal: all().filter(is_fatal).fold(0, |fatal, role| fatal | 1 << role) }
            }
            _ => Self::UNKNOWN,
        }
    }
}
