//! A clause as Boolean structure over terms: postfix words, with each `S.contains(p)` written out.
//!
//! It is read in four values, so that a machine knows when its rule is settled. They are ordered, which makes
//! `&&` the minimum and `||` the maximum.

use super::clause::{Clause, Content};
use super::memory::{Memory, Range, Result, spend, within};
use crate::model::form::Form;
use crate::model::formula::{Node, Selection, Set, Term};
use crate::model::id::Id;
use crate::model::shape::{EMPTY, Operator, Shape};
use crate::model::term::{FAILS, HOLDS, UNBOUNDED};

/// False, whatever follows.
pub(super) const NEVER: u32 = 0;
pub(super) const NOT_YET: u32 = 1;
pub(super) const SO_FAR: u32 = 2;
/// True, whatever follows.
pub(super) const ALWAYS: u32 = 3;

// The words of a formula. Each `ATOM` reads the next of its atoms.
const ATOM: u32 = 0;
const FALSE: u32 = 1;
const NOT: u32 = 2;
const AND: u32 = 3;
const OR: u32 = 4;

/// A term, with the shape whose table its sets refer to.
#[derive(Clone, Copy)]
pub(super) struct Atom<'s> {
    pub term: Term<'s>,
    pub holder: &'s Shape<'s>,
    /// The first slot that can change its state, and one past the last.
    pub first: u32,
    pub reach: u32,
}

impl Atom<'_> {
    pub(super) const VACANT: Self =
        Self { term: Term::count(Selection::NOTHING, 0, 0), holder: &EMPTY, first: 0, reach: 0 };
}

impl<'s> Memory<'_, 's> {
    /// Appends the words and the atoms of `clause`, as it reads a computon of this form.
    pub(super) const fn lower(&mut self, clause: &Clause<'s>, form: Form) -> Result<Range> {
        let start = self.words.len;
        within!(match clause.content {
            Content::Formula { nodes, start, end } =>
                self.lower_nodes(nodes, (start, end), clause.holder, form),
            Content::Count { slot, min, max } => {
                self.atom(Term::count(Selection::one(clause.holder, slot), min, max), clause.holder)
            }
        });
        Ok(Range { start, end: self.words.len })
    }

    const fn atom(&mut self, term: Term<'s>, holder: &'s Shape<'s>) -> Result<u32> {
        within!(self.atoms.push(Atom { term, holder, first: 0, reach: 0 }));
        self.words.push(ATOM)
    }

    const fn lower_nodes(
        &mut self,
        nodes: &[Node<'s>],
        (mut at, end): (usize, usize),
        holder: &'s Shape<'s>,
        form: Form,
    ) -> Result<u32> {
        while at < end {
            spend!(self, 5);
            within!(match &nodes[at] {
                Node::Term(term) if term.scope.covers(form) => self.atom(*term, holder),
                Node::Term(_) => self.words.push(FALSE),
                Node::Member(shape) => self.lower_member(shape, form),
                Node::Not => self.words.push(NOT),
                Node::And => self.words.push(AND),
                Node::Or => self.words.push(OR),
            });
            at += 1;
        }
        Ok(0)
    }

    const fn lower_member(&mut self, shape: &'s Shape<'s>, form: Form) -> Result<u32> {
        spend!(self, 20);
        if !shape.admits(form) {
            return self.words.push(FALSE);
        }
        if let Operator::Agg = shape.operator {
            within!(self.words.push(FALSE));
            let mut parts = shape.parts.slots;
            while let [part, rest @ ..] = parts {
                within!(self.lower_member(part.shape, form));
                within!(self.words.push(OR));
                parts = rest;
            }
        } else {
            // A run may be empty, but a member never is.
            let foreign = Selection { set: Set::Foreign, id: Id::NOTHING };
            within!(self.atom(Term::count(Selection::EVERYTHING, 1, UNBOUNDED), shape));
            within!(self.atom(Term::count(foreign, 0, 0), shape));
            within!(self.words.push(AND));
        }
        let mut link = shape;
        while let Some(reduction) = &link.reduction {
            let mut rules = reduction.rules;
            while let [rule, rest @ ..] = rules {
                within!(self.lower_nodes(reduction.nodes, (rule.start, rule.end), link, form));
                within!(self.words.push(AND));
                rules = rest;
            }
            link = reduction.base;
        }
        Ok(0)
    }

    /// The value of `formula`, whose atoms start at `atom` and have their states from the word `state` on.
    pub(super) const fn evaluate(
        &mut self,
        formula: Range,
        mut atom: usize,
        mut state: usize,
    ) -> Result<u32> {
        let bottom = within!(self.words.take((formula.end - formula.start) as usize));
        let words = &mut *self.words.items;
        let (mut top, mut at) = (bottom, formula.start as usize);
        while at < formula.end as usize {
            let (popped, value) = match words[at] {
                ATOM => {
                    let value = match words[state] {
                        FAILS => NEVER,
                        HOLDS => ALWAYS,
                        open if self.atoms.items[atom].term.test.verdict(open) => SO_FAR,
                        _ => NOT_YET,
                    };
                    (atom, state) = (atom + 1, state + 1);
                    (0, value)
                }
                FALSE => (0, NEVER),
                NOT => (1, ALWAYS - words[top - 1]),
                word if (word == AND) == (words[top - 1] < words[top - 2]) => (2, words[top - 1]),
                _ => (2, words[top - 2]),
            };
            words[top - popped] = value;
            (top, at) = (top - popped + 1, at + 1);
        }
        self.words.len = bottom as u32;
        Ok(words[bottom])
    }
}
