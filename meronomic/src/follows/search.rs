//! The one check: reachability in the product of a control-flow graph and one rule's machine.
//!
//! A visit is an instruction, what is left of the space that it calls, and the rule's state. The rule is
//! broken if a visit after a step has a state that is not live, or an exit has one that does not accept.
//!
//! Steps cost 1 and branches 0, so a double-ended queue finds a path with the fewest steps (0-1 BFS). Each
//! visit is made once, so the time is in proportion to the graph's size times the states that reach it.

use super::clause::Clauses;
use super::level::is_step_of;
use super::machine::{ACCEPTS, BROKEN, SAFE, StateId};
use super::memory::{NONE, Result, Topic, spend, within};
use super::process::{Act, DONE, Edge, ProcessId};
use super::program::{CALLEE, Callees, NOTHING, decode, op};
use super::{Checker, Order};
use crate::expansion::policy::composite_operand;
use crate::model::form::Form;
use crate::model::id::mix;
use crate::model::shape::{Operator, Shape};

#[derive(Clone, Copy)]
pub(super) struct Visit {
    /// The instruction to go on with, once `process` is done.
    pub at: u32,
    process: ProcessId,
    state: StateId,
    /// [`FRESH`], or the `TRIED` whose `?` may still be read as if its step had not happened, or [`NONE`].
    excuse: u32,
    pub parent: u32,
    /// The instruction that made it.
    pub cause: u32,
    /// The edge within that instruction's callee, if any.
    pub edge: u32,
    /// The next in the queue. After a fault, the next on its path.
    pub next: u32,
}

/// No step has been taken, which excuses every error exit.
const FRESH: u32 = NONE - 1;

impl Visit {
    pub(super) const START: Self = Self {
        at: 0,
        process: DONE,
        state: BROKEN,
        excuse: FRESH,
        parent: NONE,
        cause: NONE,
        edge: NONE,
        next: NONE,
    };
}

/// Where a path breaks the rule.
#[derive(Clone, Copy)]
pub(super) struct Fault {
    /// A step or an exit.
    pub at: u32,
    /// The last visit on the way there.
    pub visit: u32,
}

struct Queue {
    front: u32,
    back: u32,
}

impl<'s> Checker<'_, '_, 's> {
    pub(super) const fn search(&mut self) -> Result<Option<Fault>> {
        let mut queue = Queue { front: NONE, back: NONE };
        within!(self.enqueue(&mut queue, Visit { state: self.rule.start, ..Visit::START }, true));
        while queue.front != NONE {
            spend!(self.memory, 8);
            let index = queue.front;
            let visit = self.memory.visits.items[index as usize];
            queue.front = visit.next;
            let place =
                (visit.excuse as u128) << 72 | (visit.state.0 as u128) << 40 | (visit.at as u128) << 8;
            let print = self.memory.processes.items[visit.process.0 as usize].print;
            let place = within!(self.memory.table.place(mix(place | Topic::Visit as u128, print).0));
            if self.memory.table.entries[place].value != NONE {
                continue;
            }
            self.memory.table.entries[place].value = index;
            if visit.process.0 != DONE.0 {
                within!(self.go_through(&mut queue, index));
            } else if let Some(at) = within!(self.run(&mut queue, index)) {
                return Ok(Some(Fault { at, visit: index }));
            }
        }
        Ok(None)
    }

    const fn enqueue(&mut self, queue: &mut Queue, mut visit: Visit, is_next: bool) -> Result<()> {
        if visit.state.0 == SAFE.0 {
            return Ok(());
        }
        visit.next = if is_next { queue.front } else { NONE };
        let index = within!(self.memory.visits.push(visit));
        if queue.front == NONE {
            (queue.front, queue.back) = (index, index);
        } else if is_next {
            queue.front = index;
        } else {
            self.memory.visits.items[queue.back as usize].next = index;
            queue.back = index;
        }
        Ok(())
    }

    /// Takes each edge of the callee in hand.
    const fn go_through(&mut self, queue: &mut Queue, parent: u32) -> Result<()> {
        let (from, rule) = (self.memory.visits.items[parent as usize], self.rule);
        let edges = within!(self.edges(from.process));
        let is_deep = matches!(self.mode.order, Order::Deepest);
        // The first edge comes off the queue first, except that a deep search tries a group's largest count first.
        let is_reversed = is_deep
            && edges.start < edges.end
            && !matches!(self.memory.edges.items[edges.start as usize].act, Act::Take { level, .. }
                if matches!(self.memory.levels.items[level as usize].shape.operator, Operator::Par));
        let mut taken = 0;
        while edges.start + taken < edges.end {
            spend!(self.memory, 4);
            let edge = if is_reversed { edges.end - 1 - taken } else { edges.start + taken };
            let Edge { act, to } = self.memory.edges.items[edge as usize];
            let state = match act {
                Act::Step { class, .. } if class != NONE => {
                    within!(self.memory.step(&rule, from.state, class))
                }
                _ => from.state,
            };
            within!(self.enqueue(queue, Visit { process: to, state, parent, edge, ..from }, is_deep));
            taken += 1;
        }
        Ok(())
    }

