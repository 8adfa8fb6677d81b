//! What the literals' states imply for the rest of a sequence: forward checking and a value ordering.
//!
//! Each term states what it needs and forbids. This adds those up: with `p.len() <= 3`, `p.count(A) == 2` and
//! `p.contains(B)`, three elements are owed and three are left, so only A and B may come.
//!
//! An outlook only prunes and orders the search. The terms' own machines judge each step, so a term that has
//! no shortcut here is merely searched more slowly. It costs one or two passes over the literals.

use super::needs::Prefix;
use crate::model::term::{FAILS, HOLDS, Relation, Test, UNBOUNDED, machine_only};
use crate::proof::Budget;
use crate::proof::alphabet::Alphabet;
use crate::proof::literal::{Literal, Needs};
use crate::proof::word::Mask;

/// Among so few literals, a dead end costs less than [looking ahead](look_ahead) does.
const FEW_LITERALS: usize = 12;

pub(super) struct Outlook {
    /// The letters that may come next. None at a dead end.
    pub allowed: Mask,
    /// The letters that may come at all.
    pub usable: Mask,
    /// Letters that must each come.
    pub required: Mask,
    /// The letters to try first, in order of promise.
    pub preferred: [Mask; 4],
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
    /// For a sequence over `letters` that starts with `prefix`. Brings each literal's `needs` up to date.
    pub(super) const fn new(
        literals: &mut [Literal<'_>],
        Mask(letters): Mask,
        prefix: Prefix,
        alphabet: &Alphabet<'_>,
        budget: &mut Budget,
    ) -> Self {
        let Prefix { len, seen: Mask(seen) } = prefix;
        let (mut usable, mut delayed, mut required) = (letters, 0, 0);
        // Letters that some term needs, that free others, that are due at a later place, and that help a pattern.
        let (mut wanted, mut enablers, mut later, mut helpful) = (0, 0, 0, 0);
        // Needs over disjoint sets add up.
        let (mut claimed, mut owed) = (0, 0_u64);
        let (mut shortfall, mut pattern_shortfall, mut room) = (0, 0, UNBOUNDED);
        let mut orders_letters = false;
        let mut rest = &mut *literals;
        while let [literal, tail @ ..] = rest {
            rest = tail;
            let state = literal.state;
            if state >= FAILS {
                (literal.needs.deficit, literal.needs_state) = (0, HOLDS);
                continue;
            }
            if literal.needs_state != state {
                literal.update_needs(prefix, alphabet, budget);
            }
            let (Mask(x), Needs { letters: Mask(need), deficit, .. }) = (literal.x, literal.needs);
            usable &= !literal.needs.forbidden.0;
            delayed |= literal.needs.delayed.0;
            // Shortcuts, for what a demand cannot say.
            match (literal.test, literal.holds) {
                (Test::Count { max, .. }, true) if max != UNBOUNDED && letters & !x == 0 => {
                    room = if max - state < room { max - state } else { room };
                }
                (Test::Related(_), true) => {
                    orders_letters = true;
                    enablers |= if state == 0 && literal.needs.delayed.0 != 0 { literal.y.0 } else { 0 };
                }
                (Test::At(position), true) => {
                    later |= if position == len + 1 || x == letters { 0 } else { x };
                    shortfall = if position - len > shortfall { position - len } else { shortfall };
                    continue;
                }
                (Test::Same(_, position), holds) if state != 0 => {
                    let first = 1 << (state - 1);
                    match (holds, position == len + 1) {
                        (true, true) => delayed |= !first,
                        (true, false) => later |= first,
                        (false, true) => delayed |= first,
                        (false, false) => {}
                    }
                    if holds && first & usable == 0 {
                        usable = 0;
                    }
                }
                (Test::Last, true) => later |= x,
                (Test::Injective, true) if letters & !x == 0 => {
                    let unseen = (letters & !seen).count_ones();
                    room = if unseen < room { unseen } else { room };
                }
                (Test::Injective, false) => enablers |= seen,
                (Test::Surjective(all), true) if x.count_ones() <= all => {
                    required |= x & !seen;
                    shortfall = if deficit > shortfall { deficit } else { shortfall };
                    continue;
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
                ) => {}
            }
            if deficit == 0 {
                continue;
            }
            shortfall = if deficit > shortfall { deficit } else { shortfall };
            if literal.needs.helpful.0 != 0 {
                let both = helpful & literal.needs.helpful.0;
                helpful = if both != 0 { both } else { helpful | literal.needs.helpful.0 };
                pattern_shortfall = if deficit > pattern_shortfall { deficit } else { pattern_shortfall };
            }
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
        let mut allowed = usable & !delayed;
        if owed > room as u64 || shortfall > room || required & !usable != 0 {
            allowed = 0;
        } else if owed == room as u64 {
            allowed &= claimed;
        }
        if orders_letters || usable != letters {
            let mut rest = &*literals;
            while let [literal, tail @ ..] = rest {
                rest = tail;
                if literal.needs.deficit != 0 {
                    allowed = if literal.needs.letters.0 & usable == 0 { 0 } else { allowed };
                } else if let Literal { test: Test::Related(relation), holds: true, state: 0, x, y, .. } =
                    literal
                    && x.0 & (wanted | later | helpful) != 0
                {
                    match relation {
                        Relation::After | Relation::RightAfter | Relation::AfterOwn => wanted |= y.0,
                        Relation::NotRightAfter => {}
                        Relation::Before
                        | Relation::RightBefore
                        | Relation::BeforeOwn
                        | Relation::NotAfter => {
                            later |= y.0 & !x.0;
                        }
                    }
                }
            }
        }
        if orders_letters && allowed != 0 && literals.len() > FEW_LITERALS {
            let (Mask(due), Mask(premature)) = look_ahead(literals, budget);
            allowed = if due & !usable != 0 { 0 } else { allowed & !premature };
            wanted |= due;
        }
        // Where only length is missing, it must not use up a letter that is due later, nor end a pattern.
        let padding = match (shortfall as u64 > owed, shortfall > pattern_shortfall) {
            (false, _) => 0,
            (true, true) => !helpful,
            (true, false) => helpful,
        };
        let second = if wanted == 0 { padding } else { enablers | padding };
        let preferred = [Mask(wanted & !later), Mask(second & !later), Mask(wanted), Mask(helpful)];
        Self { allowed: Mask(allowed), usable: Mask(usable), required: Mask(required), preferred, shortfall }
    }
}

/// The letters that must each still come, by way of all ordering rules, and those that would shut one out if they
/// came next. If C is due, `p.every(C).after(B)` makes B due, and then `p.no(B).after(A)` makes A premature.
const fn look_ahead(literals: &[Literal<'_>], budget: &mut Budget) -> (Mask, Mask) {
    let (mut due, mut before, mut premature) = (0, u128::MAX, 0);
    while due != before {
        before = due;
        let mut rest = literals;
        budget.spend(2 * rest.len());
        while let [Literal { test, holds, state, needs, x: Mask(x), y: Mask(y), .. }, tail @ ..] = rest {
            rest = tail;
            if needs.deficit != 0 && needs.letters.0 & needs.letters.0.wrapping_sub(1) == 0 {
                due |= needs.letters.0;
            }
            if let (Test::Related(relation), true, ..FAILS, 1..) = (test, holds, *state, *x & due) {
                match (relation, *state) {
                    (Relation::NotAfter, _) => premature |= *y & !*x,
                    (Relation::After | Relation::RightAfter | Relation::AfterOwn, 0)
                    | (Relation::Before | Relation::RightBefore | Relation::BeforeOwn, _)
                        if *y & y.wrapping_sub(1) == 0 =>
                    {
                        due |= *y;
                    }
                    _ => {}
                }
            }
        }
    }
    (Mask(due), Mask(premature))
}
