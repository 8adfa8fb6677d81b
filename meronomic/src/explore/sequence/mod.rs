//! The sequences of a space, by a product automaton whose states are shared between prefixes.
//!
//! | Stage | Modules |
//! |---|---|
//! | take the common rules out of the goal, and merge them | [`simplify`], [`ties`] |
//! | find the operands that are alike | [`classes`], [`tallies`] |
//! | step all rules at once, and prune | [`machine`], [`switchboard`], [`outlook`], [`forecast`] |
//! | visit one path, every state, or the states of given sequences | [`search`], [`automaton`], [`lazy`] |
//! | count and rank | [`table`], or for a wide graph [`orders`] |
//!
//! With `p(1) == A && p.no(B).after(C)` there are three states: the start, "B may come" and "B is banned". Every
//! question about that space, at any length, is a question about those three.

pub(super) mod automaton;
pub(super) mod classes;
mod forecast;
pub(super) mod lazy;
pub(super) mod machine;
mod orders;
mod outlook;
pub(super) mod search;
mod sequences;
mod simplify;
mod switchboard;
mod table;
mod tallies;
pub(super) mod ties;

use std::vec::Vec;

use self::automaton::{Automaton, Reach};
use self::classes::Classes;
use self::machine::Machine;
use self::orders::Orders;
use self::search::Search;
pub(super) use self::sequences::{SequencePrices, Sequences};
use self::simplify::RuleSet;
use self::table::Table;
use self::ties::Ties;
use super::count::Count;
use super::error::{ExploreError, Result};
use super::goal::Goal;
use super::lengths::Lengths;
use super::meter::Meter;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::shape::Shape;
use crate::model::term::Test;
use crate::proof::Question;

/// Enough states to settle most spaces, and few enough to cost nothing much when they don't.
const FIRST_LOOK: Reach = Reach { states: 2048, ..Reach::ALL };

/// A graph with no more sets of finished tasks gets a table, whose samples are several times quicker.
const NARROW_GRAPH: Reach = Reach { states: 1 << 14, ..Reach::ALL };

/// How many sequences a space has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extent {
    Finite,
    Countable,
    Continuum,
}

/// The simplified machine, which has the answers of `goal` within `lengths`. `weights` are by operand, and are
/// given for plans.
fn machine<'s>(
    mut goal: Goal<'s>,
    lengths: Lengths,
    weights: Option<&[Count]>,
    meter: &mut Meter,
) -> Result<Machine<'s>> {
    let weight = |operand: usize| weights.map(|all| &all[operand]);
    let ties = Ties::take(&mut goal, meter)?;
    if ties.groups > 0 {
        // The cheapest plan takes a class's fresh operands in order of cost. That is wrong once some
        // positions count for more than others.
        let keep_apart = weights.is_some() && goal.running().any(|(_, atom)| atom.traits().reads_history);
        let classes = Classes::new(&goal, |operand| (keep_apart.then_some(operand), weight(operand)));
        // Tied positions are counted out of order, which the simplified rules do not allow for.
        return Machine::new(goal, ties, classes, meter);
    }
    let mut rules = RuleSet::take(&mut goal, lengths, meter)?;
    let kinds = rules.kinds(meter)?;
    let classes = Classes::new(&goal, |operand| (kinds[operand], weight(operand)));
    rules.restate_lone_quotas(&classes, &mut goal, meter)?;
    Machine::with_rules(goal, rules, ties, classes, meter)
}

/// Some sequence that answers `question`.
pub(super) fn find<'s>(question: &Question<'_, 's>, meter: &mut Meter) -> Result<Option<Vec<Element<'s>>>> {
    let machine = machine(Goal::new(question, Form::Sequence, meter)?, Lengths::ALL, None, meter)?;
    let Some(start) = machine.start() else { return Ok(None) };
    Ok(Search::witness(&machine, &start, meter)?.map(|(moves, _)| {
        let operands = machine.classes.spell(&machine.ties, moves.into_iter());
        operands.into_iter().map(|operand| machine.goal.alphabet.element(operand, 1)).collect()
    }))
}

