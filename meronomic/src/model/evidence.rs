//! What the proof of a space came to, kept so that a reduction of it need not start again.

/// The most runs in a member that is kept.
pub(crate) const WITNESS_RUNS: usize = 16;

#[derive(Clone, Copy)]
pub(crate) enum Evidence {
    Untried,
    Undecided,
    Empty,
    /// There is a member, which is a primitive or too long to keep.
    Inhabited,
    Witness(Witness),
}

/// A member, as runs of operands. rustc checks arrays of plain numbers at a stroke, hence two of those.
#[derive(Clone, Copy)]
pub(crate) struct Witness {
    pub is_group: bool,
    pub slots: [u16; WITNESS_RUNS],
    /// 0 after the last run.
    pub times: [u32; WITNESS_RUNS],
}
