//! Membership in spaces as one Boolean circuit over terms: an and-inverter graph with structural hashing.
//!
//! `a || b` is stored as `!(!a && !b)`. Equal terms and equal subformulas become one gate, whichever spaces
//! they come from. So shared spaces cost once, and many laws hold before any search: "in S and not in S" is
//! `g && !g` for one gate `g`, which folds to false.
//!
//! A circuit is for computons of one form, and a gate reads only gates before it. Building it takes one table
//! look-up for each node of each distinct space.

use super::rule_set::RuleSet;
use crate::model::form::Form;
use crate::model::formula::{FORMULA_STACK, Node, Reduction, Rule, Scope, Selection, Set, Term};
use crate::model::id::Id;
use crate::model::shape::{Operator, Shape};
use crate::model::term::Test;

/// A gate's index times two, plus one if it is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub u32);

pub(crate) const FALSE: Lit = Lit(0);
pub(crate) const TRUE: Lit = Lit(1);

impl Lit {
    pub const fn gate(self) -> usize {
        self.0 as usize / 2
    }

    pub const fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[must_use]
    pub const fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy)]
pub enum Gate<'s> {
    False,
    /// A term, with the shape whose table its sets refer to.
    Atom(Term<'s>, &'s Shape<'s>),
    And(Lit, Lit),
}

/// Keeps the entries of the index for different things apart.
const RELAXED: u128 = 1 << 100;
const KEPT: u128 = 1 << 101;

/// Which of a shape's rules count.
#[derive(Clone, Copy)]
enum Rules {
    All,
    Kept,
}

pub struct Circuit<'m, 's> {
    pub form: Form,
    /// Filled with [`Gate::False`] beyond `len`.
    pub gates: &'m mut [Gate<'s>],
    pub len: usize,
    /// An open-addressed map from fingerprints to literals, in which 0 is a free key.
    keys: &'m mut [u128],
    lits: &'m mut [Lit],
    entries: usize,
    /// The memory was too small, so the circuit means nothing.
    pub overflowed: bool,
    /// Nodes and spaces visited so far.
    pub work: usize,
}

