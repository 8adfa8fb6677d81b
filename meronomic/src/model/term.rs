//! What each term means, as a state machine over the elements of a computon.
//!
//! This is the only definition. Membership, the prover and the explorer all drive it.

/// A machine's memory. Equal states behave alike from then on.
pub type State = u32;

/// The term is true, whatever follows.
pub const HOLDS: State = State::MAX;
/// The term is false, whatever follows. States from here up are *settled*.
pub const FAILS: State = State::MAX - 1;

/// A `max` that bounds nothing.
pub const UNBOUNDED: u32 = u32::MAX;

/// Some copies of one operand: neighbours in a sequence, or all its instances in a parallel group.
///
/// A group feeds each present operand once, in any order.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The position of the first copy, from 1.
    pub position: u32,
    /// At least 1.
    pub times: u32,
    /// A small number that is equal exactly for equal operands. Only [`Test::Same`] reads it.
    pub operand: u32,
    /// The operand is in the term's first set.
    pub in_x: bool,
    /// The operand is in the term's second set.
    pub in_y: bool,
    /// The operand has not occurred before. Only [`Test::Surjective`] reads it.
    pub is_new: bool,
    /// In a sequence, the operand now occurs twice or more. In a group, an earlier operand has as many
    /// instances. Only [`Test::Injective`] reads it.
    pub repeats: bool,
}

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

impl Relation {
    /// The memory bit means that a Y is still owed, not that one was seen.
    pub const fn looks_ahead(self) -> bool {
        matches!(self, Self::Before | Self::RightBefore | Self::BeforeOwn)
    }

    const fn step(self, state: State, x: bool, y: bool) -> State {
        let marked = state == 1;
        let (broken, mark) = match self {
            Self::After if y && (marked || !x) => return HOLDS,
            Self::After => (x, false),
            Self::RightAfter => (x && !marked, y),
            Self::AfterOwn => (x && !marked, y || (marked && !x)),
            Self::Before => (false, x || (marked && !y)),
            Self::RightBefore => (marked && !y, x),
            Self::BeforeOwn => (marked && x && !y, x || (marked && !y)),
            Self::NotAfter => (x && marked, marked || y),
            Self::NotRightAfter => (x && marked, y),
        };
        if broken { FAILS } else { mark as State }
    }
}

/// How X's count must compare with Y's. `>` and `>=` are stored with their sides swapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    Less,
    AtMost,
    Equal,
}

/// A term apart from its two operand sets, X and Y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// This position holds an X.
    At(u32),
    /// The last position holds an X.
    Last,
    /// Both positions hold the same operand. The first is not the later one.
    Same(u32, u32),
    /// The number of Xs is within these bounds.
    Count {
        min: u32,
        max: u32,
    },
    /// The instances of two single operands compare so. With `present`, both must have some.
    Compare {
        order: Order,
        present: bool,
    },
    Injective,
    /// This many distinct Xs occur.
    Surjective(u32),
    Related(Relation),
}

impl Test {
    #[inline]
    pub const fn start(self) -> State {
        match self {
            Self::Count { min, max } if min > max => FAILS,
            Self::Count { min: 0, max: UNBOUNDED } => HOLDS,
            _ => 0,
        }
    }

    /// The state after `run`. `state` must not be settled.
    #[inline]
    pub const fn step(self, state: State, run: &Run) -> State {
        match self {
            Self::Count { .. } if !run.in_x => state,
            Self::Count { min, max } => match state as u64 + run.times as u64 {
                count if max == UNBOUNDED && count >= min as u64 => HOLDS,
                count if count > max as u64 => FAILS,
                count => count as State,
            },
            Self::Related(relation) => {
                let once = relation.step(state, run.in_x, run.in_y);
                // A third copy in a row changes nothing that the second did not.
                if run.times == 1 || once >= FAILS { once } else { relation.step(once, run.in_x, run.in_y) }
            }
            Self::At(position) if run.reaches(position) => settle(run.in_x),
            Self::At(_) => state,
            Self::Last => run.in_x as State,
            Self::Same(_, second) if run.reaches(second) && state != 0 => settle(state == run.operand + 1),
            Self::Same(_, second) if run.reaches(second) => HOLDS,
            Self::Same(first, _) if state == 0 && run.reaches(first) => run.operand + 1,
            Self::Same(..) => state,
            // The state holds the count of the side that came first, and in its low bit which side.
            Self::Compare { order, present } => match (run.in_x, run.in_y) {
                (false, false) => state,
                (true, true) => settle(compare(order, present, run.times, run.times)),
                (_, in_y) if state == 0 => run.times << 1 | in_y as State,
                (true, _) => settle(compare(order, present, run.times, state >> 1)),
                (false, _) => settle(compare(order, present, state >> 1, run.times)),
            },
            Self::Injective if run.repeats => FAILS,
            Self::Injective => state,
            Self::Surjective(_) if !(run.in_x && run.is_new) => state,
            Self::Surjective(all) if state + 1 == all => HOLDS,
            Self::Surjective(_) => state + 1,
        }
    }

    /// Whether the term is true if the computon ends here.
    #[inline]
    pub const fn verdict(self, state: State) -> bool {
        if state >= FAILS {
            return state == HOLDS;
        }
        match self {
            Self::Count { min, .. } => state >= min,
            Self::Related(relation) => state == 0 || !relation.looks_ahead(),
            Self::At(_) | Self::Same(..) | Self::Surjective(_) => false,
            Self::Last => state == 1,
            Self::Compare { order, present } if state & 1 == 0 => compare(order, present, state >> 1, 0),
            Self::Compare { order, present } => compare(order, present, 0, state >> 1),
            Self::Injective => true,
        }
    }
}

impl Run {
    #[inline]
    const fn reaches(&self, position: u32) -> bool {
        self.position as u64 + self.times as u64 > position as u64
    }
}

const fn settle(holds: bool) -> State {
    if holds { HOLDS } else { FAILS }
}

const fn compare(order: Order, present: bool, x: u32, y: u32) -> bool {
    (!present || (x > 0 && y > 0))
        && match order {
            Order::Less => x < y,
            Order::AtMost => x <= y,
            Order::Equal => x == y,
        }
}
