//! The stated limits, and the error for passing one.

use core::fmt;

pub(crate) const MAX_OPERANDS: usize = 1024;
pub(crate) const MAX_DEPTH: usize = 32;
pub(crate) const MAX_NUMBER: usize = 1_000_000;
/// As many elements as the longest plan text can spell out.
pub(crate) const MAX_PLAN_ELEMENTS: usize = 1 << 23;

/// A limit that a run-time call can reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Instances of one operand: 1,000,000.
    Instances,
    /// Levels of nesting in a plan: 32.
    Nesting,
    /// Elements in a plan with every body written out: 8,388,608.
    PlanSize,
    /// Bytes of plan text: 16 MiB.
    TextSize,
    /// Threads at once: 4,096.
    Threads,
    /// Bytes held by one analysis of a space: 1 GiB, unless the caller sets another limit.
    Memory,
    /// Units of work in one analysis of a space: a few seconds' worth, and more with more memory.
    Work,
}

/// Something is larger than a stated [`Limit`] allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitError {
    limit: Limit,
    allowed: u64,
    found: u64,
}

impl LimitError {
    #[cfg(feature = "std")]
    pub(crate) fn check(limit: Limit, allowed: usize, found: u64) -> Result<(), Self> {
        let allowed = allowed as u64;
        if found <= allowed { Ok(()) } else { Err(Self::new(limit, allowed, found)) }
    }

    #[cfg(feature = "std")]
    pub(crate) fn new(limit: Limit, allowed: u64, found: u64) -> Self {
        Self { limit, allowed, found }
    }

    /// Which limit was passed.
    #[must_use]
    pub const fn limit(&self) -> Limit {
        self.limit
    }

    /// The largest size allowed.
    #[must_use]
    pub const fn allowed(&self) -> u64 {
        self.allowed
    }

    /// The size found. Where measuring stops early, the true size is at least this.
    #[must_use]
    pub const fn found(&self) -> u64 {
        self.found
    }
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const EXPLORE_LESS: &str = "ask for shorter lengths, bound the space with a rule such as \
            `p.len() <= 12`, move some operands into a nested space, or allow more with `with_memory_limit`";
        let (unit, fix) = match self.limit {
            Limit::Instances => ("instances of one operand", "use fewer instances"),
            Limit::Nesting => ("levels of nesting", "flatten the plan"),
            Limit::PlanSize => ("or more elements in one plan", "use a shorter or flatter plan"),
            Limit::TextSize => ("bytes of plan text", "shorten the plan"),
            Limit::Threads => ("threads at once", "use fewer instances, `run_rayon` or `run_async`"),
            Limit::Memory => ("or more bytes needed to explore this space", EXPLORE_LESS),
            Limit::Work => ("or more units of work needed to explore this space", EXPLORE_LESS),
        };
        write!(f, "found {} {unit}, but the limit is {}; {fix}", self.found, self.allowed)
    }
}

impl core::error::Error for LimitError {}
