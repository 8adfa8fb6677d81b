//! Depth-first search over the states of the literals' machines, most promising letter first.

use super::outlook::{Outlook, restart};
use crate::model::id::mix;
use crate::model::term::{FAILS, HOLDS, Relation, Role, Run, State, Test, UNBOUNDED};
use crate::proof::Budget;
use crate::proof::alphabet::Mask;
use crate::proof::id_set::{IdSet, Inserted};
use crate::proof::literal::{Literal, MAX_RUNS, Outcome, Repeat, Word};

const MAX_STATES: usize = 8192;
const MAX_CHANGES: usize = 8192;

/// A long run stops this far before its goal, which leaves room for what must come last.
const LEAP_MARGIN: u32 = 12;

/// A prefix, and the letters still to try after it.
#[derive(Clone, Copy)]
struct Frame {
    untried: Mask,
    preferred: [Mask; 3],
    seen: Mask,
    /// A fingerprint of all states.
    states: u128,
    len: u32,
    shortfall: u32,
    changes: usize,
}

impl Frame {
    const START: Self =
        Self { untried: 0, preferred: [0; 3], seen: 0, states: 0, len: 0, shortfall: 0, changes: 0 };

    const fn next_letter(&self) -> u32 {
        let [first, second, third] = self.preferred;
        let untried = self.untried;
        match (untried & first, untried & second, untried & third) {
            (0, 0, 0) => untried,
            (0, 0, best) | (0, best, _) | (best, ..) => best,
        }
        .trailing_zeros()
    }
}

struct Machines<'l, 's> {
    literals: &'l mut [Literal<'s>],
    /// For undoing: a literal's index and its earlier state.
    changes: [(u32, State); MAX_CHANGES],
    change_len: usize,
    /// The last position that a literal names.
    horizon: u32,
    /// Some literal asks whether two elements are the same operand.
    tells_letters_apart: bool,
}

