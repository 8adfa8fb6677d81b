//! A [`RuleSet`]'s bans, blocks, flags and debts, as a bit-parallel machine with unit propagation.
//!
//! A step is `bits = bits & keep | raise`, with one pair of masks for each class. Then each flag that is *stale*,
//! because it was raised or because a class that it names was banned, is reviewed:
//!
//! | If these are all banned | And | Then |
//! |---|---|---|
//! | those that lower it | it is up | what it bars is banned; if it bars the end, no answer is left |
//! | those that lower it | it is down, and would bar the end | those that raise it are banned |
//! | those that it bars | it does not bar the end | it is lowered, since it no longer matters |
//!
//! With `every(B).after(A) && no(A).after(C) && every(D).before(B)`, a first C bans A, so B, so D. Reviews
//! change no answer. They make states with the same future equal, which brings mined models within a small
//! factor of their minimal automata.
//!
//! A debt is a flag that bars the end, and that can be raised only while a second bit says that it is unpaid.
//! Between steps, a class is blocked exactly if it is banned, blocked by the last element or barred by a flag.

use core::ops::Range;
use std::vec;
use std::vec::Vec;

use super::classes::Classes;
use super::simplify::{Flag, RuleSet};
use crate::explore::error::Result;
use crate::explore::ids::ClassId;
use crate::explore::meter::Meter;
use crate::explore::operand_set::OperandSet;

/// Debts come first.
#[derive(Clone, Copy)]
pub(super) struct FlagId(usize);

impl From<FlagId> for usize {
    fn from(id: FlagId) -> Self {
        id.0
    }
}

/// Rows of bits, all of one length.
struct Matrix {
    rows: usize,
    width: usize,
    words: Vec<u32>,
}

impl Matrix {
    fn new(rows: usize, width: usize, word: u32, meter: &mut Meter) -> Result<Self> {
        meter.work(rows * width / 2)?;
        Ok(Self { rows, width, words: meter.filled(word, rows * width)? })
    }

    #[inline]
    fn row(&self, row: impl Into<usize>) -> &[u32] {
        &self.words[row.into() * self.width..][..self.width]
    }

    fn row_mut(&mut self, row: impl Into<usize>) -> &mut [u32] {
        &mut self.words[row.into() * self.width..][..self.width]
    }
}

#[inline]
pub(super) fn has(words: &[u32], bit: impl Into<usize>) -> bool {
    let bit = bit.into();
    words[bit / 32] >> (bit % 32) & 1 == 1
}

#[inline]
pub(super) fn set(words: &mut [u32], bit: impl Into<usize>) {
    let bit = bit.into();
    words[bit / 32] |= 1 << (bit % 32);
}

#[inline]
fn clear(words: &mut [u32], bit: usize) {
    words[bit / 32] &= !(1 << (bit % 32));
}

/// The bits that are set in word number `index`.
#[inline]
pub(super) fn ones(index: usize, mut word: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (word != 0).then(|| index * 32 + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

fn all_ones(words: &[u32]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, word)| ones(index, *word))
}

#[inline]
fn add(words: &mut [u32], more: &[u32]) {
    words.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
}

/// What a review has found.
pub(super) enum Finding<'b> {
    Nothing,
    /// These classes can never come again.
    Ban(&'b [u32]),
    DeadEnd,
}

pub(crate) struct Switchboard {
    /// Where the bits are in a state, end to end: two for each class, one for each flag, one more for each debt.
    pub banned: Range<usize>,
    pub blocked: Range<usize>,
    up: Range<usize>,
    unpaid: Range<usize>,
    debts: usize,
    /// By class, and in the last row for the start: the masks of a step, over all four ranges.
    keep: Matrix,
    raise: Matrix,
    /// By class: the flags to review when it is banned.
    mentions: Matrix,
    /// By flag: classes.
    raised_by: Matrix,
    lowered_by: Matrix,
    bars: Matrix,
    /// Sets of flags.
    barring_end: Vec<u32>,
    barring_classes: Vec<u32>,
    /// Those that a ban may concern even while they are down.
    threatening: Vec<u32>,
}

