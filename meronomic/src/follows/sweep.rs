//! Clears many clauses in one pass over a function, so that the [`search`](super::search) runs only for the rest.
//!
//! It is a bit-vector data-flow analysis. A *fact* is one state of one clause. Each instruction gets the set of
//! facts that can hold there: a step moves the few that heed it, a branch copies the set, and a loop is read
//! again until its set stops growing.
//!
//! With `p.every(LOCK).before(UNLOCK)`, the set after `if busy { lock() }` has two facts, *clear* and *owing*.
//! An exit there meets one that is unmet, so the clause is left to the search, which finds the path.
//!
//! A clause is cleared only if no unmet fact of it reaches an exit, and the moves that were seen lead from each
//! to one that is met. So a sweep may suspect too much, but never too little. It costs a turn for each
//! instruction, whatever the number of clauses, and a move for each fact and step that meet.

use super::clause::Clauses;
use super::facts::{FRESH, FactSet, Facts, MAX_CLAUSES};
use super::memory::{Result, spend, within};
use super::program::{NOTHING, number, op};
use super::{Checker, Progress};

/// Some neighbouring clauses.
pub(super) struct Batch {
    pub len: usize,
    /// A bit for each that is not cleared, the first lowest.
    pub suspects: u32,
}

impl<'s> Checker<'_, '_, 's> {
    /// Takes as many of `clauses` as fit, which may be none. The program must have no callees.
    pub(super) const fn sweep(
        &mut self,
        clauses: &mut Clauses<'s>,
        progress: &mut Progress<'_, 's>,
    ) -> Batch {
        let (mut facts, work) = (Facts::new(), self.budget / 4);
        self.memory.clear();
        self.memory.work = work;
        while facts.clause_count < MAX_CLAUSES {
            let before = *clauses;
            let Some(clause) = clauses.next() else { break };
            if facts.track(&mut self.memory, &clause).is_err() {
                *clauses = before;
                break;
            }
        }
        if facts.clause_count == 0 {
            return Batch { len: 0, suspects: 0 };
        }
        let (mut at, stale) = (0, if progress.is_swept { progress.reached.len() } else { 0 });
        while at < stale {
            progress.reached[at] = 0;
            at += 1;
        }
        progress.is_swept = true;
        let suspects = match self.flow(&mut facts, progress.reached) {
            Ok(at_exits) => facts.suspects(at_exits & facts.unmet),
            Err(_) => u32::MAX,
        };
        self.budget -= work - self.memory.work + stale as i64;
        Batch { len: facts.clause_count, suspects }
    }

    /// The facts that reach an exit and have no excuse there.
    const fn flow(&mut self, facts: &mut Facts, reached: &mut [FactSet]) -> Result<FactSet> {
        let (code, meanings, steps) = (self.program.code, self.program.meanings, self.policy.operands.slots);
        let (mut at, len, mut set, mut at_exits) = (0, code.len(), FRESH, 0);
        // The latest step, and what became of the facts that were unmet before it.
        let (mut latest, mut liable) = (usize::MAX, 0);
        spend!(self.memory, len);
        while at < len {
            set |= reached[at];
            reached[at] = set;
            match code[at] {
                _ if set == 0 => {}
                [op @ (op::CALL | op::TRIED), a, b, ..] => {
                    if let meaning @ 1.. = meanings[number!(a, b)] {
                        let slot = meaning as usize - 1;
                        if let op::TRIED = op {
                            liable = within!(facts.after(&mut self.memory, set & facts.unmet, steps, slot));
                        }
                        if set & FRESH != 0 {
                            set |= facts.starts;
                        }
                        latest = at;
                        set = within!(facts.after(&mut self.memory, set, steps, slot));
                    }
                }
                [op::CFG, a, b, ..] if self.program.conditions[number!(a, b)] => {}
                [op @ (op::FORK | op::JUMP | op::CFG), _, _, c, d, ..] => {
                    let target = number!(c, d);
                    let known = reached[target];
                    reached[target] = known | set;
                    if target <= at && set & !known != 0 {
                        spend!(self.memory, 1 + at - target);
                        (at, set) = (target, 0);
                        continue;
                    }
                    if let op::JUMP | op::CFG = op {
                        set = 0;
                    }
                }
                [op::FAIL, _, _, c, d, ..] => at_exits |= if latest == number!(c, d) { liable } else { set },
                [op::MAY_EXIT, a, b, ..] if meanings[number!(a, b)] != NOTHING => {}
                [op::EXIT | op::MAY_EXIT, ..] => {
                    at_exits |= if set & FRESH == 0 { set } else { set | facts.starts }
                }
                [op::STOP, ..] => set = 0,
                _ => {}
            }
            at += 1;
        }
        Ok(at_exits)
    }
}
