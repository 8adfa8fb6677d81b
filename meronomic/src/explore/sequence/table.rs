//! Counting paths by dynamic programming, and ranking by the recursive method of Nijenhuis and Wilf.
//!
//! A cell holds how many sequences of one length finish from one state: the sum, over its edges, of the target's
//! cell for one element fewer. To find a member from its rank, go through the operands in order and subtract
//! each one's cell until the rank falls inside one. Under `p.last() == B` over A and B, two sequences of length 3
//! start with A. So rank 2 starts with B, and is rank 0 among those: `[B, A, B]`.
//!
//! A state has cells only for the lengths that can finish from it and still fit. Filling takes an addition for
//! each edge and length, and a walk takes a subtraction for each choice that it passes.

mod priced;

use core::ops::ControlFlow;
use std::vec;
use std::vec::Vec;

pub(crate) use self::priced::TablePrices;
use super::automaton::{Automaton, Edge};
use super::classes::{Classes, Move, Pick};
use super::machine::Machine;
use super::ties::{Tie, Ties};
use crate::explore::alphabet::Alphabet;
use crate::explore::count::{Count, Leftover, ONE, ZERO};
use crate::explore::error::Result;
use crate::explore::ids::{ClassId, StateId};
use crate::explore::lengths::{Lengths, Window};
use crate::explore::meter::Meter;
use crate::explore::states::Map;
use crate::model::element::Element;

/// The sequences of a space within some lengths. Each counts as the product of its elements' weights.
pub(crate) struct Table<'s> {
    alphabet: Alphabet<'s>,
    classes: Classes,
    /// By class. Empty if no move takes a tier.
    top_tiers: Vec<u8>,
    ties: Ties,
    automaton: Automaton,
    lengths: Lengths,
    /// By class. Empty if all are 1.
    weights: Vec<Count>,
    /// The weights of moves that fill several positions, by class and number.
    powers: Map<(ClassId, u16), Count>,
    windows: Vec<Window>,
    counts: Vec<Count>,
    /// Each edge takes a run of neighbouring operands, and a state's edges are in operand order.
    edges_are_in_order: bool,
}

/// Neighbouring operands that one edge may take.
#[derive(Clone, Copy)]
struct Choice<'t> {
    edge: &'t Edge,
    first: usize,
    ways: usize,
}

impl<'s> Table<'s> {
    pub(crate) fn new(
        machine: Machine<'s>,
        automaton: Automaton,
        lengths: Lengths,
        weights: Option<&[Count]>,
        meter: &mut Meter,
    ) -> Result<Self> {
        let Machine { goal, ties, classes, tallies, .. } = machine;
        let weights = weights.filter(|weights| !weights.iter().all(Count::is_one));
        let by_class =
            |weights: &[Count]| classes.ids().map(|class| weights[classes.first(class)].clone()).collect();
        let weights: Vec<_> = weights.map(by_class).unwrap_or_default();
        let mut powers = Map::default();
        for Move { class, fills, .. } in automaton.edges.all().iter().map(|edge| edge.step) {
            if fills > 1 && !weights.is_empty() && !powers.contains_key(&(class, fills)) {
                powers.insert((class, fills), weights[class].pow(fills.into(), meter)?);
            }
        }
        let ranges = (0..automaton.len()).map(|state| {
            (automaton.nearest[state], automaton.farthest[state].min(lengths.max - automaton.depth[state]))
        });
        let (windows, mut counts) = Window::lay_out(ranges, Count::ZERO, meter)?;
        let mut table = Self {
            edges_are_in_order: classes.of.is_sorted()
                && tallies
                    .iter()
                    .zip(&classes.members)
                    .all(|(tally, members)| tally.words.is_empty() || members.len() == 1),
            top_tiers: tallies.iter().map(|tally| tally.words.len() as u8).collect(),
            alphabet: goal.alphabet,
            classes,
            ties,
            automaton,
            lengths,
            weights,
            powers,
            windows,
            counts: Vec::new(),
        };
        table.each_cell(|state, remaining, cell| -> Result<()> {
            let (mut sum, mut effort) = (Count::from(usize::from(remaining == 0)), 4);
            for edge in table.automaton.edges.of(state) {
                let Some(below) = table.cell_after(edge, remaining) else { continue };
                let (below, weight) = (&counts[below], table.weight(edge.step));
                if weight.heap() > 0 {
                    // One product may take long, so it is paid for first.
                    meter.work(below.effort(weight))?;
                }
                effort += below.effort(&ONE);
                match edge.step.ways {
                    1 if weight.is_one() => sum += below,
                    ways => sum += &(&*below.times(weight) * &usize::from(ways).into()),
                }
            }
            meter.work(effort)?;
            counts[cell] = sum.kept(meter)?;
            Ok(())
        })?;
        table.counts = counts;
        Ok(table)
    }

