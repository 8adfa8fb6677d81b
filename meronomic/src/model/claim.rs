//! The commonest rules, each in a few bytes.
//!
//! A mined model has thousands of rules, and nearly all relate two single operands in one of a few ways. A
//! rule of that kind carries [`Claim`]s beside its formula, so that it can be read without running a machine.
//! `implies(p.contains(A), p.contains(B))` is four nodes, and the one claim that A [brings](Kind::Brings) B.
//!
//! In a sequence, such a rule means exactly its claims together. They are a shortcut: any engine may ignore them.

/// What a [`Claim`] says of its `x` and `y`. The relations are listed again, so that one jump tells all
/// kinds apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    // The first three are nine in ten rules of a mined model. A summary relies on their numbers.
    NotAfter = 0,
    NotRightAfter = 1,
    /// X and Y do not both occur.
    Excludes = 2,
    /// If X occurs, so does Y.
    Brings,
    /// X occurs at most `y` times.
    AtMost,
    /// X occurs at least `y` times.
    AtLeast,
    After,
    RightAfter,
    AfterOwn,
    Before,
    RightBefore,
    BeforeOwn,
    /// There is no claim here.
    None,
}

/// `x` is a slot of the operand table. `y` is another slot, or a number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    pub kind: Kind,
    pub x: u16,
    pub y: u16,
}

impl Claim {
    pub(crate) const NONE: Self = Self { kind: Kind::None, x: 0, y: 0 };
}
