//! Reads what a space's rules say outright about single operands, in one pass.
//!
//! | A rule that has, under `&&` | Gives |
//! |---|---|
//! | `p.count(A) ~ n`, `p.len() ~ n`, `p(i) == A`, `p.is_injective()`, `p.is_surjective()` | bounds on counts |
//! | `p.every(A).after(B)`, `p.every(A).before(B)` and their stricter kinds | A needs B, and an order |
//! | `p.no(A).after(B)` | an order |
//! | `implies(p.contains(A), p.contains(B))` | A needs B |
//! | `!(p.contains(A) && p.contains(B))` | both orders, which no computon with both can keep |
//!
//! Every fact is true of every member. Whatever is not understood, or finds no room, is left out.

use crate::model::claim::{self, Claim};
use crate::model::form::Form;
use crate::model::formula::{Casting, Node, Set, Term};
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::Shape;
use crate::model::term::{Relation, Test, UNBOUNDED, machine_only};
use crate::proof::Budget;
use crate::proof::rule_set::{RuleNumber, RuleSet};

/// An operand's place in its space's table.
#[derive(Clone, Copy)]
pub(super) struct SlotId(pub u16);

/// The tightest limit on a count, and the rule that sets it.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub count: u32,
    pub rule: RuleNumber,
}

/// An operand that stands in a certain place, and the rule that says so.
#[derive(Clone, Copy)]
pub(super) struct Pin {
    pub slot: SlotId,
    pub rule: RuleNumber,
}

const NO_MINIMUM: Bound = Bound { count: 0, rule: RuleNumber::NONE };
const NO_MAXIMUM: Bound = Bound { count: UNBOUNDED, rule: RuleNumber::NONE };

/// What an arrow from one operand to another says, if both occur.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(super) enum Kind {
    /// If the one occurs, so does the other.
    Needs,
    /// The one starts after the other starts, and needs it.
    StartsAfter,
    /// The one ends after the other ends, which needs it.
    EndsAfter,
    /// The one starts after the other ends.
    Trails,
    /// The one may have to wait for the other, which stands in an `any(…)`. It proves nothing.
    MayWait,
}

/// An arrow's index plus one, or 0 at the end of a list.
#[derive(Clone, Copy)]
pub(super) struct Link(pub u16);

#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub to: SlotId,
    pub next: Link,
    pub kind: Kind,
    pub rule: RuleNumber,
}

impl Arrow {
    pub(super) const VACANT: Self =
        Self { to: SlotId(0), next: Link(0), kind: Kind::Needs, rule: RuleNumber(0) };
}

/// A directed graph on operands, as adjacency lists.
pub(super) struct Arrows<'m> {
    pub first: [Link; MAX_OPERANDS],
    pub all: &'m mut [Arrow],
    len: usize,
    room: usize,
}

impl<'m> Arrows<'m> {
    const fn new(all: &'m mut [Arrow]) -> Self {
        debug_assert!(all.len() <= u16::MAX as usize);
        Self { first: [Link(0); _], room: all.len(), all, len: 0 }
    }

    const fn add(&mut self, from: SlotId, to: SlotId, kind: Kind, rule: RuleNumber) {
        if self.len < self.room {
            self.all[self.len] = Arrow { to, next: self.first[from.0 as usize], kind, rule };
            self.len += 1;
            self.first[from.0 as usize] = Link(self.len as u16);
        }
    }
}

pub(super) struct Facts<'m> {
    form: Form,
    pub operands: usize,
    pub min: [Bound; MAX_OPERANDS],
    pub max: [Bound; MAX_OPERANDS],
    pub min_len: Bound,
    pub max_len: Bound,
    pub needs: Arrows<'m>,
    pub waits: Arrows<'m>,
    /// The operands that some rule puts first and last.
    pub opener: Option<Pin>,
    pub closer: Option<Pin>,
    /// Two rules that put different operands in one of those places.
    pub rivals: Option<[RuleNumber; 2]>,
    /// If given, it gathers the ordering rules, and only those make arrows.
    pub ordering_rules: Option<&'m mut RuleSet>,
    /// By slot: it needs one of several operands.
    pub has_choice: [bool; MAX_OPERANDS],
    /// Some rule puts an operand right next to another.
    pub has_neighbours: bool,
    /// The rule being read.
    rule: RuleNumber,
    work: usize,
}

