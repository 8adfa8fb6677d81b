//! Tells which rules a trace breaks, and where.
//!
//! Each rule is read alone, in the cheapest of three ways that fits it:
//!
//! | Way | For | Cost of an element |
//! |---|---|---|
//! | [`tripwires`] | rules about two operands that need only know who has occurred | a few masks for all of them |
//! | [`tables`] | any rule with up to 8,192 states | one load for each rule that it can move |
//! | a [`Reading`] of its own | the rest | a step of each such rule |

mod reading;
mod tables;
mod tripwires;

use core::fmt;
use std::sync::Arc;
use std::vec;
use std::vec::Vec;

use self::reading::{Reading, Subject};
use self::tables::{TableState, Tables, TablesBuilder};
use self::tripwires::{Facts, Tripwires};
use super::alphabet::Alphabet;
use super::element::{Labels, Told, TraceElement};
use super::error::ExploreError;
use super::meter::Meter;
use super::record::Cast;
use super::rules::reductions;
use super::states::Map;
use crate::model::form::Form;
use crate::model::shape::{Operator, Shape};

/// An index into [`Audit::rules`].
#[derive(Clone, Copy)]
struct RuleId(u32);

/// Watches traces that have already happened, and reports each rule that they break.
///
/// Get one from [`Space::audit`](crate::borrowed::Space::audit). Unlike a [`Monitor`](super::Monitor), it
/// refuses nothing, and reads each rule alone. Use one audit for trace after trace, and clone it to follow
/// several at once.
///
/// ```
/// use meronomic::{primitives, reduce};
///
/// primitives! { ORDER, PAY, SHIP; }
/// let sale = reduce!(seq(ORDER, PAY, SHIP), p.every(SHIP).after(PAY) && p.every(ORDER).before(PAY));
///
/// let mut audit = sale.audit()?;
/// for name in ["ORDER", "a phone call", "SHIP"] {
///     audit.see(name);
/// }
/// let broken: Vec<_> = audit.finish().map(|broken| (broken.rule(), broken.position())).collect();
/// assert_eq!(broken, [("p.every(SHIP).after(PAY)", Some(3)), ("p.every(ORDER).before(PAY)", None)]);
/// # Ok::<(), meronomic::ExploreError>(())
/// ```
///
/// Its memory does not grow with the length or the number of traces.
#[derive(Clone)]
pub struct Audit<'s> {
    rules: Arc<Rulebook<'s>>,
    facts: Facts,
    table_states: Vec<TableState>,
    /// One for each of [`Rulebook::large`].
    records: Vec<Vec<u32>>,
    findings: Findings<'s>,
}

/// What all clones of an audit share.
struct Rulebook<'s> {
    alphabet: Alphabet<'s>,
    labels: Labels,
    texts: Vec<&'s str>,
    tripwires: Tripwires,
    tables: Tables,
    large: Vec<(RuleId, Arc<Reading<'s>>, Cast)>,
    /// The rules that the empty trace breaks.
    need_elements: Vec<RuleId>,
}

#[derive(Clone)]
struct Findings<'s> {
    /// The elements so far.
    len: usize,
    broken: Vec<BrokenRule<'s>>,
    /// By rule.
    is_broken: Vec<bool>,
}

/// A rule that an [`Audit`] found broken, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BrokenRule<'s> {
    rule: &'s str,
    index: usize,
    position: Option<usize>,
}

impl<'s> Audit<'s> {
    pub(super) fn new(shape: &'s Shape<'s>, memory_limit: usize) -> Result<Self, ExploreError> {
        if !shape.admits(Form::Sequence) {
            return Err(ExploreError::NotSequential);
        }
        let rules = Rulebook::new(shape, &mut Meter::new(memory_limit))?;
        Ok(Self {
            facts: Facts::new(rules.alphabet.len()),
            table_states: rules.tables.start.clone(),
            records: rules.large.iter().map(|(_, reading, _)| reading.start.clone()).collect(),
            findings: Findings { len: 0, broken: Vec::new(), is_broken: vec![false; rules.texts.len()] },
            rules: Arc::new(rules),
        })
    }

    /// Adds an element to the trace, and gives the rules that it has just put beyond repair.
    ///
    /// An element that is no operand of the space is one that no rule names. It takes a position, and stands
    /// between its neighbours.
    #[inline]
    pub fn see(&mut self, element: impl TraceElement<'s>) -> &[BrokenRule<'s>] {
        let operand = element.__tell(|told| match told {
            Told::Operand(operand) => self.rules.alphabet.find(operand),
            Told::Label(label) => self.rules.labels.find(label),
        });
        self.step(operand)
    }

    /// `None` stands for an element that is no operand.
    fn step(&mut self, operand: Option<usize>) -> &[BrokenRule<'s>] {
        let Self { rules, facts, table_states, records, findings } = self;
        findings.len += 1;
        let (known, position) = (findings.broken.len(), findings.len);
        let mut report = |rule| findings.add(rule, Some(position), &rules.texts);
        rules.tripwires.step(facts, operand, &mut report);
        rules.tables.step(table_states, operand, &mut report);
        for ((rule, reading, cast), record) in rules.large.iter().zip(records) {
            let has_settled = reading.recorder.step(record, cast.class(operand));
            if (has_settled || position == 1) && reading.is_lost(record) {
                report(*rule);
            }
        }
        findings.since(known)
    }