/// The sequences of `shape` within `lengths`, or `None` if it is plain that there are none.
pub(super) fn tabulate<'s>(
    shape: &'s Shape<'s>,
    lengths: Lengths,
    weights: Option<&[Count]>,
    meter: &mut Meter,
) -> Result<Option<Sequences<'s>>> {
    let mut goal = Goal::new(&Question::about(shape), Form::Sequence, meter)?;
    let lengths = lengths.and(goal.take_lengths());
    if goal.is_impossible || lengths.is_empty() {
        return Ok(None);
    }
    if lengths.min == lengths.max {
        // Ties remember less about a given position than about the last one.
        let lasts = goal.atoms.iter_mut().filter(|atom| atom.test == Test::Last);
        lasts.for_each(|atom| atom.test = Test::At(lengths.max));
    }
    goal.atoms.iter_mut().filter(|atom| !atom.is_assumed).for_each(|atom| atom.drop_slack(lengths.max));
    let mut machine = machine(goal, lengths, weights, meter)?;
    let lengths = lengths.and(machine.longest.map_or(Lengths::ALL, Lengths::up_to));
    let (Some(start), false) = (machine.start(), lengths.is_empty()) else { return Ok(None) };
    let automaton = if let Some(graph) = machine.graph.take() {
        if graph.order.len() > lengths.max as usize {
            return Ok(None);
        }
        let held = meter.held();
        let may_be_narrow = graph.width(&machine.classes) < NARROW_GRAPH.states.ilog2() as usize;
        match may_be_narrow.then(|| Automaton::new(&machine, &start, NARROW_GRAPH, meter)) {
            Some(Ok(automaton)) if !automaton.is_partial => automaton,
            _ => {
                meter.release(meter.held() - held);
                let orders = Orders::new(machine.goal.alphabet, graph, weights.unwrap_or_default(), meter)?;
                return Ok(Some(Sequences::Orders(orders)));
            }
        }
    } else if lengths.is_bounded() {
        Automaton::new(&machine, &start, Reach { length: lengths.max, ..Reach::ALL }, meter)?
    } else {
        let automaton = survey(&machine, &start, |automaton, _| Ok(automaton.is_infinite()), meter)?;
        automaton.ok_or(ExploreError::Unbounded { operand: None })?
    };
    Ok(Some(Sequences::Table(Table::new(machine, automaton, lengths, weights, meter)?)))
}

pub(super) fn extent<'s>(shape: &'s Shape<'s>, meter: &mut Meter) -> Result<Extent> {
    let mut goal = Goal::new(&Question::about(shape), Form::Sequence, meter)?;
    if goal.take_lengths().is_bounded() {
        return Ok(Extent::Finite);
    }
    let machine = machine(goal, Lengths::ALL, None, meter)?;
    let (Some(start), None) = (machine.start(), machine.longest) else { return Ok(Extent::Finite) };
    Ok(match survey(&machine, &start, Automaton::branches_forever, meter)? {
        None => Extent::Continuum,
        Some(automaton) if automaton.is_infinite() => Extent::Countable,
        Some(_) => Extent::Finite,
    })
}

/// The whole automaton, or `None` as soon as some part of it `suffices`.
fn survey(
    machine: &Machine<'_>,
    start: &[u32],
    suffices: impl Fn(&Automaton, &mut Meter) -> Result<bool>,
    meter: &mut Meter,
) -> Result<Option<Automaton>> {
    let suffices =
        |automaton: &Automaton, meter: &mut Meter| meter.briefly(|meter| suffices(automaton, meter));
    let mut automaton = Automaton::new(machine, start, FIRST_LOOK, meter)?;
    if automaton.is_partial {
        // The cycles of a large automaton tend to lie where its demands have been met.
        let is_settled = suffices(&automaton, meter)?
            || meter.briefly(|meter| match Search::witness(machine, start, meter)? {
                Some((_, end)) => suffices(&Automaton::new(machine, &end, FIRST_LOOK, meter)?, meter),
                None => Ok(false),
            })?;
        if is_settled {
            return Ok(None);
        }
        automaton = Automaton::new(machine, start, Reach::ALL, meter)?;
    }
    Ok((!suffices(&automaton, meter)?).then_some(automaton))
}