impl<'m> Facts<'m> {
    pub(super) const fn new(
        form: Form,
        operands: usize,
        ordering_rules: Option<&'m mut RuleSet>,
        [needs, waits]: [&'m mut [Arrow]; 2],
    ) -> Self {
        Self {
            form,
            operands,
            min: [NO_MINIMUM; _],
            max: [NO_MAXIMUM; _],
            min_len: Bound { count: 1, ..NO_MINIMUM },
            max_len: NO_MAXIMUM,
            needs: Arrows::new(needs),
            waits: Arrows::new(waits),
            opener: None,
            closer: None,
            rivals: None,
            has_neighbours: false,
            ordering_rules,
            has_choice: [false; _],
            rule: RuleNumber(0),
            work: 0,
        }
    }

    /// Reads the newest rules first, for as long as the budget lasts.
    pub(super) const fn read(&mut self, mut holder: &Shape<'_>, budget: &mut Budget) {
        let limit = budget.units();
        while let Some(reduction) = &holder.reduction {
            let mut rules = reduction.rules;
            while let [earlier @ .., rule] = rules
                && self.rule.0 < RuleNumber::NONE.0
                && self.work < limit
            {
                match &reduction.nodes[rule.start] {
                    Node::Term(term) if rule.end == rule.start + 1 => self.term(holder, term, true),
                    _ if matches!(rule.claims[0].kind, claim::Kind::Brings | claim::Kind::Excludes) => {
                        if let (Form::Sequence, None) = (self.form, &self.ordering_rules) {
                            self.presence(rule.claims[0]);
                            self.presence(rule.claims[1]);
                        }
                    }
                    _ => self.formula(holder, reduction.nodes.split_at(rule.end).0.split_at(rule.start).1),
                }
                (rules, self.rule.0, self.work) = (earlier, self.rule.0 + 1, self.work + 5);
            }
            holder = reduction.base;
        }
        budget.spend(self.work);
    }

    /// Postfix order read backwards has each connective before its sides.
    const fn formula(&mut self, holder: &Shape<'_>, mut nodes: &[Node<'_>]) {
        self.work += 3 * nodes.len();
        // The truth that each subformula still to be read must have, with the next in the lowest bit.
        let mut truths = 1_u128;
        while let [rest @ .., node] = nodes {
            let holds = truths & 1 == 1;
            (nodes, truths) = match (node, holds) {
                (Node::Not, _) => (rest, truths ^ 1),
                (Node::And, true) | (Node::Or, false) => (rest, truths << 1 | holds as u128),
                (Node::And | Node::Or, _) => (without_both_sides(rest), truths >> 1),
                (Node::Term(term), _) => {
                    self.term(holder, term, holds);
                    (rest, truths >> 1)
                }
                (Node::Member(_), _) => (rest, truths >> 1),
            };
        }
    }

    const fn presence(&mut self, Claim { kind, x, y }: Claim) {
        let (x, y) = (SlotId(x), SlotId(y));
        if let claim::Kind::Brings = kind {
            self.needs.add(x, y, Kind::Needs, self.rule);
        } else if let claim::Kind::Excludes = kind {
            self.waits.add(x, y, Kind::Trails, self.rule);
            self.waits.add(y, x, Kind::Trails, self.rule);
        }
    }

    const fn term(&mut self, holder: &Shape<'_>, term: &Term<'_>, holds: bool) {
        if !matches!(term.casting, Casting::Sets) || !term.scope.covers(self.form) {
            return;
        }
        match (term.test, holds) {
            (Test::Related(relation), true) => match (term.x, term.y) {
                (Set::One(x), Set::One(y)) => self.order(relation, SlotId(x), SlotId(y), true),
                _ => self.order_sets(holder, relation, term.x, term.y),
            },
            (Test::Count { .. }, _) => {
                if let Some((min, max)) = term.test.bounds(holds) {
                    self.count(holder, term.x, min, max);
                }
            }
            (Test::At(position), true) => {
                self.count(holder, Set::Everything, position, UNBOUNDED);
                self.count(holder, term.x, 1, UNBOUNDED);
                if let (1, Set::One(slot)) = (position, term.x) {
                    self.opener = self.pin(self.opener, slot);
                }
            }
            (Test::Last, true) => {
                if let Set::One(slot) = term.x {
                    self.bound(SlotId(slot), 1, UNBOUNDED);
                    self.closer = self.pin(self.closer, slot);
                }
            }
            (Test::Injective, true) if matches!(self.form, Form::Sequence) => self.bound_each(0, 1),
            (Test::Surjective(all), true) if all as usize == self.operands => self.bound_each(1, UNBOUNDED),
            (
                Test::At(_)
                | Test::Last
                | Test::Same(..)
                | Test::Compare { .. }
                | Test::Injective
                | Test::Surjective(_)
                | Test::Related(_)
                | machine_only!(),
                _,
            ) => {}
        }
    }

    const fn pin(&mut self, known: Option<Pin>, slot: u16) -> Option<Pin> {
        if let Some(other) = known
            && other.slot.0 != slot
        {
            self.rivals = Some([other.rule, self.rule]);
        }
        Some(Pin { slot: SlotId(slot), rule: self.rule })
    }

