//! The words in which every term states its meaning: states, roles and runs.

/// A machine's memory. Equal states behave alike from then on.
pub(crate) type State = u32;

/// The term is true, whatever follows.
pub(crate) const HOLDS: State = State::MAX;
/// The term is false, whatever follows. States from here up are *settled*.
pub(crate) const FAILS: State = State::MAX - 1;

/// A `max` that bounds nothing.
pub(crate) const UNBOUNDED: u32 = u32::MAX;

pub(super) const fn settle(holds: bool) -> State {
    if holds { HOLDS } else { FAILS }
}

/// What an operand is to one term. A term cannot tell apart two operands with one role, unless its
/// [`Traits`](super::Traits) say that it reads their identity or history.
///
/// Most terms have two sets, X and Y, and the role has a bit for each. A pattern has a role for each class
/// of operands that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role(pub u16);

impl Role {
    /// The term does not name the operand.
    pub const BYSTANDER: Self = Self(0);
}

/// The bit of a [`Role`] for a term's first set.
pub(crate) const IN_X: u16 = 1;
/// The bit of a [`Role`] for a term's second set.
pub(crate) const IN_Y: u16 = 2;

/// Some copies of one operand: neighbours in a sequence, or all its instances in a parallel group.
///
/// A group feeds each present operand once, in any order.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The position of the first copy, from 1.
    pub position: u32,
    /// At least 1.
    pub times: u32,
    pub role: Role,
    /// A number below 1,024 that is equal exactly for equal operands.
    pub operand: u32,
    /// The operand has not occurred before.
    pub is_new: bool,
    /// In a sequence, the operand now occurs twice or more. In a group, an earlier operand has as many
    /// instances.
    pub repeats: bool,
}

impl Run {
    /// One new element in this role, at position 1. Callers override what else their terms read.
    #[inline]
    pub const fn of(role: Role) -> Self {
        Self { position: 1, times: 1, role, operand: 0, is_new: true, repeats: false }
    }

    /// Whether the run ends at `position` or later.
    #[inline]
    pub(super) const fn reaches(&self, position: u32) -> bool {
        self.position as u64 + self.times as u64 > position as u64
    }
}
