//! The parallel groups of a space, by a multi-valued decision diagram over instance counts.
//!
//! A group is a count for each operand. The [`machine`] takes those one operand at a time, the [`diagram`] has a
//! layer of its states for each, and the [`table`] counts the paths by their total. In `par(A, B)` with
//! `p(A) < p(B)`, the second layer has a node for each count of A, with one edge for all the larger counts of B.
//!
//! The cost is the number of edges times the range of lengths. An edge stands for a range of counts, so large
//! numbers cost little unless a rule must remember them.

mod diagram;
mod machine;
mod table;

use std::vec;
use std::vec::Vec;

use self::diagram::Diagram;
use self::machine::{Machine, Reading};
pub(super) use self::table::{GroupPrices, Groups};
use super::count::Count;
use super::error::Result;
use super::goal::Goal;
use super::lengths::Lengths;
use super::meter::Meter;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::limits::{Limit, LimitError, MAX_NUMBER};
use crate::model::shape::Shape;
use crate::proof::Question;

/// Terms tell counts above this apart only by their order. So one member with such a count makes
/// infinitely many, and no question needs a count above this plus the number of operands.
fn largest_constant(goal: &Goal<'_>) -> u32 {
    let constants = goal.atoms.iter().map(|atom| match Reading::of(atom) {
        Reading::Bounds { constant } => constant,
        Reading::Pair { .. } | Reading::Distinct | Reading::Presence => 0,
        Reading::Opaque => MAX_NUMBER as u32,
    });
    constants.max().unwrap_or(0)
}

/// A count that a group of `shape` exceeds exactly if there are infinitely many. `None` if a rule about
/// the length already says that there are not.
pub(super) fn threshold<'s>(shape: &'s Shape<'s>, meter: &mut Meter) -> Result<Option<u32>> {
    let mut goal = Goal::new(&Question::about(shape), Form::Parallel, meter)?;
    Ok((!goal.is_impossible && !goal.take_lengths().is_bounded()).then(|| largest_constant(&goal)))
}

/// Some group that answers `question`.
pub(super) fn find<'s>(question: &Question<'_, 's>, meter: &mut Meter) -> Result<Option<Vec<Element<'s>>>> {
    let mut goal = Goal::new(question, Form::Parallel, meter)?;
    let (lengths, operands) = (goal.take_lengths(), goal.alphabet.len());
    let cap = largest_constant(&goal) + operands as u32;
    let Some(mut diagram) = Diagram::new(Machine::new(goal), cap, lengths.max, meter)? else {
        return Ok(None);
    };
    let longest = diagram.nodes[0].farthest.min(lengths.max);
    // Tables grow with the length, so the short ones are tried first.
    let mut tried = Lengths { min: lengths.min, max: lengths.min.max(diagram.nodes[0].nearest) };
    while tried.min <= longest {
        let groups = meter
            .briefly(|meter| Groups::new(diagram, tried.and(lengths), vec![Count::ONE; operands], meter))?;
        if let Some((length, _)) = groups.totals().find(|(_, count)| !count.is_zero()) {
            return Ok(Some(groups.locate(length, Count::ZERO).0));
        }
        (diagram, tried) = (groups.diagram, Lengths { min: tried.max + 1, max: tried.max * 2 });
    }
    Ok(None)
}

/// The groups of `shape` within `lengths`, or `None` if it is plain that there are none. If the lengths
/// have no end, the caller has made sure that the groups do.
pub(super) fn tabulate<'s>(
    shape: &'s Shape<'s>,
    lengths: Lengths,
    weights: Option<&[Count]>,
    meter: &mut Meter,
) -> Result<Option<Groups<'s>>> {
    let mut goal = Goal::new(&Question::about(shape), Form::Parallel, meter)?;
    let (lengths, operands) = (lengths.and(goal.take_lengths()), goal.alphabet.len());
    if goal.is_impossible || lengths.is_empty() {
        return Ok(None);
    }
    // Far enough past the limit on instances to notice any member that passes it.
    let cap = if lengths.is_bounded() { (MAX_NUMBER + operands + 1) as u32 } else { largest_constant(&goal) };
    let Some(diagram) = Diagram::new(Machine::new(goal), cap, lengths.max, meter)? else { return Ok(None) };
    LimitError::check(Limit::Instances, MAX_NUMBER, diagram.widest(lengths.max).into())?;
    let weights = weights.map_or_else(|| vec![Count::ONE; operands], <[Count]>::to_vec);
    Groups::new(diagram, lengths, weights, meter).map(Some)
}
