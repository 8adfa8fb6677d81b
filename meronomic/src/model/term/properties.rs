//! What a term states about itself, so that engines need not know which term it is.
//!
//! Neither struct has a default that fills in fields: a new field is a compile error in every term.

/// What a term's machine reads of a [`Run`](super::Run), besides its role. Engines merge operands, positions
/// and prefixes that no term tells apart, so a missing `true` gives wrong answers, and a spare one slow ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Traits {
    /// It reads `position`, and tells apart those up to this one. 0 if it does not.
    pub horizon: u32,
    /// It reads `operand`, so it tells any two operands apart.
    pub reads_identity: bool,
    /// It reads `is_new` or `repeats`, so it matters which operands have occurred.
    pub reads_history: bool,
    /// It reads `repeats`, which in a group takes a look at every earlier count. Then it reads history too.
    pub reads_repeats: bool,
    /// It minds which element follows which, wherever they stand. Otherwise it minds only how many of each
    /// there are, and what stands at the positions up to its horizon.
    pub reads_order: bool,
    /// A bystander can change its state.
    pub heeds_bystanders: bool,
}

impl Traits {
    /// Whether operands with one role may still differ to the term.
    pub const fn tells_operands_apart(self) -> bool {
        self.reads_identity || self.reads_history
    }
}

/// Some operands, in terms of a term's sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Among {
    Nothing,
    Anything,
    X,
    Y,
    NotX,
    NotY,
    XNotY,
    /// Those that have occurred.
    Seen,
}

/// What the rest of a sequence must be like for a term to end with a given truth. It may say too little,
/// which only slows a search, but never too much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Demand {
    /// At least `deficit` more elements must be among these.
    pub needs: Among,
    pub deficit: u32,
    /// These may never come again.
    pub forbids: Among,
    /// These may not come next.
    pub delays: Among,
}

impl Demand {
    /// Says nothing, which is always right.
    pub const NONE: Self =
        Self { needs: Among::Nothing, deficit: 0, forbids: Among::Nothing, delays: Among::Nothing };
}