    /// Visits each state, remaining length and cell, the shorter lengths first.
    fn each_cell<E>(
        &self,
        mut visit: impl FnMut(StateId, u32, usize) -> core::result::Result<(), E>,
    ) -> core::result::Result<(), E> {
        let window = |state: StateId| self.windows[state];
        let mut waiting: Vec<_> =
            StateId::all(self.windows.len()).filter(|state| window(*state).len > 0).collect();
        waiting.sort_unstable_by_key(|state| core::cmp::Reverse((window(*state).low, *state)));
        let (mut active, mut remaining) = (Vec::new(), 0);
        while !(active.is_empty() && waiting.is_empty()) {
            while let Some(state) = waiting.pop_if(|state| window(*state).low == remaining) {
                active.push(state);
            }
            for &state in &active {
                visit(state, remaining, window(state).cell(remaining).expect("the state is active"))?;
            }
            remaining += 1;
            active.retain(|state| window(*state).cell(remaining).is_some());
        }
        Ok(())
    }

    /// The cell that `edge` leads to when `remaining` elements are left, its own among them.
    #[inline]
    fn cell_after(&self, edge: &Edge, remaining: u32) -> Option<usize> {
        self.windows[edge.target].cell(remaining.checked_sub(1)?)
    }

    #[inline]
    fn count_after(&self, edge: &Edge, remaining: u32) -> &Count {
        self.cell_after(edge, remaining).map_or(&ZERO, |cell| &self.counts[cell])
    }

    #[inline]
    fn weight(&self, step: Move) -> &Count {
        match step.fills {
            _ if self.weights.is_empty() => &ONE,
            1 => &self.weights[step.class],
            _ => self.tied_weight(step),
        }
    }

    #[cold]
    fn tied_weight(&self, step: Move) -> &Count {
        self.powers.get(&(step.class, step.fills)).unwrap_or(&ONE)
    }

    /// Each length that may have members, with their count.
    pub(crate) fn totals(&self) -> impl Iterator<Item = (u32, Count)> {
        let cells = self.windows[0].cells().filter(|(length, _)| *length >= self.lengths.min);
        cells.map(|(length, cell)| (length, self.counts[cell].clone()))
    }

    /// Room to note the tier of each operand, if [`Self::choose`] needs to know.
    fn history(&self) -> Vec<u8> {
        vec![0; if self.edges_are_in_order { 0 } else { self.alphabet.len() }]
    }

    #[inline]
    fn promote(&self, history: &mut [u8], operand: usize, step: Move) {
        if let (Some(tier), Pick::Tier(_)) = (history.get_mut(operand), step.pick) {
            *tier = (*tier + 1).min(self.top_tiers[step.class]);
        }
    }

    /// Offers what may follow in `state` to `visit`, in operand order, until it takes something.
    #[inline]
    fn choose<'t, T>(
        &'t self,
        state: StateId,
        history: &[u8],
        mut visit: impl FnMut(Choice<'t>) -> ControlFlow<T>,
    ) -> Option<T> {
        let edges = self.automaton.edges.of(state);
        let mut next = 0;
        loop {
            let choice = if self.edges_are_in_order {
                let edge = edges.get(next)?;
                next += 1;
                Choice { edge, first: self.classes.first(edge.step.class), ways: edge.step.ways.into() }
            } else {
                let choice = self.scan(edges, history, next)?;
                next = choice.first + choice.ways;
                choice
            };
            if let ControlFlow::Break(taken) = visit(choice) {
                return Some(taken);
            }
        }
    }

