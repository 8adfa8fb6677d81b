//! Reads a counterexample out of a finished search: its steps, its branches, and the plan that it chose.

use super::Checker;
use super::level::{BELOW, SLOT_WORDS};
use super::memory::NONE;
use super::process::Act;
use super::program::{CALLEE, decode, op};
use crate::expansion::message::Message;
use crate::model::form::Form;
use crate::model::shape::{Operator, Shape};

/// The most steps or elements that one message lists.
pub(super) const LISTED: usize = 64;

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// The instruction `at` takes the policy's step in `slot`, itself or within its callee.
    Step { at: u32, slot: usize },
    /// The `FORK` here goes to its target.
    Skip { at: u32 },
}

/// A place on the path to the fault.
#[derive(Clone, Copy)]
pub(super) struct Cursor(u32);

impl<'s> Checker<'_, '_, 's> {
    /// Links the path from its start, which it gives.
    pub(super) const fn path(&mut self) -> Cursor {
        let Some(fault) = self.fault else { unreachable!() };
        let (mut later, mut visit) = (NONE, fault.visit);
        while visit != NONE {
            self.memory.visits.items[visit as usize].next = later;
            (later, visit) = (visit, self.memory.visits.items[visit as usize].parent);
        }
        Cursor(later)
    }

    pub(super) const fn next_event(&self, cursor: &mut Cursor) -> Option<Event> {
        while cursor.0 != NONE {
            let visit = &self.memory.visits.items[cursor.0 as usize];
            let at = visit.cause;
            cursor.0 = visit.next;
            if visit.edge != NONE {
                if let Act::Step { slot, .. } = self.memory.edges.items[visit.edge as usize].act {
                    return Some(Event::Step { at, slot: slot as usize });
                }
            } else if at != NONE {
                match decode!(self.program.code[at as usize]) {
                    (op::FORK, _, target) if target == visit.at => return Some(Event::Skip { at }),
                    (op::FORK | op::JUMP, ..) => {}
                    (_, name, _) if self.program.meanings[name] == CALLEE => {}
                    (_, name, _) => {
                        return Some(Event::Step { at, slot: self.program.meanings[name] as usize - 1 });
                    }
                }
            }
        }
        None
    }

    /// The next choice of this level on the path: a slot and its count, or `None` for the end of a member.
    const fn next_choice(&mut self, level: u32, cursors: usize) -> Option<(usize, u32)> {
        loop {
            let visit = &self.memory.visits.items[self.memory.words.items[cursors + level as usize] as usize];
            self.memory.words.items[cursors + level as usize] = visit.next;
            if visit.edge != NONE {
                match self.memory.edges.items[visit.edge as usize].act {
                    Act::Take { level: own, slot, count } if own == level => {
                        return Some((slot as usize, count));
                    }
                    Act::End { level: own } if own == level => return None,
                    _ => {}
                }
            }
        }
    }

    /// Writes the plan of `space` that the path chose. A body that the search left out is written `(…)`.
    pub(super) const fn write_plan(&mut self, message: &mut Message, space: &'s Shape<'s>, start: Cursor) {
        if space.is_primitive() {
            message.label(&space.label);
            return;
        }
        // Each level has a cursor. The states are no longer needed, but the slots are, so these go on top.
        let Ok(cursors) = self.memory.words.take(self.memory.levels.len as usize) else {
            message.text("…");
            return;
        };
        let mut level = 0;
        while level < self.memory.levels.len as usize {
            self.memory.words.items[cursors + level] = start.0;
            level += 1;
        }
        self.write_member(message, 0, cursors, true, &mut { 4 * LISTED });
    }

    /// A level makes one member at a time, so its choices come in order. `room` is how many elements still fit.
    const fn write_member(
        &mut self,
        message: &mut Message,
        mut level: u32,
        cursors: usize,
        is_root: bool,
        room: &mut usize,
    ) {
        let (outermost, mut shape) = (self.outermost(level), self.outermost(level));
        while let Operator::Agg = shape.operator {
            let Some((slot, _)) = self.next_choice(level, cursors) else { unreachable!() };
            (shape, level) = (shape.parts.slots[slot].shape, self.level_below(level, slot));
        }
        let Some(form @ (Form::Sequence | Form::Parallel)) = shape.operator.form() else {
            let (open, close) = if is_root { ("", "") } else { Form::Primitive.brackets() };
            let label = match outermost.operands.find(shape.unreduced().id) {
                Some(slot) => &outermost.operands.slots[slot].label,
                None => &shape.label,
            };
            message.text(open).label(label).text(close);
            return;
        };
        message.text(form.brackets().0);
        let mut joint = "";
        while let Some((slot, count)) = self.next_choice(level, cursors) {
            if count == 0 {
                continue;
            }
            if *room == 0 {
                message.text(joint).text("…");
                break;
            }
            *room -= 1;
            let operand = shape.operands.slots[slot].shape;
            let Some(labelled) = outermost.operands.find(operand.id) else { unreachable!() };
            message.text(joint).label(&outermost.operands.slots[labelled].label);
            match self.level_below(level, slot) {
                _ if operand.is_primitive() => {}
                NONE => _ = message.text(" (…)"),
                below => self.write_member(message.text(" "), below, cursors, false, room),
            }
            if count > 1 {
                message.text(" * ").number(count as usize);
            }
            joint = ", ";
        }
        message.text(form.brackets().1);
    }

    const fn level_below(&self, level: u32, slot: usize) -> u32 {
        self.memory.words.items
            [self.memory.levels.items[level as usize].slots as usize + SLOT_WORDS * slot + BELOW]
    }
}
