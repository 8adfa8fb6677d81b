//! The literals' machines side by side, with a trail that takes their steps back.

use super::needs::Prefix;
use crate::model::id::mix;
use crate::model::term::{FAILS, HOLDS, State, Test, UNBOUNDED, machine_only};
use crate::proof::Budget;
use crate::proof::alphabet::Alphabet;
use crate::proof::literal::Literal;
use crate::proof::word::{Letter, Mask, Repeat};

/// A long run stops this far before its goal, which leaves room for what must come last.
const MARGIN: u32 = 12;

pub(super) struct Machines<'m, 't> {
    pub literals: &'m mut [Literal<'t>],
    alphabet: &'m Alphabet<'m>,
    /// For undoing: a literal's index and its earlier state.
    changes: &'m mut [(u32, State)],
    pub change_len: usize,
    /// The last position that a literal names.
    horizon: u32,
    /// Some literal tells apart operands that have one role.
    tells_letters_apart: bool,
    /// Some literal reads which letters have occurred.
    reads_history: bool,
}

impl<'m, 't> Machines<'m, 't> {
    pub(super) const MAX_CHANGES: usize = 8192;
    /// Fewer copies of a letter than this are taken one by one.
    pub(super) const LONG_RUN: u32 = 2 * MARGIN;

    pub(super) const fn new(
        literals: &'m mut [Literal<'t>],
        alphabet: &'m Alphabet<'m>,
        changes: &'m mut [(u32, State)],
    ) -> Self {
        let (mut horizon, mut tells_letters_apart, mut reads_history) = (0, false, false);
        let mut rest = &*literals;
        while let [Literal { traits, is_ignored, .. }, tail @ ..] = rest {
            rest = tail;
            if !*is_ignored {
                horizon = if traits.horizon > horizon { traits.horizon } else { horizon };
                tells_letters_apart |= traits.tells_operands_apart();
                reads_history |= traits.reads_history;
            }
        }
        Self { literals, alphabet, changes, change_len: 0, horizon, tells_letters_apart, reads_history }
    }

    /// Feeds `repeat` to every machine, and returns the new fingerprint of their `states`. `None` if it breaks
    /// a literal, or only uses up what a count allows.
    pub(super) const fn advance(
        &mut self,
        prefix: Prefix,
        mut states: u128,
        Repeat { letter: Letter(letter), times }: Repeat,
        budget: &mut Budget,
    ) -> Option<u128> {
        let (mut run, bit) = (prefix.run(letter, times), 1 << letter);
        let mut is_progress =
            prefix.len == 0 || prefix.len < self.horizon || (run.is_new && self.reads_history);
        let (mut index, mut work, mut is_broken) = (0, 16, false);
        let mut rest = &mut *self.literals;
        while let [literal, tail @ ..] = rest {
            (rest, index) = (tail, index + 1);
            let (old, is_bystander) = (literal.state, (literal.x.0 | literal.y.0) & bit == 0);
            if old >= FAILS
                || (is_bystander && (!literal.traits.heeds_bystanders || old == literal.idle_state))
            {
                continue;
            }
            work += 5;
            let new = literal.step(old, &mut run, self.alphabet, budget);
            if new == old {
                if is_bystander && times == 1 && literal.traits.horizon == 0 && !self.tells_letters_apart {
                    literal.idle_state = old;
                }
                continue;
            }
            if new == if literal.holds { FAILS } else { HOLDS } {
                is_broken = true;
                break;
            }
            is_progress |= !matches!(literal.test, Test::Count { min, .. } if literal.holds && old >= min);
            literal.state = new;
            self.changes[self.change_len] = (index - 1, old);
            self.change_len += 1;
            // A term's id is as good as a random weight. The sum of these 116-bit products cannot overflow.
            let weight = literal.id.0 >> 44;
            states = states + weight * new as u128 - weight * old as u128;
        }
        budget.spend(work + index as usize);
        if is_progress && !is_broken { Some(states) } else { None }
    }

    /// Equal for prefixes that have the same completions.
    pub(super) const fn fingerprint(&self, prefix: Prefix, states: u128) -> u128 {
        let position = if prefix.len < self.horizon { prefix.len } else { self.horizon };
        let states = states + position as u128 * 0x9e37_79b9_7f4a_7c15_f39c_c061;
        if self.reads_history { mix(states, prefix.seen.0).0 } else { states }
    }

    pub(super) const fn undo(&mut self, change_len: usize) {
        while self.change_len > change_len {
            self.change_len -= 1;
            let (index, state) = self.changes[self.change_len];
            self.literals[index as usize].state = state;
        }
    }

    pub(super) const fn accept(&self) -> bool {
        let mut rest = &*self.literals;
        while let [literal, tail @ ..] = rest {
            if literal.state < FAILS && literal.test.verdict(literal.state) != literal.holds {
                return false;
            }
            rest = tail;
        }
        true
    }

    /// The letters that no undecided literal tells from `letter`.
    pub(super) const fn alike(&self, Letter(letter): Letter, prefix: Prefix) -> Mask {
        let bit = 1 << letter;
        let mut alike = match self.tells_letters_apart {
            true if prefix.seen.0 & bit != 0 => return Mask(bit),
            true => !prefix.seen.0,
            false => u128::MAX,
        };
        let mut rest = &*self.literals;
        while let [Literal { x: Mask(x), y: Mask(y), state, own_roles, .. }, tail @ ..] = rest {
            if *state < FAILS {
                let like_x = match (*x & bit, own_roles) {
                    (0, _) => !*x,
                    (_, None) => *x,
                    (_, Some(_)) => bit,
                };
                alike &= like_x & if *y & bit == 0 { !*y } else { *y };
            }
            rest = tail;
        }
        Mask(alike)
    }

    /// How many copies of `letter` to take at once, towards a large count or a far position. Only a guess:
    /// if it leads nowhere, the search takes one.
    pub(super) const fn copies(&self, prefix: Prefix, Letter(letter): Letter, budget: &mut Budget) -> u32 {
        let (mut goal, mut room, mut others) = (UNBOUNDED, UNBOUNDED, 0_u32);
        let mut rest = &*self.literals;
        budget.spend(4 + rest.len());
        while let [literal, tail @ ..] = rest {
            rest = tail;
            let (state, is_counted) = (literal.state, literal.x.0 >> letter & 1 == 1);
            let distance = match (literal.test, literal.holds) {
                _ if state >= FAILS => continue,
                (Test::Count { min, .. }, true) if !is_counted => {
                    others = others.saturating_add(min.saturating_sub(state));
                    continue;
                }
                (Test::Count { min, max }, true) => {
                    room = if max - state < room { max - state } else { room };
                    if state >= min {
                        continue;
                    }
                    min - state
                }
                (Test::Count { min, max }, false) if is_counted && state >= min => max - state + 1,
                (Test::Same(position, _), true) if state == 0 => position - prefix.len,
                (Test::At(position) | Test::Same(_, position), true) => position - prefix.len,
                (
                    Test::At(_)
                    | Test::Last
                    | Test::Same(..)
                    | Test::Count { .. }
                    | Test::Compare { .. }
                    | Test::Injective
                    | Test::Surjective(_)
                    | Test::Related(_)
                    | machine_only!(),
                    _,
                ) => continue,
            };
            goal = if distance < goal { distance } else { goal };
        }
        let room = room.saturating_sub(others);
        match if goal < room { goal } else { room } {
            distance if goal != UNBOUNDED && distance > Self::LONG_RUN => distance - MARGIN,
            _ => 1,
        }
    }
}
