//! What makes a space a policy, for every kind of `follows`.

use super::message::{Report, refuse};
use crate::model::shape::{Operator, Shape};
use crate::model::table::Slot;

/// The first operand that keeps a sequential space from being a policy.
pub(crate) const fn composite_operand<'s>(shape: &Shape<'s>) -> Option<&'s Slot<'s>> {
    let mut slots = shape.operands.slots;
    while let [slot, rest @ ..] = slots {
        if !matches!(slot.shape, Shape { operator: Operator::Primitive, reduction: None, .. }) {
            return Some(slot);
        }
        slots = rest;
    }
    None
}

/// `text` is the term, claim or attribute that was given `policy`.
#[track_caller]
pub(crate) const fn require_policy(policy: &Shape<'_>, text: &str, report: &mut Report<'_>) {
    if !matches!(policy.operator, Operator::Seq) {
        return refuse!(
            report,
            "`",
            text,
            "` needs a policy, which is a sequential space of primitives; build it with `seq(…)` or `[…]`"
        );
    }
    if let Some(slot) = composite_operand(policy) {
        refuse!(
            report,
            "`",
            text,
            "` needs a policy, whose operands are primitives, but `",
            (slot.label.name),
            "` is a composite; write the policy about the steps themselves"
        );
    }
}
