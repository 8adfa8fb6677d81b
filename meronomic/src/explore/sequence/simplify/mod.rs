//! The simplified rule set: what a goal demands outright, in a normal form that forgets how it was spelled.
//!
//! A mined model has thousands of rules, most of which say the same few things. They are taken out of the goal
//! and merged into tables, so that a state needs a bit for each *effect* and not a word for each term:
//!
//! | Rules | Become | A state keeps |
//! |---|---|---|
//! | `no(B).after(A)`, not both A and B | A *bans* B | a bit for each B |
//! | `no(B).right_after(A)`, `every(A).right_before(B)` | A *blocks* some operands for one step | a bit for each B |
//! | `every(B).after(A)`, `every(A).before_own(B)` | a [`Flag`] | a bit for each cause or effect |
//! | if A occurs then B does | A incurs a [`Debt`] that B pays | two bits for each B |
//! | `count(A) <= 1`, `contains(A)`, `is_injective()` | a [`Quota`] | how many of A's class have occurred |
//!
//! So `no(C).after(A) && no(C).after(B)` has two states where its terms have four. Whatever fits no row stays
//! in the goal. The rule set and the rest of the goal together have exactly the answers that the goal had.
//!
//! It takes constant time for each rule, and one pass over each table to find the operands that are alike.

mod flag;
mod precedence;

use core::hash::{BuildHasher, Hash};
use std::vec;
use std::vec::Vec;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

pub(crate) use self::flag::Flag;
use self::flag::TwoStates;
pub(crate) use self::precedence::Graph;
use super::classes::Classes;
use super::tallies::{MAX_TIERS, Quota};
use crate::explore::atom::Atom;
use crate::explore::error::Result;
use crate::explore::goal::{Conjunct, Goal};
use crate::explore::ids::ClassId;
use crate::explore::lengths::Lengths;
use crate::explore::meter::Meter;
use crate::explore::operand_set::OperandSet;
use crate::model::term::{IN_X, Role, Test, UNBOUNDED, machine_only};

/// If one of `incurred_by` occurs, one of `paid_by` does too, before it or after. No operand is in both.
#[derive(Clone, Copy)]
pub(crate) struct Debt {
    pub incurred_by: OperandSet,
    pub paid_by: OperandSet,
}

/// Which operands rule out which.
#[derive(Default)]
pub(crate) struct Exclusions {
    /// What is ruled out before any element.
    pub at_first: OperandSet,
    /// By operand: what it rules out. Empty if none rules out anything.
    pub after: Vec<OperandSet>,
}

impl Exclusions {
    fn add(&mut self, causes: &OperandSet, excluded: OperandSet, operands: usize) {
        for cause in causes.iter() {
            self.after.resize(operands, OperandSet::EMPTY);
            self.after[cause] |= excluded;
        }
    }

    fn row(&self, operand: usize) -> &[u64] {
        self.after.get(operand).map_or(&[], |set| set.words(self.after.len()))
    }
}

#[derive(Default)]
pub(crate) struct RuleSet {
    operands: usize,
    /// For good.
    pub bans: Exclusions,
    /// For the next element only.
    pub blocks: Exclusions,
    pub flags: Vec<Flag>,
    pub debts: Vec<Debt>,
    /// By operand. Empty if none has one.
    quotas: Vec<Quota>,
    /// Set if the answers are exactly its orders.
    pub graph: Option<Graph>,
    /// No answer is longer. `None` if some operand may come without end.
    pub longest: Option<u32>,
}

impl RuleSet {
    /// Takes from `goal` the rules that fit. Only answers within `lengths` are kept the same.
    pub(crate) fn take(goal: &mut Goal<'_>, lengths: Lengths, meter: &mut Meter) -> Result<Self> {
        let operands = goal.alphabet.len();
        let mut this = Self { operands, ..Self::default() };
        let (mut kept, mut roles) = (Vec::new(), Vec::new());
        let mut is_whole = true;
        for (wire, conjunct) in goal.conjuncts() {
            meter.work(200)?;
            let is_taken = match conjunct {
                Conjunct::Term(atom, _) if atom.is_assumed => {
                    kept.push(wire);
                    continue;
                }
                Conjunct::Term(atom, holds) => {
                    this.add_quota(atom, holds) || this.add_term(atom, holds, &mut roles, meter)?
                }
                Conjunct::NotBoth(terms) => this.add_clause(terms, meter)?,
                Conjunct::Other => false,
            };
            if !is_taken {
                is_whole = false;
                kept.push(wire);
            }
        }
        goal.keep_only(kept);
        this.tighten_quotas(lengths);
        goal.is_impossible |= this.quotas.iter().any(|quota| quota.min > quota.max);
        let bounds =
            (0..operands).map(|operand| Some(this.quota(operand).max).filter(|max| *max != UNBOUNDED));
        this.longest = bounds.sum();
        if is_whole && let Some(prerequisites) = this.arrows() {
            match Graph::new(prerequisites) {
                Some(graph) => this.restate_as(graph),
                None => goal.is_impossible = true,
            }
        }
        this.merge(meter)?;
        Ok(this)
    }

