//! Finds the letters that ordering rules shut out: deadlock detection on an AND/OR wait-for graph.
//!
//! Each letter that occurs has a first and a last occurrence. Rules make such events wait for others. An
//! event that still waits when nothing more can happen does not occur in any sequence. With
//! `p.every(B).after(any(A, C))`, `p.every(C).after(B)` and `!p.contains(A)`, the first B waits for the first C
//! and the first C for the first B, so neither occurs.
//!
//! A term that is not named here holds nothing back, which can only let too much happen. Each round is a pass
//! over the literals, and there are as many rounds as the longest chain of waits has links.

use super::needs::Prefix;
use super::outlook::{Outlook, restart};
use crate::model::term::{Relation, Test, machine_only};
use crate::proof::Budget;
use crate::proof::alphabet::Alphabet;
use crate::proof::literal::Literal;
use crate::proof::word::Mask;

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
struct Progress {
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
    alphabet: &Alphabet<'_>,
    budget: &mut Budget,
) -> Option<Mask> {
    if !restart(literals) {
        return None;
    }
    let Outlook { usable, required, .. } =
        Outlook::new(literals, alphabet.all, Prefix::EMPTY, alphabet, budget);
    let mut facts = Facts { possible: usable, required, once: once(literals) };
    let (mut time, mut idle_turns) = (Time::Forwards, 0);
    budget.spend(30 + 8 * literals.len());
    while idle_turns < 2 && !budget.is_spent() {
        facts.close_required(literals, budget);
        let Some(progress) = facts.run(literals, time, budget) else { break };
        let missing = facts.unmet_need(literals, progress.finished);
        if missing.0 != 0 || progress.finished.0 == 0 {
            facts.blame(literals, progress, if missing.0 == 0 { alphabet.all } else { missing }, budget);
            return None;
        }
        idle_turns = if progress.finished.0 == facts.possible.0 { idle_turns + 1 } else { 0 };
        facts.possible = progress.finished;
        time = if let Time::Forwards = time { Time::Backwards } else { Time::Forwards };
    }
    Some(facts.possible)
}

const fn once(mut literals: &[Literal<'_>]) -> Mask {
    let mut once = 0;
    while let [literal, rest @ ..] = literals {
        once |= match (literal.test, literal.holds) {
            (Test::Count { max: ..=1, .. } | Test::Injective, true) => literal.x.0,
            (Test::Related(Relation::NotAfter), true) => literal.x.0 & literal.y.0,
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
            ) => 0,
        };
        literals = rest;
    }
    Mask(once)
}

