//! Finds a name that is lost because its operand is the same as an earlier one.
//!
//! Each function takes the distinct names that were written after the first operand, and how many of them share a link of the
//! [warning](super::warning)'s chain. It gives that warning's code.

use super::union::Part;
use super::warning::{NO_WARNING, Warning};
use crate::model::label::Label;
use crate::model::shape::{Operator, Shape};
use crate::model::table::Slot;

/// Each name is the key of its label, and that of the last word in its path.
pub const fn collapsed(composed: &Shape<'_>, mut names: &[(u64, u64)], per_link: usize) -> u8 {
    let (mut index, [_, slots @ ..]) = (0, composed.operands.slots) else { return NO_WARNING };
    let mut slots = slots;
    while let [(key, last), rest @ ..] = names {
        // Slots are in written order, so the next one is nearly always it.
        if let [slot, later @ ..] = slots
            && slot.label.key == *key
        {
            slots = later;
        } else if composed.operands.find_label(&Label { name: "", key: *key, copy: 1 }).is_none()
            && (*key == *last || !has_primitive(composed.operands.slots, *last))
        {
            return Warning::SameOperand.on(index / per_link);
        }
        (index, names) = (index + 1, rest);
    }
    NO_WARNING
}

/// `A` and `steps::A` are one name for a primitive. `JOB` and `linux::JOB` may be two consts that are built alike.
const fn has_primitive(mut slots: &[Slot<'_>], name: u64) -> bool {
    while let [slot, rest @ ..] = slots {
        if slot.shape.is_primitive() && slot.shape.label.key == name {
            return true;
        }
        slots = rest;
    }
    false
}

/// Each name is an index into `written`, and the key of the last word in its path.
pub const fn collapsed_part(
    union: &Shape<'_>,
    written: &[Part<'_>],
    mut names: &[(usize, u64)],
    per_link: usize,
) -> u8 {
    let mut index = 0;
    while let [(place, last), rest @ ..] = names {
        let Part { label, shape, .. } = written[*place];
        // A union gives up its name for those of its parts in any case.
        let is_flattened = matches!((shape.operator, &shape.reduction), (Operator::Agg, None));
        if let (false, Some(slot)) = (is_flattened, union.parts.find(shape.id)) {
            let kept = union.parts.slots[slot].label.key;
            if kept != label.key && !(shape.is_primitive() && shape.label.key == *last) {
                return Warning::SameOperand.on(index / per_link);
            }
        }
        (index, names) = (index + 1, rest);
    }
    NO_WARNING
}