    /// The first choice from the operand `first` on.
    fn scan<'t>(&self, edges: &'t [Edge], history: &[u8], mut first: usize) -> Option<Choice<'t>> {
        let own_edges = |operand: usize| {
            let class = self.classes.of[operand];
            let from_here = &edges[edges.partition_point(|edge| edge.step.class < class)..];
            from_here.iter().take_while(move |edge| edge.step.class == class)
        };
        while first < history.len() {
            let (class, tier) = (self.classes.of[first], history[first]);
            let edge = own_edges(first).find(|edge| [Pick::Any, Pick::Tier(tier)].contains(&edge.step.pick));
            let is_any = edge.is_some_and(|edge| edge.step.pick == Pick::Any);
            let is_alike =
                |operand: &usize| self.classes.of[*operand] == class && (is_any || history[*operand] == tier);
            let ways = (first..history.len()).take_while(is_alike).count();
            match edge {
                Some(edge) => return Some(Choice { edge, first, ways }),
                None => first += ways,
            }
        }
        None
    }

    /// The sequence of this length that holds `rank`, and how far into its weight the rank falls.
    pub(crate) fn locate(&self, length: u32, mut rank: Count) -> (Vec<Element<'s>>, Count) {
        let mut elements: Vec<Element> = Vec::with_capacity(length as usize);
        let (mut state, mut history, mut leftover) = (StateId::START, self.history(), Leftover::new());
        for (position, remaining) in (1..).zip((1..=length).rev()) {
            if let Tie::Copy { first, .. } = self.ties.at(position) {
                elements.push(elements[first as usize - 1]);
                state = self.automaton.edges.of(state)[0].target;
                continue;
            }
            let taken = self.choose(state, &history, |Choice { edge, first, ways }| {
                let (below, weight) = (self.count_after(edge, remaining), self.weight(edge.step));
                match rank.find_block(below, weight, ways) {
                    Some(skipped) => ControlFlow::Break((edge, first + skipped)),
                    None => ControlFlow::Continue(()),
                }
            });
            let (edge, operand) = taken.expect("the rank is below the count");
            leftover.take(&mut rank, self.weight(edge.step));
            self.promote(&mut history, operand, edge.step);
            elements.push(self.alphabet.element(operand, 1));
            state = edge.target;
        }
        (elements, leftover.rank)
    }

    /// The weight of the sequences of the same length before this one, if it is a member.
    pub(crate) fn rank(&self, elements: &[Element<'s>]) -> Option<Count> {
        let length = u32::try_from(elements.len()).ok()?;
        let (mut state, mut history, mut before) = (StateId::START, self.history(), Leftover::new());
        for ((position, remaining), element) in (1..).zip((1..=length).rev()).zip(elements) {
            if let Tie::Copy { first, .. } = self.ties.at(position) {
                let edge = self.automaton.edges.of(state).first()?;
                state = (element.operand == elements[first as usize - 1].operand).then_some(edge.target)?;
                continue;
            }
            let (operand, mut skipped) = (self.alphabet.find(element.operand)?, Count::ZERO);
            let edge = self.choose(state, &history, |Choice { edge, first, ways }| {
                let Some(offset) = operand.checked_sub(first) else { return ControlFlow::Break(None) };
                let each = self.count_after(edge, remaining).times(self.weight(edge.step));
                skipped += &each.times(&offset.min(ways).into());
                if offset < ways { ControlFlow::Break(Some(edge)) } else { ControlFlow::Continue(()) }
            })??;
            before.add(&skipped, self.weight(edge.step));
            self.promote(&mut history, operand, edge.step);
            state = edge.target;
        }
        self.automaton.accepts(state).then_some(before.rank)
    }
}
