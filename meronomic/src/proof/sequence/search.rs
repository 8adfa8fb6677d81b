//! Depth-first search of the product of the literals' machines, built as it goes, most promising letter first.
//!
//! For `p.contains(C) && p.every(C).after(B)`, the [`Outlook`] delays C and prefers B, which frees it. After B
//! it prefers C, and then every machine accepts: `[B, C]`, with no dead end.
//!
//! - A prefix is extended only if no earlier one left every machine in the same state, so the search ends.
//! - Once a letter fails, so do all that no undecided term tells from it.
//! - It refutes only when it has tried everything. A full table or a spent budget is giving up.
//!
//! Each step costs a pass over the literals. The steps are as many as the product has states, at worst.

use super::machines::Machines;
use super::needs::Prefix;
use super::outlook::{Outlook, restart};
use crate::proof::Budget;
use crate::proof::alphabet::Alphabet;
use crate::proof::id_set::{IdSet, Inserted};
use crate::proof::literal::Literal;
use crate::proof::word::{Letter, MAX_RUNS, Mask, Outcome, Repeat, Word};

const MAX_STATES: usize = 8192;

/// A prefix, and the letters still to try after it.
#[derive(Clone, Copy)]
struct Frame {
    untried: Mask,
    preferred: [Mask; 4],
    prefix: Prefix,
    /// A fingerprint of the machines' states, and how many changes led to them.
    states: u128,
    changes: usize,
    shortfall: u32,
}

impl Frame {
    const START: Self = Self {
        untried: Mask::NONE,
        preferred: [Mask::NONE; 4],
        prefix: Prefix::EMPTY,
        states: 0,
        changes: 0,
        shortfall: 0,
    };

    const fn next_letter(&self) -> Letter {
        let ([Mask(first), Mask(second), Mask(third), Mask(fourth)], Mask(untried)) =
            (self.preferred, self.untried);
        let best = match (untried & first, untried & second, untried & third, untried & fourth) {
            (0, 0, 0, 0) => untried,
            (0, 0, 0, best) | (0, 0, best, _) | (0, best, ..) | (best, ..) => best,
        };
        Letter(best.trailing_zeros())
    }
}

/// Looks for a sequence over `letters`, and gives up after `dead_ends`. `word` changes only if it finds one.
pub(super) const fn search(
    literals: &mut [Literal<'_>],
    alphabet: &Alphabet<'_>,
    letters: Mask,
    mut dead_ends: u32,
    budget: &mut Budget,
    word: &mut Word,
) -> Outcome {
    let count = literals.len();
    budget.spend(20 + 5 * count);
    if !restart(literals) {
        return Outcome::Refuted;
    }
    let mut changes = [(0, 0); Machines::MAX_CHANGES];
    let mut machines = Machines::new(literals, alphabet, &mut changes);
    let mut table = [0; MAX_STATES];
    let mut visited = IdSet::new(&mut table);
    let mut frames = [Frame::START; MAX_RUNS];
    let mut runs = [Repeat::VACANT; MAX_RUNS];
    let (mut depth, mut may_repeat, mut failure) = (0, true, Outcome::Refuted);
    let Outlook { allowed, preferred, shortfall, .. } =
        Outlook::new(machines.literals, letters, Prefix::EMPTY, alphabet, budget);
    frames[0] = Frame { untried: allowed, preferred, shortfall, ..Frame::START };
    while !budget.is_spent() && machines.change_len + count <= Machines::MAX_CHANGES {
        let frame = &frames[depth];
        if frame.untried.0 == 0 {
            if depth == 0 {
                return failure;
            }
            depth -= 1;
        } else {
            let letter = frame.next_letter();
            let is_far = may_repeat && frame.shortfall > Machines::LONG_RUN;
            let times = if is_far { machines.copies(frame.prefix, letter, budget) } else { 1 };
            runs[depth] = Repeat { letter, times };
            let advanced = machines.advance(frame.prefix, frame.states, runs[depth], budget);
            if let Some(states) = advanced {
                let prefix =
                    Prefix { len: frame.prefix.len + times, seen: Mask(frame.prefix.seen.0 | 1 << letter.0) };
                match visited.insert(machines.fingerprint(prefix, states)) {
                    Inserted::Known => {}
                    Inserted::NoRoom => return Outcome::GaveUp,
                    Inserted::New => {
                        budget.spend(12 + 3 * count);
                        let Outlook { allowed, preferred, shortfall, .. } =
                            Outlook::new(machines.literals, letters, prefix, alphabet, budget);
                        if shortfall == 0 && machines.accept() && !budget.is_spent() {
                            (word.runs, word.len) = (runs, depth + 1);
                            return Outcome::Found;
                        }
                        if allowed.0 != 0 && depth + 1 == MAX_RUNS {
                            failure = Outcome::GaveUp;
                        } else if allowed.0 != 0 {
                            let changes = machines.change_len;
                            (depth, may_repeat) = (depth + 1, true);
                            frames[depth] =
                                Frame { untried: allowed, preferred, prefix, states, changes, shortfall };
                            continue;
                        }
                    }
                }
            }
            // A long run that breaks a rule at once was only a bad guess.
            if times == 1 || advanced.is_some() {
                let Some(fewer) = dead_ends.checked_sub(1) else { break };
                dead_ends = fewer;
            }
        }
        let (frame, Repeat { letter, times }) = (&mut frames[depth], runs[depth]);
        machines.undo(frame.changes);
        budget.spend(6 + count);
        // After a long run, the same letter gets a try on its own.
        may_repeat = times == 1;
        if may_repeat {
            frame.untried.0 &= !(1 << letter.0);
            if frame.untried.0 != 0 {
                budget.spend(count);
                frame.untried.0 &= !machines.alike(letter, frame.prefix).0;
            }
        }
    }
    Outcome::GaveUp
}
