//! `p.every(X).R(Y)` and `p.no(X).R(Y)`. The state is one bit: a Y was seen, or a Y is owed.

use super::machine::{FAILS, HOLDS, IN_X, IN_Y, Run, State};
use super::properties::{Among, Demand, Traits};

/// How each X must stand to the Ys. `no(X).before(Y)` is stored as `no(Y).after(X)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub enum Relation {
    After,
    RightAfter,
    AfterOwn,
    Before,
    RightBefore,
    BeforeOwn,
    NotAfter,
    NotRightAfter,
}

use Relation::{After, AfterOwn, Before, BeforeOwn, NotAfter, NotRightAfter, RightAfter, RightBefore};

pub(super) const fn start(_relation: Relation) -> State {
    0
}

#[inline]
pub(super) const fn step(relation: Relation, state: State, run: &Run) -> State {
    let (x, y, marked) = (run.role.0 & IN_X != 0, run.role.0 & IN_Y != 0, state == 1);
    let (broken, mark) = match relation {
        After if y && (marked || !x) => return HOLDS,
        After => (x, false),
        RightAfter => (x && !marked, y),
        AfterOwn => (x && !marked, y || (marked && !x)),
        Before => (false, x || (marked && !y)),
        RightBefore => (marked && !y, x),
        BeforeOwn => (marked && x && !y, x || (marked && !y)),
        NotAfter => (x && marked, marked || y),
        NotRightAfter => (x && marked, y),
    };
    match (broken, run.times) {
        (true, _) => FAILS,
        (false, 1) => mark as State,
        // A third copy in a row changes nothing that the second did not.
        (false, _) => step(relation, mark as State, &Run { times: 1, ..*run }),
    }
}

pub(super) const fn verdict(relation: Relation, state: State) -> bool {
    state == 0 || !matches!(relation, Before | RightBefore | BeforeOwn)
}

pub(super) const fn traits(relation: Relation) -> Traits {
    Traits {
        horizon: 0,
        reads_identity: false,
        reads_history: false,
        reads_repeats: false,
        reads_order: true,
        heeds_bystanders: matches!(relation, RightAfter | RightBefore | NotRightAfter),
    }
}

pub(super) const fn demand(relation: Relation, state: State, holds: bool, _len: u32) -> Demand {
    const OWES_Y: Demand = Demand { needs: Among::Y, deficit: 1, ..Demand::NONE };
    match (holds, relation, state) {
        (true, After | RightAfter | AfterOwn, 0) | (true, NotRightAfter, 1) => {
            Demand { delays: Among::X, ..Demand::NONE }
        }
        (true, NotAfter, 1) => Demand { forbids: Among::X, ..Demand::NONE },
        (true, Before, 1) | (false, NotAfter | NotRightAfter, 0) => OWES_Y,
        (true, RightBefore, 1) => Demand { delays: Among::NotY, ..OWES_Y },
        (true, BeforeOwn, 1) => Demand { delays: Among::XNotY, ..OWES_Y },
        (true, ..) | (false, Before | RightBefore | BeforeOwn, 1) => Demand::NONE,
        (false, ..) => Demand { needs: Among::X, deficit: 1, ..Demand::NONE },
    }
}

pub(super) const fn parameters(relation: Relation) -> u128 {
    relation as u128
}