    pub(crate) fn quota(&self, operand: usize) -> Quota {
        self.quotas.get(operand).copied().unwrap_or(Quota::FREE)
    }

    fn limit(&mut self, operand: usize, min: u32, max: u32) {
        self.quotas.resize(self.operands, Quota::FREE);
        let quota = &mut self.quotas[operand];
        *quota = Quota { min: quota.min.max(min), max: quota.max.min(max) };
    }

    /// Takes a term that bounds the counts of single operands.
    fn add_quota(&mut self, atom: &Atom<'_>, holds: bool) -> bool {
        let bounds = match (atom.test, holds) {
            (Test::Injective, true) => Some((0, 1)),
            (Test::Surjective(all @ 1..), true) if all as usize == atom.named.len() => Some((1, UNBOUNDED)),
            (Test::Count { .. }, _) => atom.count_bounds(holds).filter(|_| atom.named.len() == 1),
            (
                Test::At(_)
                | Test::Last
                | Test::Same(..)
                | Test::Compare { .. }
                | Test::Injective
                | Test::Surjective(_)
                | Test::Related(_)
                | machine_only!(),
                _,
            ) => None,
        };
        let Some((min, max)) = bounds else { return false };
        let fits = max > 0
            && Quota { min, max }.tiers() <= MAX_TIERS
            && atom.named.iter().all(|(_, role)| *role == Role(IN_X));
        if fits {
            atom.named.iter().for_each(|(operand, _)| self.limit((*operand).into(), min, max));
        }
        fits
    }

    /// Takes a term that remembers one bit.
    fn add_term(
        &mut self,
        atom: &Atom<'_>,
        holds: bool,
        roles: &mut Vec<(Role, OperandSet)>,
        meter: &mut Meter,
    ) -> Result<bool> {
        let all = OperandSet::below(self.operands);
        let Some(machine) = TwoStates::of(atom, holds, all, roles) else { return Ok(false) };
        self.bans.at_first |= all - machine.ever_allowed();
        for (flag, up_after) in machine.flags() {
            meter.work(flag.raised_by.len() * 8)?;
            match up_after {
                Some(causes) if !flag.lowered_by.is_empty() && !flag.raised_by.is_empty() => {
                    if !flag.bars.is_empty() {
                        self.blocks.add(&causes, flag.bars, self.operands);
                    }
                    if flag.starts_up {
                        self.blocks.at_first |= flag.bars;
                    }
                    if flag.bars_end {
                        let ending = Flag {
                            starts_up: flag.starts_up,
                            raised_by: causes,
                            ..Flag::needing(all - causes)
                        };
                        meter.push(&mut self.flags, ending)?;
                    }
                }
                _ => self.add_flag(flag, meter)?,
            }
        }
        Ok(true)
    }

    fn add_flag(&mut self, flag: Flag, meter: &mut Meter) -> Result<()> {
        let Flag { starts_up, raised_by, lowered_by, bars, bars_end } = flag;
        if lowered_by.is_empty() && !bars_end {
            match raised_by.sole() {
                _ if starts_up => self.bans.at_first |= bars,
                Some(operand) if bars == raised_by => self.limit(operand, 0, 1),
                _ => self.bans.add(&raised_by, bars, self.operands),
            }
            return Ok(());
        }
        match lowered_by.sole() {
            Some(operand) if flag == Flag::needing(lowered_by) => self.limit(operand, 1, UNBOUNDED),
            _ => meter.push(&mut self.flags, flag)?,
        }
        Ok(())
    }