    const fn count(&mut self, holder: &Shape<'_>, set: Set, min: u32, max: u32) {
        match set {
            Set::One(slot) => self.bound(SlotId(slot), min, max),
            Set::Everything => {
                if min > self.min_len.count {
                    self.min_len = Bound { count: min, rule: self.rule };
                }
                if max < self.max_len.count {
                    self.max_len = Bound { count: max, rule: self.rule };
                }
            }
            Set::Any(_) if max != UNBOUNDED => {
                let mut members = Members::of(set, holder);
                while let Some(slot) = members.next() {
                    self.bound(slot, 0, max);
                    self.work += 3;
                }
            }
            Set::Any(_) | Set::Nothing | Set::Own | Set::Foreign | Set::Itself => {}
        }
    }

    const fn bound(&mut self, SlotId(slot): SlotId, min: u32, max: u32) {
        if min > self.min[slot as usize].count {
            self.min[slot as usize] = Bound { count: min, rule: self.rule };
        }
        if max < self.max[slot as usize].count {
            self.max[slot as usize] = Bound { count: max, rule: self.rule };
        }
    }

    const fn bound_each(&mut self, min: u32, max: u32) {
        let mut slot = 0;
        while slot < self.operands {
            self.bound(SlotId(slot as u16), min, max);
            slot += 1;
        }
        self.work += 2 * slot;
    }

    const fn order_sets(&mut self, holder: &Shape<'_>, relation: Relation, xs: Set, ys: Set) {
        let mut members = Members::of(xs, holder);
        while self.waits.len < self.waits.room
            && !matches!(relation, Relation::NotRightAfter)
            && let Some(x) = members.next()
        {
            let mut others = Members::of(ys, holder);
            while let Some(y) = others.next() {
                self.order(relation, x, y, matches!(ys, Set::One(_)));
                self.work += 5;
            }
        }
    }

    /// `x` stands so to `y`, or unless `is_only_y`, to one of a set that has it.
    const fn order(&mut self, relation: Relation, x: SlotId, y: SlotId, is_only_y: bool) {
        let (later, earlier, kind) = match relation {
            Relation::After | Relation::RightAfter | Relation::AfterOwn => (x, y, Kind::StartsAfter),
            Relation::Before | Relation::RightBefore | Relation::BeforeOwn => (y, x, Kind::EndsAfter),
            Relation::NotAfter if x.0 == y.0 => return self.bound(x, 0, 1),
            Relation::NotAfter => (y, x, Kind::Trails),
            Relation::NotRightAfter => return,
        };
        self.has_neighbours |= matches!(relation, Relation::RightAfter | Relation::RightBefore);
        if let Some(rules) = &mut self.ordering_rules {
            rules.insert(self.rule);
        }
        match kind {
            Kind::Trails => self.waits.add(later, earlier, kind, self.rule),
            _ if is_only_y => {
                self.waits.add(later, earlier, kind, self.rule);
                self.needs.add(x, y, Kind::Needs, self.rule);
            }
            _ => {
                self.waits.add(later, earlier, Kind::MayWait, self.rule);
                self.has_choice[x.0 as usize] = true;
            }
        }
    }
}

/// The nodes before the last two subformulas.
const fn without_both_sides<'n, 's>(mut nodes: &'n [Node<'s>]) -> &'n [Node<'s>] {
    let mut missing = 2;
    while let ([rest @ .., node], 1..) = (nodes, missing) {
        missing += match node {
            Node::Term(_) | Node::Member(_) => -1,
            Node::Not => 0,
            Node::And | Node::Or => 1,
        };
        nodes = rest;
    }
    nodes
}

/// The operands that a set lists. Sets that list none, such as [`Set::Everything`], give none.
struct Members<'s> {
    bits: u128,
    base: u16,
    later: &'s [u128],
}

impl<'s> Members<'s> {
    const fn of(set: Set, holder: &Shape<'s>) -> Self {
        match (set, &holder.reduction) {
            (Set::One(slot), _) => Self { bits: 1, base: slot, later: &[] },
            (Set::Any(index), Some(reduction)) => {
                let [bits, later @ ..] = &reduction.sets[index as usize];
                Self { bits: *bits, base: 0, later }
            }
            _ => Self { bits: 0, base: 0, later: &[] },
        }
    }

    const fn next(&mut self) -> Option<SlotId> {
        while self.bits == 0 {
            let [bits, later @ ..] = self.later else { return None };
            *self = Self { bits: *bits, base: self.base + 128, later };
        }
        let slot = self.base + self.bits.trailing_zeros() as u16;
        self.bits &= self.bits - 1;
        Some(SlotId(slot))
    }
}
