//! The states that a group machine can reach, layer by layer: a decision diagram with ranges on its edges.
//!
//! In `par(A, B)` with `p.count(A) <= 5 && p.contains(B)`, the root has the edges 0 and 1..=5, which meet in one
//! node. That has one edge, from 1 to the cap, to the end.
//!
//! Every path has one edge for each operand, and a node's edges do not overlap. Only two layers of states are
//! held at once. An edge costs one step of the machine, and a binary search for its upper end.

use core::ops::Range;
use std::vec::Vec;

use super::machine::Machine;
use crate::explore::alphabet::Alphabet;
use crate::explore::error::Result;
use crate::explore::goal::Agenda;
use crate::explore::ids::StateId;
use crate::explore::lengths::NEVER;
use crate::explore::meter::Meter;
use crate::explore::states::States;

/// The counts `low..=high` of one operand. An absent operand has an edge of its own.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub low: u32,
    pub high: u32,
    pub target: StateId,
}

#[derive(Clone)]
pub(crate) struct Node {
    /// The operand whose count it chooses.
    pub operand: u16,
    edges: Range<u32>,
    /// The fewest instances that lead to it.
    pub depth: u32,
    /// The fewest and the most instances that finish a group from it. The first is [`NEVER`] if it is dead.
    pub nearest: u32,
    pub farthest: u32,
}

/// Node 0 is the start, and edges lead to later nodes. A live node without edges is the end.
pub(crate) struct Diagram<'s> {
    pub alphabet: Alphabet<'s>,
    pub nodes: Vec<Node>,
    edges: Vec<Edge>,
}

impl<'s> Diagram<'s> {
    /// Has every answer with at most `cap` instances of each operand and `length` in all.
    pub(crate) fn new(
        machine: Machine<'s>,
        cap: u32,
        length: u32,
        meter: &mut Meter,
    ) -> Result<Option<Self>> {
        let mut agenda = Agenda::new();
        let Some(mut next) = machine.start(&mut agenda) else { return Ok(None) };
        let unexplored = |depth| Node { operand: 0, edges: 0..0, depth, nearest: NEVER, farthest: 0 };
        let (mut nodes, mut edges) = (meter.filled(unexplored(0), 1)?, Vec::<Edge>::new());
        let (mut states, mut targets) = (States::new(next.len()), States::new(next.len()));
        states.insert(&next, meter)?;
        for (layer, operand) in machine.order.iter().enumerate() {
            let (first_node, first_target) = (nodes.len() - states.len(), nodes.len() as u32);
            for number in 0..states.len() {
                let (state, depth) = (states.get(number as u32), nodes[first_node + number].depth);
                let (cap, first_edge, mut low) = (cap.min(length - depth), edges.len(), 0);
                while low <= cap {
                    meter.work(machine.effort(layer))?;
                    let high = machine.stretch(state, layer, low, cap);
                    next.copy_from_slice(state);
                    if machine.step(&mut next, layer, low, &mut agenda) {
                        let (target, is_new) = targets.insert(&next, meter)?;
                        let target = StateId(first_target + target);
                        if is_new {
                            meter.push(&mut nodes, unexplored(NEVER))?;
                        }
                        nodes[target].depth = nodes[target].depth.min(depth + low);
                        match edges[first_edge..].last_mut() {
                            Some(last) if last.target == target && last.low > 0 && last.high + 1 == low => {
                                last.high = high;
                            }
                            _ => meter.push(&mut edges, Edge { low, high, target })?,
                        }
                    }
                    low = high + 1;
                }
                let node = &mut nodes[first_node + number];
                (node.operand, node.edges) = (*operand as u16, first_edge as u32..edges.len() as u32);
            }
            core::mem::swap(&mut states, &mut targets);
            targets.clear(meter);
        }
        // Every atom is decided by now, so whatever is left is an answer.
        nodes.iter_mut().rev().take(states.len()).for_each(|end| end.nearest = 0);
        states.free(meter);
        targets.free(meter);
        let mut diagram = Self { alphabet: machine.goal.alphabet, nodes, edges };
        diagram.measure();
        Ok((diagram.nodes[0].nearest != NEVER).then_some(diagram))
    }

    fn measure(&mut self) {
        for index in StateId::all(self.nodes.len()).rev() {
            let Node { mut nearest, mut farthest, .. } = self.nodes[index];
            for edge in self.edges(index) {
                let target = &self.nodes[edge.target];
                if target.nearest != NEVER {
                    nearest = nearest.min(target.nearest + edge.low);
                    farthest = farthest.max(target.farthest + edge.high);
                }
            }
            (self.nodes[index].nearest, self.nodes[index].farthest) = (nearest, farthest);
        }
    }

    /// From the lowest counts up.
    pub(crate) fn edges(&self, node: StateId) -> &[Edge] {
        let Range { start, end } = self.nodes[node].edges;
        &self.edges[start as usize..end as usize]
    }

    /// The most instances of one operand in a group of at most `length`.
    pub(crate) fn widest(&self, length: u32) -> u32 {
        let edges = StateId::all(self.nodes.len()).zip(&self.nodes).flat_map(|(index, node)| {
            self.edges(index).iter().filter_map(move |edge| {
                let room = (length - node.depth).checked_sub(self.nodes[edge.target].nearest)?;
                let is_live = self.nodes[edge.target].nearest != NEVER;
                (is_live && room >= edge.low).then_some(room.min(edge.high))
            })
        });
        edges.max().unwrap_or(0)
    }
}
