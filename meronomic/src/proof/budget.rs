//! Work counted in steps, so that a proof ends the same way on every machine.

use super::rule_set::Size;

const CREDIT: i64 = 4;

/// Units of work left. A unit is about 5 µs of const evaluation.
#[derive(Clone, Copy, Debug)]
pub struct Budget(i64);

impl Budget {
    pub const COMPILE_TIME: Self = Self(100_000);
    /// For narrowing a conflict. It takes many proofs, and only a build that fails waits for them.
    pub const EXPLAINING: Self = Self(300_000);
    /// For all the search for a warning about one reduction, and for each proof in it.
    pub(crate) const WARNING: Self = Self(20_000);
    pub(crate) const SHORT_PROOF: Self = Self(400);
    pub const RUN_TIME: Self = Self(5_000_000);

    /// Pays for work, even past zero. Loops check [`is_spent`](Self::is_spent) where they can stop.
    #[inline]
    pub(crate) const fn spend(&mut self, units: usize) {
        self.0 -= units as i64;
    }

    #[inline]
    pub(crate) const fn is_spent(&self) -> bool {
        self.0 < 0
    }

    pub const fn left(&self) -> i64 {
        self.0
    }

    pub(super) const fn units(&self) -> usize {
        if self.0 < 0 { 0 } else { self.0 as usize }
    }

    pub(super) const fn part(self, parts: i64) -> Self {
        Self(self.0 / parts)
    }

    /// Four times this budget, for work whose cost is in proportion to its input. Even that stays clear of
    /// rustc's limit on const evaluation.
    pub(super) const fn credit(&self) -> Self {
        Self(CREDIT * self.0)
    }

    /// What passes over all the rules of a space may cost, besides this budget. It is credit that
    /// grows with the space, so that a cheap answer is found at any size.
    pub(super) const fn for_reading(&self, size: Size) -> Self {
        let (wanted, limit) = (20_000 + 60 * size.nodes as i64, self.credit().0);
        Self(if wanted < limit { wanted } else { limit })
    }

    /// Pays a quarter for what was spent of a [`credit`](Self::credit), so that many questions on one
    /// budget still come to an end.
    pub(super) const fn repay(&mut self, allowed: Self, left: Self) {
        self.0 -= (allowed.0 - left.0) / CREDIT;
    }

    /// Sets aside one part in `parts` for a task that may not be worth more.
    pub(super) const fn lend(&mut self, parts: i64) -> Self {
        let share = if self.0 < 0 { -1 } else { self.0 / parts };
        self.0 -= share;
        Self(share)
    }

    /// Takes back what is left of a [loan](Self::lend), or covers what it was overdrawn by.
    pub(super) const fn reclaim(&mut self, loan: Self) {
        self.0 += loan.0;
    }
}

#[cfg(test)]
mod tests {
    use super::Budget;

    #[test]
    fn a_loan_costs_what_was_spent_of_it() {
        for spent in [0, 10, 40] {
            let mut budget = Budget(100);
            let mut loan = budget.lend(4);
            loan.spend(spent);
            assert_eq!(loan.is_spent(), spent > 25);
            budget.reclaim(loan);
            assert_eq!(budget.left(), 100 - spent as i64);
        }
    }

    #[test]
    fn a_spent_budget_lends_nothing() {
        assert!(Budget(-1).lend(4).is_spent());
    }
}