/// Gives up after `dead_ends`. `word` changes only if a sequence is found.
pub(super) const fn search(
    literals: &mut [Literal<'_>],
    letters: Mask,
    mut dead_ends: u32,
    budget: &mut Budget,
    word: &mut Word,
) -> Outcome {
    let count = literals.len();
    budget.0 -= 20 + 6 * count as i64;
    if !restart(literals) {
        return Outcome::Refuted;
    }
    let mut machines = Machines::new(literals);
    let mut table = [0; MAX_STATES];
    let mut visited = IdSet::new(&mut table);
    let mut frames = [Frame::START; MAX_RUNS];
    let mut runs = [Repeat { letter: 0, times: 0 }; MAX_RUNS];
    let (mut depth, mut may_leap, mut failure) = (0, true, Outcome::Refuted);
    let Outlook { allowed, preferred, shortfall, .. } = Outlook::new(machines.literals, letters, 0, 0);
    frames[0] = Frame { untried: allowed, preferred, shortfall, ..Frame::START };
    while budget.0 >= 0 && machines.change_len + count <= MAX_CHANGES {
        if frames[depth].untried == 0 {
            if depth == 0 {
                return failure;
            }
            depth -= 1;
        } else {
            let frame = &frames[depth];
            let letter = frame.next_letter();
            let times =
                if may_leap && frame.shortfall > 2 * LEAP_MARGIN { machines.leap(frame, letter) } else { 1 };
            runs[depth] = Repeat { letter, times };
            budget.0 -= 16 + count as i64;
            if let Some(mut next) = machines.advance(frame, runs[depth], budget) {
                match visited.insert(machines.fingerprint(&next)) {
                    Inserted::Known => {}
                    Inserted::NoRoom => return Outcome::GaveUp,
                    Inserted::New => {
                        budget.0 -= 12 + 3 * count as i64;
                        let outlook = Outlook::new(machines.literals, letters, next.len, next.seen);
                        if outlook.may_end && machines.accept() {
                            (word.runs, word.len) = (runs, depth + 1);
                            return Outcome::Found;
                        }
                        if outlook.allowed != 0 && depth + 1 == MAX_RUNS {
                            failure = Outcome::GaveUp;
                        } else if outlook.allowed != 0 {
                            (next.untried, next.preferred) = (outlook.allowed, outlook.preferred);
                            next.shortfall = outlook.shortfall;
                            (depth, may_leap) = (depth + 1, true);
                            frames[depth] = next;
                            continue;
                        }
                    }
                }
            }
        }
        if dead_ends == 0 {
            break;
        }
        dead_ends -= 1;
        budget.0 -= 8 + 2 * count as i64;
        machines.undo(frames[depth].changes);
        // After a leap, the same letter gets a try on its own.
        may_leap = runs[depth].times == 1;
        if may_leap {
            frames[depth].untried &= !machines.alike(runs[depth].letter, frames[depth].seen);
        }
    }
    Outcome::GaveUp
}

impl<'s, 'l> Machines<'l, 's> {
    const fn new(literals: &'l mut [Literal<'s>]) -> Self {
        let (mut horizon, mut tells_letters_apart) = (0, false);
        let mut rest = &*literals;
        while let [literal, tail @ ..] = rest {
            rest = tail;
            match literal.test {
                _ if literal.is_ignored => {}
                Test::At(position) => horizon = if position > horizon { position } else { horizon },
                Test::Same(_, position) => {
                    (horizon, tells_letters_apart) =
                        (if position > horizon { position } else { horizon }, true);
                }
                Test::Injective | Test::Surjective(_) => tells_letters_apart = true,
                _ => {}
            }
        }
        Self { literals, changes: [(0, 0); _], change_len: 0, horizon, tells_letters_apart }
    }

    /// The prefix after `run`. `None` if it breaks a literal, or only uses up what a count allows.
    const fn advance(&mut self, from: &Frame, run: Repeat, budget: &mut Budget) -> Option<Frame> {
        let Repeat { letter, times } = run;
        let bit = 1 << letter;
        let is_new = from.seen & bit == 0;
        let repeats = !is_new || times > 1;
        let mut run =
            Run { position: from.len + 1, times, operand: letter, role: Role::BYSTANDER, is_new, repeats };
        let mut is_progress =
            from.len == 0 || from.len < self.horizon || (is_new && self.tells_letters_apart);
        let (mut states, mut index) = (from.states, 0);
        let mut rest = &mut *self.literals;
        while let [literal, tail @ ..] = rest {
            (rest, index) = (tail, index + 1);
            let old = literal.state;
            match literal.test {
                _ if old >= FAILS => continue,
                _ if (literal.x | literal.y) & bit != 0 => {}
                // Only these take notice of a letter that they do not name.
                Test::At(_) | Test::Last | Test::Same(..) => {}
                Test::Related(Relation::RightAfter | Relation::RightBefore | Relation::NotRightAfter)
                    if old != 0 => {}
                _ => continue,
            }
            budget.0 -= 4;
            run.role = Role((literal.x & bit != 0) as u16 | ((literal.y & bit != 0) as u16) << 1);
            let new = literal.test.step(old, &run);
            if new == old {
                continue;
            }
            if new == if literal.holds { FAILS } else { HOLDS } {
                return None;
            }
            is_progress |= !matches!(literal.test, Test::Count { min, .. } if literal.holds && old >= min);
            literal.state = new;
            self.changes[self.change_len] = (index - 1, old);
            self.change_len += 1;
            // A term's id is as good as a random weight. The sum of these 116-bit products cannot overflow.
            let weight = literal.id >> 44;
            states = states + weight * new as u128 - weight * old as u128;
        }
        if !is_progress {
            return None;
        }
        Some(Frame {
            seen: from.seen | bit,
            states,
            len: from.len + times,
            changes: self.change_len,
            ..*from
        })
    }

    /// Equal for prefixes that have the same completions.
    const fn fingerprint(&self, frame: &Frame) -> u128 {
        let position = if frame.len < self.horizon { frame.len } else { self.horizon };
        let states = frame.states ^ (position as u128 * 0x9e37_79b9_7f4a_7c15_f39c_c060);
        if self.tells_letters_apart { mix(states, frame.seen).0 } else { states }
    }

    const fn undo(&mut self, change_len: usize) {
        while self.change_len > change_len {
            self.change_len -= 1;
            let (index, state) = self.changes[self.change_len];
            self.literals[index as usize].state = state;
        }
    }

    const fn accept(&self) -> bool {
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
    const fn alike(&self, letter: u32, seen: Mask) -> Mask {
        let bit = 1 << letter;
        let mut alike = match self.tells_letters_apart {
            true if seen & bit != 0 => return bit,
            true => !seen,
            false => Mask::MAX,
        };
        let mut rest = &*self.literals;
        while let [Literal { x, y, state, .. }, tail @ ..] = rest {
            if *state < FAILS {
                alike &= if *x & bit == 0 { !*x } else { *x } & if *y & bit == 0 { !*y } else { *y };
            }
            rest = tail;
        }
        alike
    }

    /// How many copies of `letter` to take at once, towards a large count or a far position.
    const fn leap(&self, from: &Frame, letter: u32) -> u32 {
        let (mut goal, mut room, mut others) = (UNBOUNDED, UNBOUNDED, 0_u32);
        let mut rest = &*self.literals;
        while let [literal, tail @ ..] = rest {
            rest = tail;
            let (state, is_counted) = (literal.state, literal.x >> letter & 1 == 1);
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
                (Test::Same(position, _), true) if state == 0 => position - from.len,
                (Test::At(position) | Test::Same(_, position), true) => position - from.len,
                _ => continue,
            };
            goal = if distance < goal { distance } else { goal };
        }
        let room = room.saturating_sub(others);
        match if goal < room { goal } else { room } {
            distance if goal != UNBOUNDED && distance > 2 * LEAP_MARGIN => distance - LEAP_MARGIN,
            _ => 1,
        }
    }
}
