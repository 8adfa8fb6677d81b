//! How a schedule is to be run.

use std::collections::{HashMap, HashSet};
use std::string::ToString;
use std::sync::Arc;
use std::vec::Vec;

use super::layout::Layouts;
use super::refusal::ScheduleError;
use crate::model::id::Id;
use crate::model::operand::Operand;
use crate::model::shape::Shape;

pub(super) type Condition<'f> = Arc<dyn Fn() -> bool + Send + Sync + 'f>;

/// What `always` and `when` have said about one operand.
#[derive(Clone)]
pub(crate) struct Mark<'f, 's> {
    operand: Operand<'s>,
    pub always: bool,
    pub conditions: Vec<Condition<'f>>,
}

/// The default is how a plan runs.
#[derive(Clone, Default)]
pub(crate) struct Options<'f, 's> {
    pub(super) jobs: Option<usize>,
    pub(super) keep_going: bool,
    pub(super) stack_size: Option<usize>,
    marks: Vec<Mark<'f, 's>>,
    by_identity: HashMap<Id, usize>,
}

/// A reduced primitive is still the same step.
fn identity(shape: &Shape<'_>) -> Id {
    if shape.is_primitive() { shape.unreduced_id } else { shape.id }
}

impl<'f, 's> Options<'f, 's> {
    pub(super) fn mark(&mut self, operand: Operand<'s>) -> &mut Mark<'f, 's> {
        let index = *self.by_identity.entry(identity(operand.shape)).or_insert_with(|| {
            self.marks.push(Mark { operand, always: false, conditions: Vec::new() });
            self.marks.len() - 1
        });
        &mut self.marks[index]
    }

    #[inline]
    pub(crate) fn mark_of(&self, operand: Operand<'_>) -> Option<&Mark<'f, 's>> {
        if self.marks.is_empty() {
            return None;
        }
        self.by_identity.get(&identity(operand.shape)).map(|index| &self.marks[*index])
    }

    /// For each layout, whether something in or below it always runs. Empty if nothing does.
    pub(super) fn holding_always(&self, layouts: &Layouts<'_>) -> Vec<bool> {
        let mut holds = Vec::new();
        if self.marks.iter().any(|mark| mark.always) {
            for layout in layouts.iter() {
                holds.push(layout.spots.iter().any(|spot| {
                    spot.below.is_some_and(|below| holds[below.index()])
                        || self.mark_of(spot.operand).is_some_and(|mark| mark.always)
                }));
            }
        }
        holds
    }

    /// Refuses options that could not do what they say. A plan may leave a marked operand out, but a mark
    /// on something that no plan of its space has is a mistake.
    pub(super) fn check(&self, space: &'s Shape<'s>) -> Result<(), ScheduleError> {
        if self.jobs == Some(0) {
            return Err(ScheduleError::NoJobs);
        }
        if self.marks.is_empty() {
            return Ok(());
        }
        let operands = |shape: &'s Shape<'s>| shape.operands.slots.iter().map(|slot| slot.shape);
        let mut unvisited: Vec<_> = operands(space).chain(space.is_primitive().then_some(space)).collect();
        let mut known = HashSet::new();
        while let Some(shape) = unvisited.pop() {
            if known.insert(identity(shape)) {
                unvisited.extend(operands(shape));
            }
        }
        match self.marks.iter().find(|mark| !known.contains(&identity(mark.operand.shape))) {
            Some(mark) => Err(ScheduleError::UnknownOperand { label: mark.operand.to_string() }),
            None => Ok(()),
        }
    }
}
