//! `space.follows(&policy)` and `plan.follows(&policy)`.

use core::fmt;
use std::string::{String, ToString};
use std::vec::Vec;

use super::memory::memory;
use super::path::{Event, LISTED};
use super::program::{Callees, Program};
use super::{Checker, Progress, Verdict};
use crate::expansion::policy::composite_operand;
use crate::model::plan::Plan;
use crate::model::shape::Shape;
use crate::model::space::{Sequential, Space};

/// The scales of memory to try in turn. The last takes under 1 GiB.
const SCALES: [usize; 5] = [1 << 8, 1 << 11, 1 << 14, 1 << 17, 1 << 21];
/// Units of work in one call: a few seconds' worth.
const BUDGET: i64 = 1_000_000_000;

/// Why a plan does not follow a policy, or why a plan or space could not be checked against one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FollowsError {
    /// The plan can run in an order that breaks a rule.
    #[non_exhaustive]
    Broken {
        /// The rule, as it was written.
        rule: String,
        /// The labels of the policy's steps, in one such order.
        order: Vec<String>,
    },
    /// The policy has an operand that is not a primitive.
    #[non_exhaustive]
    NotAPolicy {
        /// That operand's label.
        operand: String,
    },
    /// A rule was neither proved nor refuted within the limits on memory and work.
    #[non_exhaustive]
    OutOfReach {
        /// The rule, as it was written.
        rule: String,
    },
}

impl<'s, K, A> Space<'s, K, A> {
    /// Whether every plan follows `policy`, at every depth and length, in every order that its steps can run in.
    ///
    /// [`assert_space!`](crate::assert_space) asks the same at compile time, and shows a plan that does not.
    ///
    /// ```
    /// use meronomic::{primitives, reduce, space};
    ///
    /// primitives! { LINT, TEST, SHIP; }
    /// let tested = reduce!(seq(TEST, SHIP), p.every(SHIP).after(TEST));
    /// assert!(space!([{LINT, TEST+}, SHIP]).follows(&tested)?);
    /// assert!(!space!([LINT, {TEST, SHIP}]).follows(&tested)?);
    /// # Ok::<(), meronomic::FollowsError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `policy` has a composite operand, or the answer is out of reach.
    pub fn follows<B>(&self, policy: &Sequential<'s, B>) -> Result<bool, FollowsError> {
        Ok(broken_rule(policy.shape, Callees::Space(self.shape), false)?.is_none())
    }
}

impl<'s, A> Plan<'s, A> {
    /// Checks that it follows `policy` in every order that its steps can run in.
    ///
    /// ```
    /// use meronomic::{plan, primitives, reduce};
    ///
    /// primitives! { TEST, SHIP; }
    /// let tested = reduce!(seq(TEST, SHIP), p.every(SHIP).after(TEST));
    /// plan!(seq(TEST, SHIP), [TEST, SHIP]).follows(&tested)?;
    ///
    /// let error = plan!(par(TEST, SHIP), {TEST, SHIP}).follows(&tested).unwrap_err();
    /// assert!(error.to_string().contains("SHIP, TEST"));
    /// # Ok::<(), meronomic::FollowsError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With an order of steps and the rule that it breaks. Also if `policy` has a composite operand, or the
    /// answer is out of reach.
    pub fn follows<B>(&self, policy: &Sequential<'s, B>) -> Result<(), FollowsError> {
        match broken_rule(policy.shape, Callees::Plan(self.tree()), true)? {
            None => Ok(()),
            Some((rule, order)) => Err(FollowsError::Broken { rule: rule.into(), order }),
        }
    }
}

fn broken_rule<'s>(
    policy: &'s Shape<'s>,
    callee: Callees<'_, 's>,
    wants_order: bool,
) -> Result<Option<(&'s str, Vec<String>)>, FollowsError> {
    macro_rules! vector {
        ($item:expr, $len:expr) => {
            std::vec![$item; $len]
        };
    }
    if let Some(slot) = composite_operand(policy) {
        return Err(FollowsError::NotAPolicy { operand: slot.label.to_string() });
    }
    let (program, mut progress) = (Program::calling(callee), Progress::new(policy, BUDGET, &mut []));
    let mut undecided = "";
    for scale in SCALES {
        let is_last = SCALES.last() == Some(&scale);
        let mut round = |mut checker: Checker<'_, '_, 's>| match checker.check(&mut progress, is_last) {
            Verdict::Follows => Some(None),
            Verdict::Breaks(clause) if !wants_order => Some(Some((clause.text, Vec::new()))),
            // More memory may give the whole order.
            Verdict::Breaks(clause) => {
                (checker.spell_out(&clause) || is_last).then(|| Some((clause.text, checker.order())))
            }
            Verdict::Undecided(rule) => {
                undecided = rule;
                None
            }
        };
        memory!(lent, vector, scale);
        if let Some(answer) = round(Checker::new(lent, policy, &program)) {
            return Ok(answer);
        }
    }
    Err(FollowsError::OutOfReach { rule: undecided.into() })
}

impl Checker<'_, '_, '_> {
    fn order(&mut self) -> Vec<String> {
        let mut cursor = self.path();
        core::iter::from_fn(|| self.next_event(&mut cursor))
            .filter_map(|event| match event {
                Event::Step { slot, .. } => Some(self.policy.operands.slots[slot].label.to_string()),
                Event::Skip { .. } => None,
            })
            .collect()
    }
}

impl fmt::Display for FollowsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Broken { rule, order } if order.is_empty() => {
                write!(f, "the plan takes none of the policy's steps, which breaks the rule `{rule}`")
            }
            Self::Broken { rule, order } => {
                let listed = order[..order.len().min(LISTED)].join(", ");
                write!(f, "the plan can take the policy's steps in the order {listed}")?;
                if order.len() > LISTED {
                    write!(f, ", … and {} more", order.len() - LISTED)?;
                }
                write!(f, ", which breaks the rule `{rule}`")
            }
            Self::NotAPolicy { operand } => write!(
                f,
                "this is no policy, because its operand `{operand}` is not a primitive; \
                 state the rules about the steps themselves"
            ),
            Self::OutOfReach { rule } => write!(
                f,
                "the rule `{rule}` was neither proved nor refuted within the limits on memory and work; \
                 bound the instances in parallel groups, or check a smaller part"
            ),
        }
    }
}

impl core::error::Error for FollowsError {}
