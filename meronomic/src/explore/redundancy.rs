//! Which rules follow from the others, by counterexample-guided refinement.
//!
//! A rule is redundant if no computon obeys the others and breaks it. To ask that of thousands of rules at once
//! is slow, and seldom needed. So the question starts with none of them, and each example that it finds is held
//! against the rest; those that the example breaks are added for the next round.
//!
//! Take `no(B).right_after(A)`, among rules that include `no(B).after(A)`. The first example is `[A, B]`, which
//! breaks that other rule. With it added there is no example, so the first rule is redundant.
//!
//! Rules are dropped one at a time, each judged against those that are left, so all can go together. A rule
//! that is too hard to judge stays. A round costs one small proof, and at most one pass over the rules. Rules about operands that the
//! question already names are tried first, which keeps it small.

use std::vec;
use std::vec::Vec;

use super::alphabet::Alphabet;
use super::analysis::{Analysis, search};
use super::atom::Atom;
use super::error::Result;
use super::operand_set::OperandSet;
use super::states::Map;
use crate::model::claim::{Claim, Kind};
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{Node, Reduction};
use crate::model::judge::Judge;
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::Shape;
use crate::model::summary::{Reading, Summary};
use crate::proof::{Condition, HeldRule, Question};

/// The most rules that one example adds.
const RULES_PER_ROUND: usize = 8;
/// With more, the prover seldom ends within its budget where a search has failed.
const FEW_RULES: usize = 32;
/// Judging one rule may take an even share of the work, and at least one part in so many.
const SMALLEST_SHARE: u64 = 256;

struct Entry<'s> {
    held: HeldRule<'s>,
    /// The operands that it names.
    named: OperandSet,
    /// Its place among all rules, in written order.
    place: usize,
}

/// The rules of the reductions of `shape` that can go, in written order. Of several that say the same, the first
/// stays.
pub(super) fn redundant_rules<'s>(shape: &'s Shape<'s>, analysis: &mut Analysis) -> Result<Vec<&'s str>> {
    let rules = own_rules(shape);
    let (alphabet, mut firsts, mut left) = (Alphabet::of(shape), Map::default(), Vec::new());
    for (place, held) in rules.iter().enumerate() {
        if firsts.insert(held.rule.id, ()).is_some() {
            continue;
        }
        let mut named = OperandSet::EMPTY;
        for node in &held.reduction.nodes[held.rule.start..held.rule.end] {
            if let Node::Term(term) = node {
                let atom = analysis.meter.briefly(|meter| Atom::new(term, held.holder, &alphabet, meter))?;
                named |= atom.operands();
            }
        }
        analysis.meter.push(&mut left, Entry { held: *held, named, place })?;
    }
    let share = analysis.meter.work_limit() / (left.len() as u64).clamp(1, SMALLEST_SHARE);
    let mut is_kept = vec![false; rules.len()];
    for index in (0..left.len()).rev() {
        // Each rule that is still to be judged will be held against the others at least once.
        analysis.meter.foresee((index * index / 2) as u64)?;
        let rule = left.remove(index);
        if analysis.attempt(share, |analysis| follows_from(&rule, &left, &alphabet, analysis))? != Some(true)
        {
            is_kept[rule.place] = true;
            left.insert(index, rule);
        }
    }
    Ok(rules.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept).map(|(held, _)| held.rule.text).collect())
}

fn own_rules<'s>(shape: &'s Shape<'s>) -> Vec<HeldRule<'s>> {
    let links = core::iter::successors(Some(shape), |link| Some(link.reduction.as_ref()?.base));
    let links: Vec<_> = links.filter_map(|link| Some((link, link.reduction.as_ref()?))).collect();
    let rules = |(holder, reduction): (&'s Shape<'s>, &'s Reduction<'s>)| {
        reduction.rules.iter().map(move |rule| HeldRule { holder, reduction, rule })
    };
    links.into_iter().rev().flat_map(rules).collect()
}

fn follows_from<'s>(
    rule: &Entry<'s>,
    others: &[Entry<'s>],
    alphabet: &Alphabet<'s>,
    analysis: &mut Analysis,
) -> Result<bool> {
    let (mut obeyed, mut named) = (Vec::new(), rule.named);
    loop {
        let question = Question::about(alphabet.shape.unreduced())
            .and(Condition::Breaks { rule: rule.held, obeyed: &obeyed });
        let example = match obeyed.len() {
            ..=FEW_RULES => analysis.quick_witness(&question)?,
            _ => search(&question, &mut analysis.meter)?,
        };
        let Some((form, runs)) = example else { return Ok(true) };
        let broken = broken_by(alphabet.shape, form, &runs, others, named, analysis)?;
        if broken.is_empty() {
            return Ok(false);
        }
        for other in broken {
            obeyed.push(other.held);
            named |= other.named;
        }
    }
}

/// A few of the `rules` that a computon breaks: those that name only operands in `named`, if there are any.
fn broken_by<'e, 's>(
    shape: &Shape<'s>,
    form: Form,
    runs: &[Element<'s>],
    rules: &'e [Entry<'s>],
    named: OperandSet,
    analysis: &mut Analysis,
) -> Result<Vec<&'e Entry<'s>>> {
    let mut judge = Judge::new(form, runs);
    let mut summary = Summary::<MAX_OPERANDS>::EMPTY;
    let is_summarised =
        form == Form::Sequence && matches!(summary.read(&shape.operands, runs), Reading::Whole);
    let is_confirmed = |[first, second]: [Claim; 2]| {
        is_summarised && summary.confirms(first) && (second.kind == Kind::None || summary.confirms(second))
    };
    let (mut near, mut far) = (Vec::new(), Vec::new());
    for entry in rules.iter().filter(|entry| !is_confirmed(entry.held.rule.claims)) {
        let is_near = (entry.named - named).is_empty();
        let (found, HeldRule { holder, reduction, rule }) =
            (if is_near { &mut near } else { &mut far }, entry.held);
        if found.len() < RULES_PER_ROUND && !judge.obeys(holder, reduction, rule) {
            found.push(entry);
        }
    }
    analysis.meter.work(500 + rules.len() * 3 + (i64::MAX - judge.allowance) as usize * 4)?;
    Ok(if near.is_empty() { far } else { near })
}
