//! The choices that a peer's user would try. Each peer is reported with the best of them on each case.

use std::fmt;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::measure::Outcome;
use crate::rules::Rule;

/// The order in which rules are joined, which decides how large the products on the way are.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Order {
    Written,
    Reversed,
    /// All rules among the first two activities, then those that add the third, and so on.
    ByActivity,
    /// Those that demand something, then those that forbid. Each by activity.
    DemandsFirst,
    BansFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Join {
    /// Each rule with the product so far.
    InTurn,
    /// In a balanced tree.
    InPairs,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tuning {
    pub order: Order,
    pub join: Join,
    /// For automata-lib, minimising each product. For OxiDD, a cache of 2^20 entries in place of 2^16.
    pub is_thorough: bool,
}

impl Tuning {
    pub(crate) const fn new(order: Order, join: Join, is_thorough: bool) -> Self {
        Self { order, join, is_thorough }
    }

    pub(crate) fn all(thorough: &[bool]) -> Vec<Self> {
        let orders =
            [Order::Written, Order::Reversed, Order::ByActivity, Order::DemandsFirst, Order::BansFirst];
        let ways = orders.into_iter().flat_map(|order| [(order, Join::InTurn), (order, Join::InPairs)]);
        ways.flat_map(|(order, join)| thorough.iter().map(move |&it| Self::new(order, join, it))).collect()
    }

    pub(crate) fn arrange(self, rules: &mut [Rule]) {
        let activities = |rule: &Rule| {
            let symbols = rule.symbols();
            (symbols.iter().max().copied(), symbols.iter().min().copied())
        };
        match self.order {
            Order::Written => {}
            Order::Reversed => rules.reverse(),
            Order::ByActivity => rules.sort_by_cached_key(activities),
            Order::DemandsFirst => rules.sort_by_cached_key(|rule| (rule.is_ban(), activities(rule))),
            Order::BansFirst => rules.sort_by_cached_key(|rule| (!rule.is_ban(), activities(rule))),
        }
    }

    /// Joins `items`, of which there is at least one.
    pub(crate) fn join<T, R>(self, items: &[T], one: &impl Fn(&T) -> R, both: &impl Fn(R, R) -> R) -> R {
        match self.join {
            Join::InPairs if items.len() > 1 => {
                let (left, right) = items.split_at(items.len() / 2);
                both(self.join(left, one, both), self.join(right, one, both))
            }
            _ => items.iter().map(one).reduce(both).expect("there is an item"),
        }
    }
}

impl fmt::Display for Tuning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}, {:?}{}", self.order, self.join, if self.is_thorough { ", thorough" } else { "" })
    }
}

/// The fastest of `tunings`. `run` stops at the time that it is given, which shrinks to what the best one took.
/// If none of the first `patience` finishes, the rest are not tried.
pub(crate) fn best(
    tunings: &[Tuning],
    mut cap: Duration,
    patience: usize,
    run: impl Fn(Tuning, Duration) -> Outcome,
) -> (Outcome, Option<Tuning>) {
    let mut best = (Outcome::Absent, None);
    for (tried, &tuning) in tunings.iter().enumerate() {
        if tried == patience && best.1.is_none() {
            break;
        }
        let start = Instant::now();
        let outcome = run(tuning, cap);
        match (outcome.report(), best.0.report()) {
            (Some(new), old) if old.is_none_or(|old| new.seconds < old.seconds) => {
                assert!(old.is_none_or(|old| old.answer == new.answer), "{tuning} gives another answer");
                cap = cap.min(start.elapsed() * 3 / 2);
                best = (outcome, Some(tuning));
            }
            (None, None) => best.0 = outcome,
            _ => {}
        }
    }
    best
}
