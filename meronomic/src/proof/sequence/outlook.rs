//! What the literals' states imply for the rest of a sequence.
//!
//! An outlook only prunes and orders the search. The terms' own machines judge each step.

use crate::model::term::{FAILS, HOLDS, Relation, Test, UNBOUNDED};
use crate::proof::alphabet::Mask;
use crate::proof::literal::Literal;

pub(super) struct Outlook {
    /// No literal needs another element.
    pub may_end: bool,
    /// The letters that may come next. None at a dead end.
    pub allowed: Mask,
    /// The letters that may come at all.
    pub usable: Mask,
    /// Letters that must each come.
    pub required: Mask,
    /// The letters to try first, second and third.
    pub preferred: [Mask; 3],
    /// At least this many elements must follow.
    pub shortfall: u32,
}

/// Puts each machine at its start. False if one can never have the truth it must.
pub(super) const fn restart(mut literals: &mut [Literal<'_>]) -> bool {
    while let [literal, rest @ ..] = literals {
        let (met, broken) = if literal.holds { (HOLDS, FAILS) } else { (FAILS, HOLDS) };
        literal.state = if literal.is_ignored { met } else { literal.test.start() };
        if literal.state == broken {
            literal.is_suspect = true;
            return false;
        }
        literals = rest;
    }
    true
}

impl Outlook {
    /// After `len` elements that use the letters `seen`. Sets each literal's `need` and `deficit`.
    pub(super) const fn new(literals: &mut [Literal<'_>], letters: Mask, len: u32, seen: Mask) -> Self {
        let (mut usable, mut blocked, mut required) = (letters, 0, 0);
        let (mut wanted, mut enablers, mut later) = (0, 0, 0);
        // Needs over disjoint sets add up.
        let (mut claimed, mut owed) = (0, 0_u64);
        let (mut shortfall, mut room) = (0, UNBOUNDED);
        let mut orders_letters = false;
        let mut rest = &mut *literals;
        while let [literal, tail @ ..] = rest {
            rest = tail;
            literal.deficit = 0;
            let Literal { x, y, state, .. } = *literal;
            if state >= FAILS {
                continue;
            }
            let (need, deficit) = match (literal.test, literal.holds) {
                (Test::Count { min, max }, true) => {
                    if state == max {
                        usable &= !x;
                    } else if max != UNBOUNDED && letters & !x == 0 && max - state < room {
                        room = max - state;
                    }
                    if state >= min {
                        continue;
                    }
                    (x, min - state)
                }
                (Test::Count { min, max }, false) if state >= min => (x, max - state + 1),
                (Test::Related(relation), true) => {
                    orders_letters = true;
                    match (relation, state) {
                        (Relation::After | Relation::RightAfter | Relation::AfterOwn, 0) => {
                            (blocked, enablers) = (blocked | x, enablers | y);
                        }
                        (Relation::RightBefore, 1) => blocked |= !y,
                        (Relation::BeforeOwn, 1) => blocked |= x & !y,
                        (Relation::NotAfter, 1) => usable &= !x,
                        (Relation::NotRightAfter, 1) => blocked |= x,
                        _ => {}
                    }
                    match (relation, state) {
                        (Relation::Before | Relation::RightBefore | Relation::BeforeOwn, 1) => (y, 1),
                        _ => continue,
                    }
                }
                (Test::Related(relation), false) => match (relation, state) {
                    (Relation::Before | Relation::RightBefore | Relation::BeforeOwn, 1) => continue,
                    (Relation::NotAfter | Relation::NotRightAfter, 0) => (y, 1),
                    _ => (x, 1),
                },
                (Test::At(position) | Test::Same(_, position), holds) => {
                    let fits = match literal.test {
                        Test::At(_) => x,
                        _ if state != 0 => 1 << (state - 1),
                        _ if holds => letters,
                        _ => 0,
                    };
                    if position == len + 1 {
                        blocked |= if holds { !fits } else { fits };
                    }
                    if holds {
                        (literal.need, literal.deficit) = (fits, 1);
                        later |= if position == len + 1 || fits == letters { 0 } else { fits };
                        shortfall = if position - len > shortfall { position - len } else { shortfall };
                    }
                    continue;
                }
                (Test::Last, holds) => {
                    let fits = if holds { x } else { !x };
                    later |= if holds { x } else { 0 };
                    if (state == 1) == holds {
                        continue;
                    }
                    (fits, 1)
                }
                (Test::Injective, true) => {
                    usable &= !seen;
                    let unseen = (letters & !seen).count_ones();
                    room = if unseen < room { unseen } else { room };
                    continue;
                }
                (Test::Injective, false) => {
                    enablers |= seen;
                    (letters, 1)
                }
                (Test::Surjective(_), true) => {
                    required |= x & !seen;
                    (letters, 1)
                }
                _ => continue,
            };
            (literal.need, literal.deficit) = (need, deficit);
            shortfall = if deficit > shortfall { deficit } else { shortfall };
            if letters & !need != 0 {
                wanted |= need;
                if need & claimed == 0 {
                    (claimed, owed) = (claimed | need, owed + deficit as u64);
                }
            }
        }
        if required != 0 {
            owed += (required & !claimed).count_ones() as u64;
            (claimed, wanted) = (claimed | required, wanted | required);
        }
        let mut allowed = usable & !blocked;
        if owed > room as u64 || shortfall > room || required & !usable != 0 {
            allowed = 0;
        } else if owed == room as u64 {
            allowed &= claimed;
        }
        if orders_letters || usable != letters {
            let mut rest = &*literals;
            while let [literal, tail @ ..] = rest {
                rest = tail;
                if literal.deficit != 0 {
                    allowed = if literal.need & usable == 0 { 0 } else { allowed };
                } else if let Literal { test: Test::Related(relation), holds: true, state: 0, x, y, .. } =
                    *literal
                    && x & (wanted | later) != 0
                {
                    match relation {
                        Relation::After | Relation::RightAfter | Relation::AfterOwn => wanted |= y,
                        Relation::NotRightAfter => {}
                        _ => later |= y & !x,
                    }
                }
            }
        }
        // Where only length is missing, a letter that is due later must not be spent on it.
        let padding = if shortfall as u64 > owed { !later } else { 0 };
        let preferred =
            [wanted & !later, (if wanted == 0 { 0 } else { enablers } | padding) & !later, wanted];
        Self { may_end: shortfall == 0, allowed, usable, required, preferred, shortfall }
    }
}