impl Facts {
    /// The letters of which `literal` needs one, given those that are required.
    const fn need(&self, literal: &Literal<'_>) -> Option<Mask> {
        let Literal { x, y, needs, .. } = literal;
        match (literal.test, literal.holds) {
            (Test::Related(Relation::NotAfter | Relation::NotRightAfter), true) => None,
            (Test::Related(_), true) if x.0 & self.required.0 != 0 => Some(*y),
            (Test::Related(_), false) if needs.deficit != 0 && needs.letters.0 & self.required.0 != 0 => {
                Some(*x)
            }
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
            ) => {
                if needs.deficit != 0 {
                    Some(needs.letters)
                } else {
                    None
                }
            }
        }
    }

    const fn close_required(&mut self, literals: &[Literal<'_>], budget: &mut Budget) {
        let mut before = !self.required.0;
        while before != self.required.0 && !budget.is_spent() {
            before = self.required.0;
            let mut rest = literals;
            while let [literal, tail @ ..] = rest {
                if let Some(Mask(need)) = self.need(literal)
                    && Mask(need & self.possible.0).is_single()
                {
                    self.required.0 |= need & self.possible.0;
                }
                rest = tail;
            }
            budget.spend(4 * literals.len());
        }
    }

    /// Letters of which one is needed though none is `possible`. Empty if there are none.
    const fn unmet_need(&self, mut literals: &[Literal<'_>], Mask(possible): Mask) -> Mask {
        let missing = self.required.0 & !possible;
        if missing != 0 {
            return Mask(1 << missing.trailing_zeros());
        }
        while let [Literal { needs, .. }, rest @ ..] = literals {
            if needs.deficit != 0 && needs.letters.0 & possible == 0 {
                return needs.letters;
            }
            literals = rest;
        }
        Mask::NONE
    }

    /// Lets every event happen that can. `None` if the budget runs out first.
    const fn run(&self, literals: &[Literal<'_>], time: Time, budget: &mut Budget) -> Option<Progress> {
        let mut progress = Progress { time, started: Mask::NONE, finished: Mask::NONE };
        while !budget.is_spent() {
            let (mut firsts, mut lasts) = (0, 0);
            let mut rest = literals;
            while let [literal, tail @ ..] = rest {
                rest = tail;
                if let Test::Related(_) | Test::At(1) | Test::Last = literal.test
                    && let Some(wait) = self.wait(literal, &progress)
                {
                    (firsts, lasts) = (firsts | wait.firsts.0, lasts | wait.lasts.0);
                }
            }
            budget.spend(3 * literals.len());
            let started = self.possible.0 & !firsts & !(self.once.0 & lasts);
            let finished = started & !lasts;
            let is_stuck = started == progress.started.0 && finished == progress.finished.0;
            (progress.started, progress.finished) = (Mask(started), Mask(finished));
            if is_stuck || finished == self.possible.0 {
                return Some(progress);
            }
        }
        None
    }

    const fn wait(&self, literal: &Literal<'_>, progress: &Progress) -> Option<Wait> {
        use Relation::{
            After, AfterOwn, Before, BeforeOwn, NotAfter, NotRightAfter, RightAfter, RightBefore,
        };
        use Time::{Backwards, Forwards};
        let (x, y) = (literal.x.0 & self.possible.0, literal.y.0 & self.possible.0);
        let (early, late) = if let Forwards = progress.time { (x, y) } else { (y, x) };
        let unfinished = self.required.0 & !progress.finished.0;
        // Which events wait, and whether for the first of some letters or for the last of all of them.
        let (firsts, lasts, some, every) = match (literal.test, literal.holds, progress.time) {
            (Test::Related(After | RightAfter | AfterOwn), true, Forwards)
            | (Test::Related(Before | RightBefore | BeforeOwn), true, Backwards) => (x, 0, Some(y), 0),
            (Test::Related(NotAfter), true, _) => (late, 0, None, early),
            (Test::Related(NotRightAfter), true, _) => return None,
            (Test::Related(_), true, _) if Mask(y).is_single() => (0, y, None, x),
            (Test::Related(After), false, Forwards) | (Test::Related(Before), false, Backwards) => {
                (y & !x, 0, Some(x), 0)
            }
            (Test::Related(NotAfter | NotRightAfter), false, _) if Mask(early).is_single() => {
                (0, early, Some(late), 0)
            }
            (Test::At(1), true, Forwards) | (Test::Last, true, Backwards) => (!x, 0, Some(x), 0),
            (Test::At(1), false, Forwards) | (Test::Last, false, Backwards) => (x, 0, Some(!x), 0),
            (Test::At(1) | Test::Last, true, _) if Mask(x).is_single() => (0, x, None, u128::MAX),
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
                ..,
            ) => return None,
        };
        let (awaited, itself) = match (some, every & unfinished) {
            (Some(awaited), _) if awaited & progress.started.0 == 0 => (awaited, 0),
            (_, 0) => return None,
            // A letter does not wait for itself.
            (_, awaited) if Mask(awaited).is_single() => (awaited, awaited),
            (_, awaited) => (awaited, 0),
        };
        Some(Wait { firsts: Mask(firsts & !itself), lasts: Mask(lasts & !itself), awaited: Mask(awaited) })
    }

    /// Marks one chain of literals that holds back `missing`, and what makes its letters needed.
    const fn blame(
        &self,
        literals: &mut [Literal<'_>],
        progress: Progress,
        missing: Mask,
        budget: &mut Budget,
    ) {
        let (Mask(mut involved), mut explained, mut before) = (missing, 0, u128::MAX);
        while before != explained && !budget.is_spent() {
            before = explained;
            let mut rest = &mut *literals;
            while let [earlier @ .., literal] = rest {
                rest = earlier;
                if let Test::Related(_) | Test::At(1) | Test::Last = literal.test
                    && let Some(Wait { firsts: Mask(firsts), lasts: Mask(lasts), awaited }) =
                        self.wait(literal, &progress)
                    && (firsts | lasts & (self.once.0 | progress.started.0)) & involved & !explained != 0
                {
                    literal.is_suspect = true;
                    explained |= (firsts | lasts) & involved;
                    involved |= awaited.0;
                }
            }
            budget.spend(3 * literals.len());
        }
        self.blame_needs(literals, Mask(involved), budget);
    }

    /// Marks what the literals say of single `involved` letters, and the chains that make those required.
    const fn blame_needs(&self, literals: &mut [Literal<'_>], Mask(mut involved): Mask, budget: &mut Budget) {
        let (mut stated, mut rest) = (0, &*literals);
        while let [Literal { needs, .. }, tail @ ..] = rest {
            stated |= if needs.deficit != 0 && needs.letters.is_single() { needs.letters.0 } else { 0 };
            rest = tail;
        }
        let mut before = !involved;
        while before != involved && !budget.is_spent() {
            before = involved;
            let mut rest = &mut *literals;
            while let [literal, tail @ ..] = rest {
                if !matches!(literal.test, Test::Related(_) if literal.holds) {
                    literal.is_suspect |= literal.x.0 & involved != 0;
                } else if literal.y.0 & involved & self.required.0 & !stated != 0
                    && self.need(literal).is_some()
                {
                    literal.is_suspect = true;
                    involved |= literal.x.0;
                }
                rest = tail;
            }
            budget.spend(3 * literals.len());
        }
    }
}