    /// Runs instructions up to the next step or branch. Gives the one that breaks the rule, if any.
    const fn run(&mut self, queue: &mut Queue, parent: u32) -> Result<Option<u32>> {
        let (mut visit, rule, program) = (self.memory.visits.items[parent as usize], self.rule, self.program);
        let accepts = self.memory.words.items[visit.state.0 as usize] & ACCEPTS != 0;
        if !accepts && visit.excuse != FRESH && !within!(self.memory.is_live(&rule, visit.state)) {
            return Ok(Some(visit.cause));
        }
        (visit.parent, visit.edge) = (parent, NONE);
        loop {
            self.memory.work -= 1;
            let at = visit.at;
            let (op, name, target) = decode!(program.code[at as usize]);
            visit.at = at + 1;
            match op {
                op::CALL | op::TRIED if program.meanings[name] != NOTHING => {
                    let is_excused = op == op::TRIED && (accepts || visit.excuse == FRESH);
                    visit.cause = at;
                    let after = Visit { excuse: if is_excused { at } else { NONE }, ..visit };
                    if program.meanings[name] == CALLEE {
                        within!(self.call(queue, name, visit, after));
                        return Ok(None);
                    }
                    let state = match self.memory.class(&rule, program.meanings[name] as u32 - 1) {
                        NONE => visit.state,
                        class => within!(self.memory.step(&rule, visit.state, class)),
                    };
                    within!(self.enqueue(queue, Visit { state, ..after }, false));
                    return Ok(None);
                }
                op::FORK => {
                    visit.cause = at;
                    within!(self.enqueue(queue, visit, true));
                    within!(self.enqueue(queue, Visit { at: target, ..visit }, true));
                    return Ok(None);
                }
                op::JUMP if target <= at => {
                    within!(self.enqueue(queue, Visit { at: target, cause: at, ..visit }, true));
                    return Ok(None);
                }
                op::JUMP => visit.at = target,
                op::CFG if !program.conditions[name] => visit.at = target,
                op::FAIL if visit.excuse == target => visit.excuse = NONE,
                op::FAIL if !accepts && visit.excuse != FRESH => return Ok(Some(at)),
                op::EXIT if !accepts => return Ok(Some(at)),
                op::MAY_EXIT if !accepts && program.meanings[name] == NOTHING => return Ok(Some(at)),
                op::STOP => return Ok(None),
                _ => {}
            }
        }
    }

    /// Starts on the callee with this name. `before` and `after` go on from it without a step, and with some.
    const fn call(&mut self, queue: &mut Queue, name: usize, before: Visit, after: Visit) -> Result<()> {
        let place = within!(self.memory.table.place(mix(Topic::Callee as u128, name as u128).0));
        if self.memory.table.entries[place].value == NONE {
            let (process, may_do_nothing) = match self.program.callees {
                Callees::Plan(tree) => (within!(self.of_body(tree)), false),
                Callees::Space(shape) if shape.is_primitive() && !is_step_of(shape, shape) => return Ok(()),
                Callees::Space(shape) => (within!(self.of_space(shape, NONE)), false),
                Callees::Bound(bindings) => {
                    let Some(shape) = bindings[name - 1].0 else { unreachable!() };
                    (within!(self.of_space(shape, NONE)), within!(self.allows_nothing(shape)))
                }
            };
            self.memory.table.entries[place].value = process.0 << 1 | may_do_nothing as u32;
        }
        let known = self.memory.table.entries[place].value;
        if known & 1 == 1 {
            within!(self.enqueue(queue, before, true));
        }
        self.enqueue(queue, Visit { process: ProcessId(known >> 1), ..after }, false)
    }

    /// Whether `shape` is a policy that a function can follow by taking no step. Such a run is no member.
    const fn allows_nothing(&mut self, shape: &'s Shape<'s>) -> Result<bool> {
        if !matches!(shape.operator, Operator::Seq) || composite_operand(shape).is_some() {
            return Ok(false);
        }
        let mut clauses = Clauses::of(shape, Form::Sequence);
        while let Some(clause) = clauses.next() {
            let start = within!(self.memory.compile(&clause, shape, Form::Sequence)).start;
            if !self.memory.accepts(start) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