impl Switchboard {
    /// Its bits begin at word `start` of a state.
    pub(super) fn new(rules: &RuleSet, classes: &Classes, start: usize, meter: &mut Meter) -> Result<Self> {
        let (len, debts) = (classes.len(), rules.debts.len());
        let flags = debts + rules.flags.len();
        let after = |range: &Range<usize>, bits: usize| range.end..range.end + bits.div_ceil(32);
        let banned = after(&(0..start), len);
        let blocked = after(&banned, len);
        let up = after(&blocked, flags);
        let unpaid = after(&up, debts);
        let mut this = Self {
            keep: Matrix::new(len + 1, unpaid.end - start, u32::MAX, meter)?,
            raise: Matrix::new(len + 1, unpaid.end - start, 0, meter)?,
            mentions: Matrix::new(len, up.len(), 0, meter)?,
            raised_by: Matrix::new(flags, banned.len(), 0, meter)?,
            lowered_by: Matrix::new(flags, banned.len(), 0, meter)?,
            bars: Matrix::new(flags, banned.len(), 0, meter)?,
            barring_end: vec![0; up.len()],
            barring_classes: vec![0; up.len()],
            threatening: vec![0; up.len()],
            banned,
            blocked,
            up,
            unpaid,
            debts,
        };
        let blocked = this.blocked.start - start;
        for row in 0..=len {
            this.keep.row_mut(row)[blocked..][..this.blocked.len()].fill(0);
            for (table, offset) in [(&rules.bans, 0), (&rules.blocks, blocked)] {
                let excluded = if row == len {
                    Some(&table.at_first)
                } else {
                    table.after.get(classes.first(ClassId::new(row)))
                };
                let bits = &mut this.raise.row_mut(row)[offset..];
                excluded
                    .into_iter()
                    .for_each(|set| classes.among(set).for_each(|class| self::set(bits, class)));
            }
        }
        // The spare bits stay set, so that they let the other flags of their word be raised.
        this.raise.row_mut(len)[this.unpaid.start - start..].fill(u32::MAX);
        let debts = rules.debts.iter().map(|debt| Flag {
            starts_up: false,
            raised_by: debt.incurred_by,
            lowered_by: debt.paid_by,
            bars: OperandSet::EMPTY,
            bars_end: true,
        });
        for (id, flag) in debts.chain(rules.flags.iter().copied()).enumerate() {
            meter.work(50 + (flag.raised_by | flag.lowered_by | flag.bars).len() * 8)?;
            this.wire(FlagId(id), &flag, classes);
        }
        Ok(this)
    }

    fn wire(&mut self, FlagId(id): FlagId, flag: &Flag, classes: &Classes) {
        let [up, unpaid] = [&self.up, &self.unpaid].map(|range| (range.start - self.banned.start) * 32 + id);
        if flag.starts_up {
            set(self.raise.row_mut(classes.len()), up);
        }
        if flag.bars_end {
            set(&mut self.barring_end, id);
        }
        for class in classes.among(&flag.raised_by) {
            set(self.raise.row_mut(class), up);
            set(self.raised_by.row_mut(id), class);
            if flag.bars_end {
                set(&mut self.threatening, id);
            }
            if id < self.debts {
                set(self.mentions.row_mut(class), id);
            }
        }
        for class in classes.among(&flag.lowered_by) {
            clear(self.keep.row_mut(class), up);
            set(self.lowered_by.row_mut(id), class);
            set(self.mentions.row_mut(class), id);
            if id < self.debts {
                clear(self.keep.row_mut(class), unpaid);
            }
        }
        for class in classes.among(&flag.bars) {
            set(self.bars.row_mut(id), class);
            set(&mut self.barring_classes, id);
            set(self.mentions.row_mut(class), id);
        }
    }

    /// The word after its last.
    pub(super) fn end(&self) -> usize {
        self.unpaid.end
    }

    /// The words of a set of flags.
    pub(super) fn flag_words(&self) -> usize {
        self.up.len()
    }

    /// The units of work in a step, at a guess.
    pub(super) fn effort(&self) -> usize {
        self.keep.width * 4 + self.up.len() * (20 + self.banned.len() * 4)
    }

    /// Sets the bits as they are before any element, with every flag stale. Gives the classes to ban.
    pub(super) fn start(&self, state: &mut [u32], stale: &mut [u32]) -> &[u32] {
        (0..self.bars.rows).for_each(|flag| set(stale, flag));
        self.step(state, ClassId::new(self.raise.rows - 1), stale)
    }

    /// Moves every bit but the bans past an element of `class`. Gives the classes to ban.
    #[inline]
    pub(super) fn step(&self, state: &mut [u32], class: ClassId, stale: &mut [u32]) -> &[u32] {
        let (bans, raise) = self.raise.row(class).split_at(self.banned.len());
        let keep = &self.keep.row(class)[self.banned.len()..];
        let raised = raise[self.blocked.len()..].iter().zip(&state[self.up.clone()]);
        stale.iter_mut().zip(raised).for_each(|(stale, (raise, up))| *stale |= raise & !up);
        let bits = &mut state[self.blocked.start..self.unpaid.end];
        bits.iter_mut()
            .zip(keep.iter().zip(raise))
            .for_each(|(word, (keep, raise))| *word = *word & keep | raise);
        for (up, unpaid) in self.up.clone().zip(self.unpaid.clone()) {
            state[up] &= state[unpaid];
        }
        bans
    }

    #[inline]
    pub(super) fn note_ban(&self, state: &[u32], class: ClassId, stale: &mut [u32]) {
        let concerned = self.mentions.row(class).iter().zip(&state[self.up.start..]).zip(&self.threatening);
        for (stale, ((mentions, up), threatening)) in stale.iter_mut().zip(concerned) {
            *stale |= mentions & (up | threatening);
        }
    }

    /// Takes some flag out of `stale`.
    #[inline]
    pub(super) fn next_stale(stale: &mut [u32]) -> Option<FlagId> {
        let (index, word) = stale.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
        let flag = FlagId(index * 32 + word.trailing_zeros() as usize);
        *word &= *word - 1;
        Some(flag)
    }