    /// Ends the trace, and gives each rule that it breaks, once. The audit is then ready for the next trace,
    /// whether or not the iterator is used.
    ///
    /// The rules come by position, then those without one, and otherwise in written order.
    pub fn finish(&mut self) -> impl ExactSizeIterator<Item = BrokenRule<'s>> + DoubleEndedIterator {
        let Self { rules, facts, table_states, records, findings } = self;
        let (known, is_empty) = (findings.broken.len(), core::mem::take(&mut findings.len) == 0);
        let mut report = |rule| findings.add(rule, None, &rules.texts);
        if is_empty {
            rules.need_elements.iter().copied().for_each(report);
        } else {
            rules.tripwires.finish(facts, &mut report);
            rules.tables.finish(table_states, &mut report);
            for ((rule, reading, _), record) in rules.large.iter().zip(records) {
                if !reading.holds(record) {
                    report(*rule);
                }
                record.copy_from_slice(&reading.start);
            }
        }
        findings.since(known);
        findings.broken.iter().for_each(|broken| findings.is_broken[broken.index] = false);
        findings.broken.drain(..)
    }

    /// The rules that it checks, as they were written and in that order.
    #[must_use]
    pub fn rules(&self) -> &[&'s str] {
        &self.rules.texts
    }
}

impl<'s> Rulebook<'s> {
    fn new(shape: &'s Shape<'s>, meter: &mut Meter) -> Result<Self, ExploreError> {
        let alphabet = Alphabet::of(shape);
        let (mut texts, mut need_elements) = (Vec::new(), Vec::new());
        let (mut tripwires, mut tables) = (Tripwires::new(&alphabet), TablesBuilder::new(alphabet.len()));
        let mut large = Vec::new();
        for subject in subjects(shape) {
            let rule = RuleId(texts.len() as u32);
            meter.push(&mut texts, subject.text())?;
            if tripwires.add(rule, subject.claims(), &alphabet) {
                continue;
            }
            if !subject.holds_of_nothing() {
                need_elements.push(rule);
            }
            let (reading, cast) = meter.briefly(|meter| Reading::new(subject, &alphabet, meter))?;
            if let Some(reading) = tables.add(rule, reading, &cast, meter)? {
                meter.hold(size_of_val(&cast.named[..]) + size_of_val(&reading.start[..]))?;
                large.push((rule, reading, cast));
            }
        }
        tripwires.arm();
        let (labels, tables) = (Labels::new(&alphabet), tables.finish());
        Ok(Self { alphabet, labels, texts, tripwires, tables, large, need_elements })
    }
}

/// The rules in written order. One that is written twice in the same words counts once.
fn subjects<'s>(shape: &'s Shape<'s>) -> impl Iterator<Item = Subject<'s>> {
    let links: Vec<_> = reductions(shape).collect();
    let rules = links
        .into_iter()
        .rev()
        .flat_map(|(holder, reduction)| reduction.rules.iter().map(move |rule| (holder, reduction, rule)));
    let mut known = Map::default();
    let distinct = rules.filter(move |(.., rule)| known.insert((rule.id, rule.text), ()).is_none());
    let union = (shape.operator == Operator::Agg).then(|| Subject::Union(shape.unreduced()));
    union.into_iter().chain(distinct.map(|(holder, reduction, rule)| Subject::Rule {
        holder,
        reduction,
        rule,
    }))
}

impl<'s> Findings<'s> {
    fn add(&mut self, RuleId(rule): RuleId, position: Option<usize>, texts: &[&'s str]) {
        let index = rule as usize;
        if !core::mem::replace(&mut self.is_broken[index], true) {
            self.broken.push(BrokenRule { rule: texts[index], index, position });
        }
    }

    /// All but the first `known`, which it puts in written order.
    #[inline]
    fn since(&mut self, known: usize) -> &[BrokenRule<'s>] {
        let fresh = &mut self.broken[known..];
        if fresh.len() > 1 {
            fresh.sort_unstable_by_key(|broken| broken.index);
        }
        fresh
    }
}

impl<'s> BrokenRule<'s> {
    /// The rule as it was written.
    #[must_use]
    pub fn rule(&self) -> &'s str {
        self.rule
    }

    /// The position, from 1, of the element that put the rule beyond repair. `None` if the trace only ended
    /// too soon.
    #[must_use]
    pub fn position(&self) -> Option<usize> {
        self.position
    }

    /// The rule's place in [`Audit::rules`], for keeping a tally.
    #[must_use]
    pub fn index(&self) -> usize {
        self.index
    }
}

impl fmt::Display for BrokenRule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some(position) => write!(f, "element {position} breaks `{}`", self.rule),
            None => write!(f, "the trace ends without meeting `{}`", self.rule),
        }
    }
}

impl fmt::Debug for Audit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Findings { len, broken, .. } = &self.findings;
        f.debug_struct("Audit").field("elements", len).field("broken", broken).finish_non_exhaustive()
    }
}
