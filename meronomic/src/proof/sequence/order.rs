//! Finds the letters that ordering rules shut out, and so refutes ordering cycles without a search.
//!
//! Each letter that occurs has a first and a last occurrence. Rules make such events wait for others. An
//! event that still waits when nothing more can happen does not occur in any sequence.

use super::outlook::{Outlook, restart};
use crate::model::term::{Relation, Test};
use crate::proof::Budget;
use crate::proof::alphabet::{Mask, is_single};
use crate::proof::literal::Literal;

/// Which way time runs. Backwards, first and last occurrences swap.
#[derive(Clone, Copy)]
enum Time {
    Forwards,
    Backwards,
}

/// What holds in every sequence that meets the literals.
struct Facts {
    possible: Mask,
    required: Mask,
    /// Letters that occur at most once.
    once: Mask,
}

/// The letters whose first and whose last occurrence can have happened.
#[derive(Clone, Copy)]
struct Schedule {
    time: Time,
    started: Mask,
    finished: Mask,
}

/// The events that one literal holds back, and the letters that they wait for.
struct Wait {
    firsts: Mask,
    lasts: Mask,
    awaited: Mask,
}

/// The letters that may occur. `None` if a needed one may not, and then the suspects are marked.
pub(super) const fn possible_letters(
    literals: &mut [Literal<'_>],
    all: Mask,
    budget: &mut Budget,
) -> Option<Mask> {
    if !restart(literals) {
        return None;
    }
    let Outlook { usable, required, .. } = Outlook::new(literals, all, 0, 0);
    let mut facts = Facts { possible: usable, required, once: once(literals) };
    let (mut time, mut idle_turns) = (Time::Forwards, 0);
    budget.0 -= 30 + 8 * literals.len() as i64;
    while idle_turns < 2 && budget.0 >= 0 {
        facts.close_required(literals, budget);
        let Some(schedule) = facts.schedule(literals, time, budget) else { break };
        let missing = facts.unmet_need(literals, schedule.finished);
        if missing != 0 || schedule.finished == 0 {
            facts.blame(literals, schedule, if missing == 0 { all } else { missing }, budget);
            return None;
        }
        idle_turns = if schedule.finished == facts.possible { idle_turns + 1 } else { 0 };
        facts.possible = schedule.finished;
        time = if let Time::Forwards = time { Time::Backwards } else { Time::Forwards };
    }
    Some(facts.possible)
}

const fn once(mut literals: &[Literal<'_>]) -> Mask {
    let mut once = 0;
    while let [literal, rest @ ..] = literals {
        once |= match (literal.test, literal.holds) {
            (Test::Count { max: ..=1, .. } | Test::Injective, true) => literal.x,
            (Test::Related(Relation::NotAfter), true) => literal.x & literal.y,
            _ => 0,
        };
        literals = rest;
    }
    once
}

impl Facts {
    /// The letters of which `literal` needs one, given those that are required.
    const fn need(&self, literal: &Literal<'_>) -> Option<Mask> {
        match (literal.test, literal.holds) {
            (Test::Related(Relation::NotAfter | Relation::NotRightAfter), true) => None,
            (Test::Related(_), true) if literal.x & self.required != 0 => Some(literal.y),
            (Test::Related(_), false) if literal.need & self.required != 0 => Some(literal.x),
            _ if literal.deficit != 0 => Some(literal.need),
            _ => None,
        }
    }

    const fn close_required(&mut self, literals: &[Literal<'_>], budget: &mut Budget) {
        let mut before = !self.required;
        while before != self.required && budget.0 >= 0 {
            before = self.required;
            let mut rest = literals;
            while let [literal, tail @ ..] = rest {
                if let Some(need) = self.need(literal)
                    && is_single(need & self.possible)
                {
                    self.required |= need & self.possible;
                }
                budget.0 -= 4;
                rest = tail;
            }
        }
    }

    /// Letters of which one is needed though none is `possible`. 0 if there are none.
    const fn unmet_need(&self, mut literals: &[Literal<'_>], possible: Mask) -> Mask {
        let missing = self.required & !possible;
        if missing != 0 {
            return 1 << missing.trailing_zeros();
        }
        while let [literal, rest @ ..] = literals {
            if literal.deficit != 0 && literal.need & possible == 0 {
                return literal.need;
            }
            literals = rest;
        }
        0
    }

    /// Lets every event happen that can. `None` if the budget runs out first.
    const fn schedule(&self, literals: &[Literal<'_>], time: Time, budget: &mut Budget) -> Option<Schedule> {
        let mut schedule = Schedule { time, started: 0, finished: 0 };
        while budget.0 >= 0 {
            let (mut firsts, mut lasts) = (0, 0);
            let mut rest = literals;
            while let [literal, tail @ ..] = rest {
                rest = tail;
                budget.0 -= 1;
                if let Test::Related(_) | Test::At(1) | Test::Last = literal.test
                    && let Some(wait) = self.wait(literal, &schedule)
                {
                    (firsts, lasts) = (firsts | wait.firsts, lasts | wait.lasts);
                }
            }
            budget.0 -= 2 * literals.len() as i64;
            let started = self.possible & !firsts & !(self.once & lasts);
            let finished = started & !lasts;
            if finished == self.possible || (started == schedule.started && finished == schedule.finished) {
                return Some(Schedule { time, started, finished });
            }
            (schedule.started, schedule.finished) = (started, finished);
        }
        None
    }

    const fn wait(&self, literal: &Literal<'_>, schedule: &Schedule) -> Option<Wait> {
        use Relation::{
            After, AfterOwn, Before, BeforeOwn, NotAfter, NotRightAfter, RightAfter, RightBefore,
        };
        use Time::{Backwards, Forwards};
        let (x, y) = (literal.x & self.possible, literal.y & self.possible);
        let (early, late) = if let Forwards = schedule.time { (x, y) } else { (y, x) };
        let unfinished = self.required & !schedule.finished;
        // Which events wait, and whether for the first of some letters or for the last of all of them.
        let (firsts, lasts, some, every) = match (literal.test, literal.holds, schedule.time) {
            (Test::Related(After | RightAfter | AfterOwn), true, Forwards)
            | (Test::Related(Before | RightBefore | BeforeOwn), true, Backwards) => (x, 0, Some(y), 0),
            (Test::Related(NotAfter), true, _) => (late, 0, None, early),
            (Test::Related(NotRightAfter), true, _) => return None,
            (Test::Related(_), true, _) if is_single(y) => (0, y, None, x),
            (Test::Related(After), false, Forwards) | (Test::Related(Before), false, Backwards) => {
                (y & !x, 0, Some(x), 0)
            }
            (Test::Related(NotAfter | NotRightAfter), false, _) if is_single(early) => {
                (0, early, Some(late), 0)
            }
            (Test::At(1), true, Forwards) | (Test::Last, true, Backwards) => (!x, 0, Some(x), 0),
            (Test::At(1), false, Forwards) | (Test::Last, false, Backwards) => (x, 0, Some(!x), 0),
            (Test::At(1) | Test::Last, true, _) if is_single(x) => (0, x, None, Mask::MAX),
            _ => return None,
        };
        match (some, every & unfinished) {
            (Some(awaited), _) if awaited & schedule.started == 0 => Some(Wait { firsts, lasts, awaited }),
            (_, 0) => None,
            // A letter does not wait for itself.
            (_, awaited) if is_single(awaited) => {
                Some(Wait { firsts: firsts & !awaited, lasts: lasts & !awaited, awaited })
            }
            (_, awaited) => Some(Wait { firsts, lasts, awaited }),
        }
    }

    /// Marks one chain of literals that holds back `missing`, and what makes its letters needed.
    const fn blame(
        &self,
        literals: &mut [Literal<'_>],
        schedule: Schedule,
        missing: Mask,
        budget: &mut Budget,
    ) {
        let (mut involved, mut explained, mut before) = (missing, 0, Mask::MAX);
        while before != explained && budget.0 >= 0 {
            before = explained;
            let mut rest = &mut *literals;
            while let [rest_before @ .., literal] = rest {
                rest = rest_before;
                budget.0 -= 1;
                if let Test::Related(_) | Test::At(1) | Test::Last = literal.test
                    && let Some(Wait { firsts, lasts, awaited }) = self.wait(literal, &schedule)
                    && (firsts | lasts & (self.once | schedule.started)) & involved & !explained != 0
                {
                    literal.is_suspect = true;
                    explained |= (firsts | lasts) & involved;
                    involved |= awaited;
                }
            }
            budget.0 -= 2 * literals.len() as i64;
        }
        self.blame_needs(literals, involved, budget);
    }

    /// Marks what the literals say of single `involved` letters, and the chains that make those required.
    const fn blame_needs(&self, literals: &mut [Literal<'_>], mut involved: Mask, budget: &mut Budget) {
        let (mut stated, mut rest) = (0, &*literals);
        while let [literal, tail @ ..] = rest {
            stated |= if literal.deficit != 0 && is_single(literal.need) { literal.need } else { 0 };
            rest = tail;
        }
        let mut before = !involved;
        while before != involved && budget.0 >= 0 {
            before = involved;
            let mut rest = &mut *literals;
            while let [literal, tail @ ..] = rest {
                if !matches!(literal.test, Test::Related(_) if literal.holds) {
                    literal.is_suspect |= literal.x & involved != 0;
                } else if literal.y & involved & self.required & !stated != 0 && self.need(literal).is_some()
                {
                    literal.is_suspect = true;
                    involved |= literal.x;
                }
                rest = tail;
            }
            budget.0 -= 3 * literals.len() as i64;
        }
    }
}
