//! Costs of plans, and how they combine.

/// Sums of `u64` costs. They saturate only for plans of more than 2^64 steps.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost(u128);

impl Cost {
    pub(crate) const FREE: Self = Self(0);
    /// The cost of what has no plan.
    pub(crate) const IMPOSSIBLE: Self = Self(u128::MAX);
    const HIGHEST: u128 = u128::MAX - 1;

    pub(crate) fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0).min(Self::HIGHEST)).max(self).max(other)
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }

    pub(crate) fn times(self, count: u128) -> Self {
        match count {
            0 => Self::FREE,
            _ => Self(self.0.saturating_mul(count).min(Self::HIGHEST)).max(self),
        }
    }
}

impl From<u64> for Cost {
    fn from(cost: u64) -> Self {
        Self(cost.into())
    }
}

/// What to make least. A sequence costs the sum of its elements either way.
#[derive(Clone, Copy)]
pub(crate) enum Measure {
    Total,
    CriticalPath,
}

impl Measure {
    /// The cost of `count` instances that cost `each`, beside others that cost `rest`.
    pub(crate) fn beside(self, each: Cost, count: u32, rest: Cost) -> Cost {
        match self {
            Self::Total => each.times(count.into()).plus(rest),
            Self::CriticalPath => each.times(count.min(1).into()).max(rest),
        }
    }
}