    #[inline]
    pub(super) fn review(&self, state: &mut [u32], FlagId(id): FlagId) -> Finding<'_> {
        let banned = &state[self.banned.clone()];
        let are_banned =
            |sets: &Matrix| sets.row(id).iter().zip(banned).all(|(set, banned)| set & !banned == 0);
        let (is_up, is_debt) = (has(&state[self.up.start..], id), id < self.debts);
        match (is_up, has(&self.barring_end, id)) {
            (true, true) if are_banned(&self.lowered_by) => Finding::DeadEnd,
            (true, false) if are_banned(&self.bars) => {
                clear(&mut state[self.up.start..], id);
                Finding::Nothing
            }
            (true, false) if are_banned(&self.lowered_by) => Finding::Ban(self.bars.row(id)),
            (false, true) if is_debt && !has(&state[self.unpaid.start..], id) => Finding::Nothing,
            (false, true) if is_debt && are_banned(&self.raised_by) => {
                clear(&mut state[self.unpaid.start..], id);
                Finding::Nothing
            }
            (false, true) if are_banned(&self.lowered_by) => Finding::Ban(self.raised_by.row(id)),
            _ => Finding::Nothing,
        }
    }

    /// Ends a step: blocks what is banned or barred.
    #[inline]
    pub(super) fn block(&self, state: &mut [u32]) {
        let (banned, rest) = state[self.banned.start..self.up.end].split_at_mut(self.banned.len());
        let (blocked, up) = rest.split_at_mut(self.blocked.len());
        add(blocked, banned);
        for (index, (up, barring)) in up.iter().zip(&self.barring_classes).enumerate() {
            ones(index, up & barring).for_each(|flag| add(blocked, self.bars.row(flag)));
        }
    }

    /// How many flags of `mask` are up.
    #[inline]
    pub(super) fn count_up(&self, state: &[u32], mask: &[u32]) -> u32 {
        state[self.up.clone()].iter().zip(mask).map(|(up, mask)| (up & mask).count_ones()).sum()
    }

    #[inline]
    pub(super) fn may_end(&self, state: &[u32]) -> bool {
        state[self.up.clone()].iter().zip(&self.barring_end).all(|(up, barring)| up & barring == 0)
    }

    /// Each flag that bars the end, with the classes that lower it.
    pub(super) fn needs(&self) -> impl Iterator<Item = (FlagId, Vec<ClassId>)> {
        let lowerers = |flag: FlagId| all_ones(self.lowered_by.row(flag)).map(ClassId::new).collect();
        all_ones(&self.barring_end).map(FlagId).map(move |flag| (flag, lowerers(flag)))
    }

    fn up_among(&self, state: &[u32], flags: &[u32]) -> impl Iterator<Item = FlagId> {
        let words = state[self.up.clone()].iter().zip(flags).enumerate();
        words.flat_map(|(index, (up, flags))| ones(index, up & flags)).map(FlagId)
    }

    /// Sets in `wanted` the classes that lower a flag which bars the end, or one which bars such a class.
    pub(super) fn mark_wanted(&self, state: &[u32], wanted: &mut [u32]) {
        self.up_among(state, &self.barring_end).for_each(|flag| add(wanted, self.lowered_by.row(flag)));
        for flag in self.up_among(state, &self.barring_classes) {
            if self.bars.row(flag).iter().zip(&*wanted).any(|(barred, wanted)| barred & wanted != 0) {
                add(wanted, self.lowered_by.row(flag));
            }
        }
    }
}

#[cfg(all(test, feature = "declare"))]
mod tests {
    use crate::Arena;
    use crate::explore::goal::Goal;
    use crate::explore::lengths::Lengths;
    use crate::explore::meter::Meter;
    use crate::explore::sequence::automaton::{Automaton, Reach};
    use crate::explore::sequence::machine;
    use crate::model::form::Form;
    use crate::proof::Question;

    /// Without the start, which differs from all others in that it is no member.
    fn later_states(rules: &str) -> usize {
        let (arena, mut meter) = (Arena::new(), Meter::new(1 << 20));
        let shape = arena.declare(rules.replace("; ", "\n")).unwrap().shape;
        let goal = Goal::new(&Question::about(shape), Form::Sequence, &mut meter).unwrap();
        let machine = machine(goal, Lengths::ALL, None, &mut meter).unwrap();
        Automaton::new(&machine, &machine.start().unwrap(), Reach::ALL, &mut meter).unwrap().len() - 1
    }

    #[test]
    fn rules_with_one_effect_share_a_bit() {
        assert_eq!(later_states("Not Response[A, Z]; Not Response[B, Z]; Not Response[C, Z]"), 2);
        assert_eq!(later_states("Response[A, Z]; Response[B, Z]; Response[C, Z]"), 2);
        assert_eq!(later_states("Responded Existence[A, Z]; Responded Existence[B, Z]"), 2);
    }

    #[test]
    fn bans_spread_and_what_they_make_moot_is_forgotten() {
        assert_eq!(later_states("Absence[A]; Precedence[A, B]; Response[D, B]; Not Chain Response[C, D]"), 1);
    }
}