impl<'s, 'm> Circuit<'m, 's> {
    /// `keys` is zeroed and as long as `lits`. Twice as many keys as gates suits most circuits.
    pub const fn new(
        form: Form,
        gates: &'m mut [Gate<'s>],
        keys: &'m mut [u128],
        lits: &'m mut [Lit],
    ) -> Self {
        Self { form, gates, len: 1, keys, lits, entries: 0, overflowed: false, work: 0 }
    }

    const fn place(&self, key: u128) -> usize {
        let size = self.keys.len();
        let mut place = key as u32 as usize % size;
        while self.keys[place] != 0 && self.keys[place] != key {
            place = (place + 1) % size;
        }
        place
    }

    const fn remember(&mut self, place: usize, key: u128, lit: Lit) {
        if self.entries * 4 >= self.keys.len() * 3 {
            self.overflowed = true;
        } else {
            self.entries += (self.keys[place] == 0) as usize;
            (self.keys[place], self.lits[place]) = (key, lit);
        }
    }

    const fn gate(&mut self, key: u128, gate: Gate<'s>) -> Lit {
        let place = self.place(key);
        if self.keys[place] == key {
            return self.lits[place];
        }
        if self.len == self.gates.len() {
            self.overflowed = true;
            return FALSE;
        }
        let lit = Lit(self.len as u32 * 2);
        self.gates[self.len] = gate;
        self.len += 1;
        self.remember(place, key, lit);
        lit
    }

    pub const fn and(&mut self, a: Lit, b: Lit) -> Lit {
        let (low, high) = if a.0 < b.0 { (a.0, b.0) } else { (b.0, a.0) };
        if low == FALSE.0 || low ^ 1 == high {
            FALSE
        } else if low == TRUE.0 || low == high {
            Lit(high)
        } else {
            let pair = (low as u128) << 32 | high as u128;
            let spread = (low as u128 * 0x9e37_79b1 + high as u128 * 0x85eb_ca6b) >> 13;
            self.gate(pair << 32 | spread & 0xffff_ffff, Gate::And(a, b))
        }
    }

    pub const fn or(&mut self, a: Lit, b: Lit) -> Lit {
        self.and(a.not(), b.not()).not()
    }

    /// `term` as a gate, whatever its scope.
    pub const fn atom(&mut self, term: Term<'s>, shape: &'s Shape<'s>) -> Lit {
        self.gate(term.id.0, Gate::Atom(term, shape))
    }

    /// True for the members of `shape`.
    pub const fn member(&mut self, shape: &'s Shape<'s>) -> Lit {
        self.lower(shape, Rules::All)
    }

    /// Like [`Self::member`], as if the reductions of `shape` had only the `chosen` rules, and they and its
    /// parts only the `kept` ones. Once per circuit.
    pub(super) const fn relaxed_member(
        &mut self,
        shape: &'s Shape<'s>,
        chosen: Option<&RuleSet>,
        kept: Option<&[Rule<'s>]>,
    ) -> Lit {
        let (which, mut kept) =
            if let Some(kept) = kept { (Rules::Kept, kept) } else { (Rules::All, &[] as &[_]) };
        while let [rule, rest @ ..] = kept {
            self.remember(self.place(rule.id.0 ^ KEPT), rule.id.0 ^ KEPT, TRUE);
            kept = rest;
        }
        let Some(chosen) = chosen else { return self.lower(shape, which) };
        if !shape.admits(self.form) {
            return FALSE;
        }
        let (mut all, mut walk) = (self.unreduced(shape, which), chosen.walk(shape));
        while let (false, Some((holder, reduction, rule))) = (self.overflowed, walk.next()) {
            if matches!(which, Rules::All) || self.keys[self.place(rule.id.0 ^ KEPT)] != 0 {
                let lit = self.rule(holder, reduction, rule);
                all = self.and(all, lit);
            }
            self.work += 1;
        }
        all
    }

    const fn unreduced(&mut self, shape: &'s Shape<'s>, which: Rules) -> Lit {
        match shape.operator {
            Operator::Primitive => {
                let itself = Selection { set: Set::Itself, id: shape.unreduced_id };
                self.atom(Term::new(Test::At(1), itself, Selection::NOTHING, Scope::Both), shape)
            }
            Operator::Seq | Operator::Par => {
                let foreign = Selection { set: Set::Foreign, id: Id(!shape.operands_id.0) };
                self.atom(Term::count(foreign, 0, 0), shape)
            }
            Operator::Agg => {
                let (mut any, mut parts) = (FALSE, shape.parts.slots);
                while let [part, rest @ ..] = parts {
                    let lit = self.lower(part.shape, which);
                    (any, parts) = (self.or(any, lit), rest);
                }
                any
            }
        }
    }

    const fn lower(&mut self, shape: &'s Shape<'s>, which: Rules) -> Lit {
        self.work += 1;
        if self.overflowed || !shape.admits(self.form) {
            return FALSE;
        }
        let key = if let Rules::Kept = which { shape.id.0 ^ RELAXED } else { shape.id.0 };
        let place = self.place(key);
        if self.keys[place] == key {
            return self.lits[place];
        }
        let mut all = self.unreduced(shape, which);
        let mut link = shape;
        while let Some(reduction) = &link.reduction {
            let mut rules = reduction.rules;
            while let ([rule, rest @ ..], false) = (rules, self.overflowed) {
                if matches!(which, Rules::All) || self.keys[self.place(rule.id.0 ^ KEPT)] != 0 {
                    let lit = self.rule(link, reduction, rule);
                    all = self.and(all, lit);
                }
                rules = rest;
            }
            self.work += reduction.rules.len() / 4;
            link = reduction.base;
        }
        self.remember(self.place(key), key, all);
        all
    }

    /// True where `rule`, of the reduction that made `shape`, holds.
    pub(crate) const fn rule(
        &mut self,
        shape: &'s Shape<'s>,
        reduction: &Reduction<'s>,
        rule: &Rule<'s>,
    ) -> Lit {
        let mut stack = [FALSE; FORMULA_STACK];
        let (mut len, mut index) = (0, rule.start);
        self.work += rule.end - rule.start;
        while index < rule.end && !self.overflowed {
            let (popped, lit) = match &reduction.nodes[index] {
                Node::Term(term) if term.scope.covers(self.form) => (0, self.atom(*term, shape)),
                Node::Term(_) => (0, FALSE),
                Node::Member(other) => (0, self.lower(other, Rules::All)),
                Node::Not => (1, stack[len - 1].not()),
                Node::And => (2, self.and(stack[len - 2], stack[len - 1])),
                Node::Or => (2, self.or(stack[len - 2], stack[len - 1])),
            };
            stack[len - popped] = lit;
            len = len - popped + 1;
            index += 1;
        }
        stack[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::shape::EMPTY;

    #[test]
    fn equal_formulas_share_a_gate_until_there_is_no_room() {
        let (mut gates, mut keys, mut lits) = ([Gate::False; 4], [0; 8], [FALSE; 8]);
        let mut circuit = Circuit::new(Form::Sequence, &mut gates, &mut keys, &mut lits);
        let [a, b, again] =
            [1, 2, 1].map(|len| circuit.atom(Term::count(Selection::EVERYTHING, len, len), &EMPTY));
        let both = circuit.and(a, b);
        assert_eq!([again, circuit.or(b.not(), a.not())], [a, both.not()]);
        assert_eq!([circuit.and(both, both.not()), circuit.and(TRUE, both)], [FALSE, both]);
        assert!(!circuit.overflowed);
        circuit.or(a, b);
        assert!(circuit.overflowed);
    }
}
