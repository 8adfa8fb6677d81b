//! Which terms a sequence's membership rests on.
//!
//! A formula is evaluated with its reasons. A true `&&` rests on both sides, and a false one on either
//! false side: the one with fewer terms that mind the order. `||` is the mirror image. A space that several
//! rules test is read once, so the cost is one evaluation of each term.

use std::collections::HashMap;
use std::vec::Vec;

use super::sequence::Sequence;
use super::terms::{Fact, minds_order};
use crate::model::form::Form;
use crate::model::formula::Node;
use crate::model::id::Id;
use crate::model::shape::{Operator, Shape};

#[derive(Clone, Copy)]
struct GroundId(usize);

enum Ground<'s> {
    Fact(Fact<'s>),
    Both(GroundId, GroundId),
}

/// A truth value, and what it rests on.
#[derive(Clone, Copy)]
struct Reading {
    holds: bool,
    /// `None` if the value is the same in every order.
    ground: Option<GroundId>,
    /// The facts below `ground`. It saturates.
    facts: u32,
}

impl Reading {
    const fn in_any_order(holds: bool) -> Self {
        Self { holds, ground: None, facts: 0 }
    }

    const fn not(self) -> Self {
        Self { holds: !self.holds, ..self }
    }
}

pub(super) struct Grounds<'q, 's> {
    sequence: &'q Sequence<'q, 's>,
    /// Each is taken when its facts are listed.
    grounds: Vec<Option<Ground<'s>>>,
    members: HashMap<Id, Reading>,
}

impl<'q, 's> Grounds<'q, 's> {
    pub(super) fn new(sequence: &'q Sequence<'q, 's>) -> Self {
        Self { sequence, grounds: Vec::new(), members: HashMap::new() }
    }

    /// Facts that together make any order of the sequence a member. `None` if it is no member.
    pub(super) fn of_membership(mut self, shape: &'s Shape<'s>) -> Option<Vec<Fact<'s>>> {
        let reading = self.member(shape);
        let (mut facts, mut unvisited) = (Vec::new(), Vec::from_iter(reading.ground));
        while let Some(GroundId(index)) = unvisited.pop() {
            match self.grounds[index].take() {
                Some(Ground::Fact(fact)) => facts.push(fact),
                Some(Ground::Both(left, right)) => unvisited.extend([right, left]),
                None => {}
            }
        }
        reading.holds.then_some(facts)
    }

    fn member(&mut self, shape: &'s Shape<'s>) -> Reading {
        if !shape.admits(Form::Sequence) || !self.sequence.uses_only_operands_of(shape) {
            return Reading::in_any_order(false);
        }
        if let Some(known) = self.members.get(&shape.id) {
            return *known;
        }
        let mut reading = Reading::in_any_order(shape.operator == Operator::Seq);
        for part in shape.parts.slots {
            let part = self.member(part.shape);
            reading = self.or(reading, part);
        }
        let (mut link, mut stack) = (shape, Vec::new());
        while let Some(reduction) = &link.reduction {
            for rule in reduction.rules {
                reduction.nodes[rule.start..rule.end]
                    .iter()
                    .for_each(|node| self.read(link, node, &mut stack));
                reading = self.and(reading, pop(&mut stack));
            }
            link = reduction.base;
        }
        self.members.insert(shape.id, reading);
        reading
    }

    fn read(&mut self, holder: &'s Shape<'s>, node: &'s Node<'s>, stack: &mut Vec<Reading>) {
        let reading = match node {
            Node::Term(term) => {
                let fact = Fact { holder, term, holds: self.sequence.satisfies(holder, term) };
                if minds_order(fact, self.sequence) {
                    Reading { holds: fact.holds, ground: Some(self.add(Ground::Fact(fact))), facts: 1 }
                } else {
                    Reading::in_any_order(fact.holds)
                }
            }
            Node::Member(other) => self.member(other),
            Node::Not => pop(stack).not(),
            Node::And | Node::Or => {
                let (right, left) = (pop(stack), pop(stack));
                if matches!(node, Node::And) { self.and(left, right) } else { self.or(left, right) }
            }
        };
        stack.push(reading);
    }

    fn and(&mut self, left: Reading, right: Reading) -> Reading {
        match (left.holds, right.holds) {
            (true, true) => {
                let ground = match (left.ground, right.ground) {
                    (Some(left), Some(right)) => Some(self.add(Ground::Both(left, right))),
                    (left, right) => left.or(right),
                };
                Reading { holds: true, ground, facts: left.facts.saturating_add(right.facts) }
            }
            (true, false) => right,
            (false, false) if right.facts < left.facts => right,
            (false, _) => left,
        }
    }

    fn or(&mut self, left: Reading, right: Reading) -> Reading {
        self.and(left.not(), right.not()).not()
    }

    fn add(&mut self, ground: Ground<'s>) -> GroundId {
        self.grounds.push(Some(ground));
        GroundId(self.grounds.len() - 1)
    }
}

fn pop(stack: &mut Vec<Reading>) -> Reading {
    stack.pop().expect("a rule is in postfix order")
}
