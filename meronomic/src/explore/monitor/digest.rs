//! Hashes of spaces and terms that may be stored, as an [`Id`](crate::model::id::Id) may not.
//!
//! They read what a space means and nothing of how it was compiled: the operands' labels in order, and each
//! rule's terms, numbers and connectives. A rule's text, its place among the rules, and the file that declares
//! a primitive play no part. Any change to this file changes the format of checkpoints.

use std::vec::Vec;

use crate::explore::alphabet::Alphabet;
use crate::explore::meter::Meter;
use crate::explore::record::CastTerm;
use crate::explore::rules::reductions;
use crate::explore::states::Map;
use crate::model::form::Form;
use crate::model::formula::Node;
use crate::model::id::Id;
use crate::model::shape::{Operator, Shape};
use crate::model::term::{Dfa, FAILS, Relation, Role, Run, State, Test};

/// Folds `values` with the finaliser of SplitMix64. Order matters.
pub(super) fn digest(values: impl IntoIterator<Item = u64>) -> u64 {
    values.into_iter().fold(0, |hash: u64, value| {
        let hash = (hash ^ value).wrapping_add(0x9e37_79b9_7f4a_7c15);
        let hash = (hash ^ hash >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let hash = (hash ^ hash >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        hash ^ hash >> 31
    })
}

fn of_set(mut members: Vec<u64>) -> u64 {
    members.sort_unstable();
    members.dedup();
    digest(members)
}

pub(super) fn of_space(alphabet: &Alphabet<'_>) -> u64 {
    let labels = alphabet.operands.iter().map(|operand| {
        digest(operand.name().bytes().map(u64::from).chain([256 + u64::from(operand.label.copy)]))
    });
    digest([digest(labels), Walk { alphabet, known: Map::default() }.shape(alphabet.shape)])
}

pub(super) fn of_term(term: &CastTerm<'_>) -> u64 {
    let roles = term.named.iter().map(|(operand, role)| u64::from(*operand) << 16 | u64::from(role.0));
    digest([of_test(term.test, term), digest(roles)])
}

fn of_test(test: Test<'_>, term: &CastTerm<'_>) -> u64 {
    match test {
        Test::At(position) => digest([1, position.into()]),
        Test::Last => digest([2]),
        Test::Same(first, second) => digest([3, first.into(), second.into()]),
        Test::Count { min, max } => digest([4, min.into(), max.into()]),
        Test::Injective => digest([5]),
        Test::Surjective(all) => digest([6, all.into()]),
        Test::Related(relation) => digest([7, number(relation)]),
        Test::Matches(dfa) => digest([8, PatternStates::new(dfa, term).digest]),
        Test::Projected(inner) => digest([9, of_test(*inner, term)]),
        Test::Compare { .. } => unreachable!("it is about groups"),
    }
}

fn number(relation: Relation) -> u64 {
    match relation {
        Relation::After => 0,
        Relation::RightAfter => 1,
        Relation::AfterOwn => 2,
        Relation::Before => 3,
        Relation::RightBefore => 4,
        Relation::BeforeOwn => 5,
        Relation::NotAfter => 6,
        Relation::NotRightAfter => 7,
    }
}

/// The states of a pattern's automaton, numbered breadth first, so that their layout in memory plays no part.
pub(super) struct PatternStates {
    pub states: Vec<State>,
    pub numbers: Map<State, u32>,
    digest: u64,
}

impl PatternStates {
    /// Those of `term`, if it is a pattern.
    pub(super) fn of(term: &CastTerm<'_>) -> Option<Self> {
        let mut test = term.test;
        while let Test::Projected(inner) = test {
            test = *inner;
        }
        if let Test::Matches(dfa) = test { Some(Self::new(dfa, term)) } else { None }
    }

    fn new(dfa: Dfa<'_>, term: &CastTerm<'_>) -> Self {
        let (test, roles) =
            (Test::Matches(dfa), term.named.iter().map(|(_, role)| role.0).max().unwrap_or(0));
        let mut this = Self { states: Vec::new(), numbers: Map::default(), digest: 0 };
        this.note(test.start());
        let mut visited = 0;
        while let Some(&state) = this.states.get(visited) {
            this.digest = digest([this.digest, test.verdict(state).into()]);
            (0..=roles).for_each(|role| this.note(test.step(state, &Run::of(Role(role)))));
            visited += 1;
        }
        this
    }

    fn note(&mut self, state: State) {
        let number = match state {
            FAILS.. => state,
            _ => *self.numbers.entry(state).or_insert_with(|| {
                self.states.push(state);
                self.states.len() as u32 - 1
            }),
        };
        self.digest = digest([self.digest, number.into()]);
    }
}

struct Walk<'a, 's> {
    alphabet: &'a Alphabet<'s>,
    /// Spaces and terms, which may be shared many times over.
    known: Map<Id, u64>,
}

impl<'s> Walk<'_, 's> {
    fn shape(&mut self, shape: &'s Shape<'s>) -> u64 {
        if !shape.admits(Form::Sequence) {
            return 0;
        }
        if let Some(known) = self.known.get(&shape.id) {
            return *known;
        }
        let base = if shape.operator == Operator::Agg {
            digest([1, of_set(shape.parts.slots.iter().map(|part| self.shape(part.shape)).collect())])
        } else {
            let has = self.alphabet.operands.iter().map(|it| shape.operands.find(it.shape.id).is_some());
            digest([2, digest(has.map(u64::from))])
        };
        let mut rules = Vec::new();
        for (holder, reduction) in reductions(shape) {
            for rule in reduction.rules {
                rules.push(digest(
                    reduction.nodes[rule.start..rule.end].iter().map(|it| self.node(it, holder)),
                ));
            }
        }
        *self.known.entry(shape.id).or_insert(digest([base, of_set(rules)]))
    }

    fn node(&mut self, node: &Node<'s>, holder: &'s Shape<'s>) -> u64 {
        match node {
            Node::Term(term) if term.scope.covers(Form::Sequence) => {
                *self.known.entry(term.id).or_insert_with(|| {
                    let cast = CastTerm::new(term, holder, self.alphabet, &mut Meter::new(usize::MAX));
                    of_term(&cast.expect("there is no limit"))
                })
            }
            Node::Term(_) => 0,
            Node::Member(shape) => self.shape(shape),
            Node::Not => 1,
            Node::And => 2,
            Node::Or => 3,
        }
    }
}
