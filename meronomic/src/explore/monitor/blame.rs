//! Asks whether some of a space's rules can still be met from a given [`Moment`], and so finds those at fault.
//!
//! The lazy DFA answers that sooner for all the rules together, but only for states that it has reached itself.

use core::convert::Infallible;
use std::vec;
use std::vec::Vec;

use super::tracker::Moment;
use crate::explore::error::Result;
use crate::explore::goal::Goal;
use crate::explore::ids::{ClassId, NodeId};
use crate::explore::meter::Meter;
use crate::explore::rules::{narrow, reductions, rules_of};
use crate::explore::sequence::classes::Classes;
use crate::explore::sequence::machine::Machine;
use crate::explore::sequence::search::Search;
use crate::explore::sequence::ties::Ties;
use crate::explore::states::Map;
use crate::model::form::Form;
use crate::model::formula::{Node, Rule};
use crate::proof::Question;

/// A search may remember this many words of states from one moment to the next.
const MEMO_WORDS: usize = 1 << 20;

/// A machine with a word for each term as written, which can therefore start from any moment.
pub(super) struct Finisher<'s> {
    machine: Machine<'s>,
    search: Search,
}

impl<'s> Finisher<'s> {
    pub(super) fn new(question: &Question<'_, 's>, meter: &mut Meter) -> Result<Self> {
        let goal = Goal::new(question, Form::Sequence, meter)?;
        let classes = Classes::new(&goal, |_| ());
        let machine = Machine::new(goal, Ties::default(), classes, meter)?;
        Ok(Self { search: Search::new(&machine), machine })
    }

    /// `None` if no answer starts with the sequence so far, which is not empty. Otherwise whether it is one.
    pub(super) fn judge(&mut self, moment: &Moment<'_, 's>, meter: &mut Meter) -> Result<Option<bool>> {
        let Self { machine, search } = self;
        let term = |atom: NodeId| moment.state(machine.goal.atoms[atom].id).expect("the space has the term");
        let used = |class: ClassId| {
            machine.classes.members[class].iter().filter(|it| moment.has_seen(usize::from(**it))).count()
                as u32
        };
        let Some(state) = machine.resume(moment.record[0].max(1), term, used) else { return Ok(None) };
        if search.len() * machine.width() > MEMO_WORDS {
            search.forget(meter);
        }
        let can_finish = search.can_finish(machine, &state, meter)?;
        Ok(can_finish.then(|| machine.accepts(&state, &mut search.scratch)))
    }
}

/// Rules that cannot all be met from `moment` on: one if one will do, or else a set that is minimal as far as
/// `meter` allows.
pub(super) fn blame<'s>(moment: &Moment<'_, 's>, meter: &mut Meter) -> Vec<Rule<'s>> {
    let shape = moment.tracker.alphabet.shape;
    let mut clash = |kept: &[Rule<'s>]| {
        let question = Question::about(shape).keeping(kept);
        meter.briefly(|meter| Finisher::new(&question, meter)?.judge(moment, meter)) == Ok(None)
    };
    if clash(&[]) {
        return Vec::new();
    }
    let own = reductions(shape).flat_map(|(_, reduction)| {
        reduction.rules.iter().map(|rule| (rule.id, holds(&reduction.nodes[rule.start..rule.end], moment)))
    });
    let (verdicts, rules): (Map<_, _>, _) = (own.collect(), rules_of(shape));
    let mut suspects = rules.iter().filter(|rule| verdicts.get(&rule.id) != Some(&Some(true)));
    if let Some(rule) = suspects.find(|rule| clash(&[**rule])) {
        return vec![*rule];
    }
    let Ok(rules) = narrow(rules, |kept| Ok::<_, Infallible>(clash(kept)));
    rules
}

/// Whether the formula holds if the sequence ends here. `None` if it refers to another space.
fn holds(nodes: &[Node<'_>], moment: &Moment<'_, '_>) -> Option<bool> {
    let mut stack = Vec::<bool>::new();
    for node in nodes {
        let value = match node {
            Node::Term(term) => {
                term.scope.covers(Form::Sequence) && term.test.verdict(moment.state(term.id)?)
            }
            Node::Member(_) => return None,
            Node::Not => !stack.pop()?,
            Node::And => stack.pop()? & stack.pop()?,
            Node::Or => stack.pop()? | stack.pop()?,
        };
        stack.push(value);
    }
    stack.pop()
}
