//! How a schedule is to be run.

use std::collections::{HashMap, HashSet};
use std::format;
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

/// All that an option may name it by, its own identity first.
fn identities(shape: &Shape<'_>) -> impl Iterator<Item = Id> {
    let steps = shape.is_primitive().then(|| shape.step_ids());
    let composite = steps.is_none().then_some(shape.id);
    steps.into_iter().flatten().chain(composite)
}

fn identity(shape: &Shape<'_>) -> Id {
    identities(shape).next().unwrap_or(shape.id)
}

/// The marks that hold of one operand, of which there is at least one.
#[derive(Clone, Copy)]
pub(crate) struct Marks<'p, 's> {
    options: &'p Options<'p, 's>,
    shape: &'s Shape<'s>,
}

impl<'p, 's> Marks<'p, 's> {
    fn each(self) -> impl Iterator<Item = &'p Mark<'p, 's>> {
        let Options { marks, by_identity, .. } = self.options;
        identities(self.shape).filter_map(|id| by_identity.get(&id)).map(|index| &marks[*index])
    }

    pub(crate) fn always(self) -> bool {
        self.each().any(|mark| mark.always)
    }

    pub(crate) fn has_conditions(self) -> bool {
        self.conditions().next().is_some()
    }

    pub(super) fn conditions(self) -> impl Iterator<Item = &'p Condition<'p>> {
        self.each().flat_map(|mark| &mark.conditions)
    }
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
    pub(crate) fn marks_of(&self, operand: Operand<'s>) -> Option<Marks<'_, 's>> {
        if self.marks.is_empty() {
            return None;
        }
        Some(Marks { options: self, shape: operand.shape }).filter(|marks| marks.each().next().is_some())
    }

    /// For each layout, whether something in or below it always runs. Empty if nothing does.
    pub(super) fn holding_always(&self, layouts: &Layouts<'s>) -> Vec<bool> {
        let mut holds = Vec::new();
        if self.marks.iter().any(|mark| mark.always) {
            for layout in layouts.iter() {
                holds.push(layout.spots.iter().any(|spot| {
                    spot.below.is_some_and(|below| holds[below.index()])
                        || self.marks_of(spot.operand).is_some_and(Marks::always)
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
                known.extend(identities(shape));
                unvisited.extend(operands(shape));
            }
        }
        match self.marks.iter().find(|mark| !known.contains(&identity(mark.operand.shape))) {
            Some(Mark { operand, .. }) => {
                // A const composite does not know its name.
                let is_nameless = core::ptr::eq(operand.label, &operand.shape.label);
                let label = if is_nameless { format!("{:?}", operand.shape) } else { operand.to_string() };
                Err(ScheduleError::UnknownOperand { label })
            }
            None => Ok(()),
        }
    }
}
