//! The state of every term of a space, in as few words as will do.
//!
//! A mined model has thousands of terms, but few things to remember. A monitor never lets
//! `p.no(X).after(Y)` fail, so all that the term knows is whether a Y has occurred, and so does
//! `p.contains(Y)`. That *proxy* is recorded in its place, once for all the rules about Y.
//!
//! | A rule that is just | Its proxy |
//! |---|---|
//! | `p.every(X).after(Y)`, `p.no(X).after(Y)` | `p.contains(Y)` |
//! | `p.every(X).right_after(Y)`, `p.no(X).right_after(Y)`, `p.every(Y).right_before(X)` | `p.last() == Y` |
//!
//! Checkpoints store the recorded terms, so a change to which those are needs a new version of the format.

use std::vec;
use std::vec::Vec;

use crate::explore::alphabet::Alphabet;
use crate::explore::error::Result;
use crate::explore::goal::lower;
use crate::explore::meter::Meter;
use crate::explore::record::{Cast, CastTerm, Recorder};
use crate::explore::rules::reductions;
use crate::explore::states::Map;
use crate::model::claim::Kind;
use crate::model::form::Form;
use crate::model::formula::Node;
use crate::model::id::Id;
use crate::model::shape::Shape;
use crate::model::term::projected::INNER_BITS;
use crate::model::term::{HOLDS, IN_X, IN_Y, Relation, Role, Run, State, Test, UNBOUNDED};
use crate::proof::Question;
use crate::proof::circuit::Gate;

/// Where a term's state is to be found. Each `usize` is an index into [`Tracker::terms`].
enum Source<'s> {
    /// No element moves it.
    Fixed(State),
    Recorded(usize),
    Proxy(usize, CastTerm<'s>),
}

pub(super) struct Tracker<'s> {
    pub alphabet: Alphabet<'s>,
    /// Those in the record.
    pub terms: Vec<CastTerm<'s>>,
    pub recorder: Recorder<'s>,
    pub cast: Cast,
    sources: Map<Id, Source<'s>>,
}

/// Every term's state at one point of a sequence.
pub(super) struct Moment<'t, 's> {
    pub tracker: &'t Tracker<'s>,
    pub record: &'t [u32],
    /// The record before the last element, and that operand. It is given if the element may have broken a
    /// rule, which a proxy would not show.
    pub step: Option<(&'t [u32], usize)>,
}

impl<'s> Tracker<'s> {
    pub(super) fn new(shape: &'s Shape<'s>, meter: &mut Meter) -> Result<Self> {
        let (alphabet, proxied) = (Alphabet::of(shape), proxied(shape));
        let (mut terms, mut places, mut sources) = (Vec::new(), Map::default(), Map::default());
        let mut record = |term: CastTerm<'s>| {
            *places.entry(term).or_insert_with_key(|term| {
                terms.push(term.clone());
                terms.len() - 1
            })
        };
        for gate in lower(&Question::about(shape), Form::Sequence, meter)?.0 {
            let Gate::Atom(term, holder) = gate else { continue };
            // A monitor takes no strangers.
            let cast =
                CastTerm { stranger: Role::BYSTANDER, ..CastTerm::new(&term, holder, &alphabet, meter)? };
            let source = match proxied.get(&term.id) {
                Some(&(test, side)) => {
                    let named = cast.named.iter().filter(|(_, role)| role.0 == side);
                    let named = named.map(|(operand, _)| (*operand, Role(IN_X))).collect();
                    Source::Proxy(record(CastTerm { test, named, stranger: Role::BYSTANDER }), cast)
                }
                None if cast.named.is_empty() && !cast.test.traits().heeds_bystanders => {
                    Source::Fixed(cast.test.start())
                }
                None => Source::Recorded(record(cast)),
            };
            sources.insert(term.id, source);
        }
        let (recorder, cast) = Recorder::new(&terms, &alphabet, meter)?;
        Ok(Self { alphabet, terms, recorder, cast, sources })
    }

    pub(super) fn step(&self, record: &mut [u32], operand: usize) {
        self.recorder.step(record, self.cast.class(Some(operand)));
    }

    /// The word and the bit of a record that tell whether `operand` has occurred, if some term asks.
    pub(super) fn seen_bit(&self, operand: usize) -> Option<(usize, u32)> {
        self.recorder.seen_bit(self.cast.class(Some(operand)))
    }

    /// For each word of a record, a number above all its values but the two settled states.
    pub(super) fn bounds(&self) -> Vec<u32> {
        let mut bounds = vec![self.recorder.horizon + 1];
        bounds.extend(self.terms.iter().map(|term| bound(term.test, self.alphabet.len())));
        bounds.resize(self.recorder.width(), u32::MAX - 1);
        bounds
    }
}

/// The terms that are whole rules and have a proxy: its test, and which of the term's sets it is about.
fn proxied<'s>(shape: &'s Shape<'s>) -> Map<Id, (Test<'s>, u16)> {
    let rules = reductions(shape).flat_map(|(_, reduction)| {
        reduction.rules.iter().map(|rule| (rule.claims[0].kind, &reduction.nodes[rule.start..rule.end]))
    });
    let proxies = rules.filter_map(|(kind, nodes)| {
        let [Node::Term(term)] = nodes else { return None };
        let proxy = match kind {
            Kind::After | Kind::NotAfter => (Test::Count { min: 1, max: UNBOUNDED }, IN_Y),
            Kind::RightAfter | Kind::NotRightAfter => (Test::Last, IN_Y),
            Kind::RightBefore => (Test::Last, IN_X),
            _ => return None,
        };
        Some((term.id, proxy))
    });
    proxies.collect()
}

/// A number above every unsettled state of `test`, in a space of so many operands.
fn bound(test: Test<'_>, operands: usize) -> u32 {
    match test {
        Test::At(_) | Test::Injective | Test::Compare { .. } => 1,
        Test::Last | Test::Related(_) => 2,
        Test::Same(..) => operands as u32 + 1,
        Test::Count { min, max: UNBOUNDED } => min,
        Test::Count { max, .. } => max + 1,
        Test::Surjective(all) => all,
        Test::Matches(dfa) => dfa.0.len() as u32,
        Test::Projected(inner) => match inner.traits().horizon {
            0 => bound(*inner, operands),
            horizon => (horizon + 1) << INNER_BITS,
        },
    }
}

impl Moment<'_, '_> {
    /// The state of the term with this id, if it is one of the space's.
    pub(super) fn state(&self, term: Id) -> Option<State> {
        let states = |record| self.tracker.recorder.states(record);
        Some(match self.tracker.sources.get(&term)? {
            Source::Fixed(state) => *state,
            Source::Recorded(place) => states(self.record)[*place],
            Source::Proxy(place, CastTerm { test, named, .. }) => {
                let state = match states(self.step.map_or(self.record, |(before, _)| before))[*place] {
                    HOLDS if *test == Test::Related(Relation::NotAfter) => 1,
                    state => state,
                };
                let Some((_, operand)) = self.step.filter(|_| state != HOLDS) else { return Some(state) };
                let role = named.iter().find(|(named, _)| usize::from(*named) == operand);
                test.step(state, &Run::of(role.map_or(Role::BYSTANDER, |(_, role)| *role)))
            }
        })
    }

    pub(super) fn has_seen(&self, operand: usize) -> bool {
        self.tracker.seen_bit(operand).is_some_and(|(word, bit)| self.record[word] & bit != 0)
    }
}