    /// Takes a rule against two terms that each say whether some operands occur.
    fn add_clause(&mut self, terms: [(&Atom<'_>, bool); 2], meter: &mut Meter) -> Result<bool> {
        let [Some(first), Some(second)] = terms.map(|(atom, holds)| {
            let operands = atom.operands();
            match atom.count_bounds(holds) {
                Some((1, UNBOUNDED)) => Some((operands, true)),
                Some((0, 0)) => Some((operands, false)),
                _ => None,
            }
        }) else {
            return Ok(false);
        };
        match (first, second) {
            ((left, true), (right, true)) => {
                meter.work((left.len() + right.len()) * 8)?;
                self.bans.at_first |= left & right;
                self.bans.add(&left, right, self.operands);
                self.bans.add(&right, left, self.operands);
            }
            ((present, true), (absent, false)) | ((absent, false), (present, true)) => {
                meter.push(&mut self.debts, Debt { incurred_by: present - absent, paid_by: absent })?;
            }
            ((left, false), (right, false)) => self.add_flag(Flag::needing(left | right), meter)?,
        }
        Ok(true)
    }

    /// With as many elements as operands, "each at most once" and "each at least once" both mean exactly once.
    fn tighten_quotas(&mut self, lengths: Lengths) {
        let operands = self.operands as u32;
        let is_full = lengths.min >= operands && self.quotas.iter().all(|quota| quota.max <= 1);
        if is_full || (lengths.max <= operands && self.quotas.iter().all(|quota| quota.min >= 1)) {
            (0..self.quotas.len()).for_each(|operand| self.limit(operand, 1, 1));
        }
    }

    /// Unites the flags that have the same causes, then those with the same effects, and debts likewise.
    fn merge(&mut self, meter: &mut Meter) -> Result<()> {
        meter.work((self.flags.len() + self.debts.len()) * 200)?;
        unite(
            &mut self.flags,
            |flag| (flag.starts_up, flag.raised_by, flag.lowered_by),
            |flag, other| {
                (flag.bars, flag.bars_end) = (flag.bars | other.bars, flag.bars_end | other.bars_end)
            },
        );
        unite(
            &mut self.flags,
            |flag| (flag.bars_end, flag.bars, flag.lowered_by),
            |flag, other| {
                (flag.raised_by, flag.starts_up) =
                    (flag.raised_by | other.raised_by, flag.starts_up | other.starts_up)
            },
        );
        let required: OperandSet =
            (0..self.quotas.len()).filter(|operand| self.quotas[*operand].min > 0).collect();
        self.debts.retain(|debt| (debt.paid_by & required).is_empty());
        unite(&mut self.debts, |debt| debt.paid_by, |debt, other| debt.incurred_by |= other.incurred_by);
        Ok(())
    }

    /// By operand: a number that is equal exactly for operands that the rule set treats alike.
    pub(crate) fn kinds(&self, meter: &mut Meter) -> Result<Vec<ClassId>> {
        let flags = self.flags.iter().flat_map(|flag| [&flag.raised_by, &flag.lowered_by, &flag.bars]);
        let debts = self.debts.iter().flat_map(|debt| [&debt.incurred_by, &debt.paid_by]);
        let excluded = [&self.bans, &self.blocks].map(|table| table.after.iter().chain([&table.at_first]));
        // Partition refinement: each set moves its operands from their parts to new ones.
        let mut parts = vec![0; self.operands];
        let mut moved_to = meter.filled(0, 1)?;
        for set in flags.chain(debts).chain(excluded.into_iter().flatten()).filter(|set| !set.is_empty()) {
            let first_new = moved_to.len() as u32;
            for operand in set.iter() {
                let part = parts[operand] as usize;
                if moved_to[part] < first_new {
                    moved_to[part] = moved_to.len() as u32;
                    meter.push(&mut moved_to, 0)?;
                }
                parts[operand] = moved_to[part];
                meter.work(4)?;
            }
        }
        meter.free(moved_to);
        let key =
            |operand| (parts[operand], self.quota(operand), self.bans.row(operand), self.blocks.row(operand));
        Ok(Classes::by(self.operands, key).of)
    }

    /// Restates the quota of each operand that is alone in its class, where bits or one counter are cheaper
    /// than tiers. The counters go back into `goal`.
    pub(crate) fn restate_lone_quotas(
        &mut self,
        classes: &Classes,
        goal: &mut Goal<'_>,
        meter: &mut Meter,
    ) -> Result<()> {
        let mut counters = Vec::new();
        for members in &classes.members {
            let (&[operand], false) = (&members[..], self.quotas.is_empty()) else { continue };
            let Quota { min, max } = core::mem::replace(&mut self.quotas[usize::from(operand)], Quota::FREE);
            let itself = OperandSet::from_iter([operand.into()]);
            if (Quota { min, max }).tiers() > 1 {
                counters.push(Atom::counting(operand, min, max));
                continue;
            }
            if min == 1 {
                meter.push(&mut self.flags, Flag::needing(itself))?;
            }
            if max == 1 {
                self.bans.add(&itself, itself, self.operands);
            }
        }
        goal.demand(counters);
        Ok(())
    }
}

/// Keeps the first of the items that have one `key`, with the others folded into it.
fn unite<T: Copy, K: Hash + Eq>(items: &mut Vec<T>, key: impl Fn(&T) -> K, fold: impl Fn(&mut T, &T)) {
    if items.len() < 2 {
        return;
    }
    let (mut places, mut len) = (HashTable::with_capacity(items.len()), 0);
    for index in 0..items.len() {
        let item = items[index];
        let hash = |item: &T| FixedState::default().hash_one(key(item));
        let entry = places.entry(
            hash(&item),
            |place: &usize| key(&items[*place]) == key(&item),
            |place| hash(&items[*place]),
        );
        let place: usize = *entry.or_insert(len).get();
        if place == len {
            (items[len], len) = (item, len + 1);
        } else {
            fold(&mut items[place], &item);
        }
    }
    items.truncate(len);
}
