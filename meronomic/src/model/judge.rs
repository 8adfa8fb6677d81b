//! Decides whether one computon is a member of a space, and which rules it breaks.

use super::element::Element;
use super::form::Form;
use super::formula::{Node, OperandBits, Reduction, Rule, Term};
use super::id::Id;
use super::shape::{Operator, Shape};
use super::term::{FAILS, Role, Run, Test};

const MEMO: usize = 256;

/// Remembers a yes or no for recent shapes, so that a shared one is not visited once per path to it.
struct Memo([u128; MEMO]);

impl Memo {
    /// Ids differ between builds, so two shapes may want one place. Neighbours take the overflow.
    const PROBES: usize = 8;

    const fn place(&self, id: u128) -> usize {
        let home = (id >> 1) as usize % (MEMO - Self::PROBES);
        let mut place = home;
        while place < home + Self::PROBES {
            if self.0[place] == 0 || self.0[place] >> 1 == id >> 1 {
                return place;
            }
            place += 1;
        }
        home
    }

    const fn get(&self, Id(id): Id) -> Option<bool> {
        let entry = self.0[self.place(id)];
        if entry >> 1 == id >> 1 { Some(entry & 1 == 1) } else { None }
    }

    const fn set(&mut self, Id(id): Id, answer: bool) {
        self.0[self.place(id)] = id & !1 | answer as u128;
    }
}

pub(crate) struct Judge<'c> {
    form: Form,
    elements: &'c [Element<'c>],
    members: Memo,
    /// Units of work left. Once it is negative, answers mean nothing.
    pub allowance: i64,
}

impl<'c> Judge<'c> {
    /// In a sequence, an element with a `count` above 1 stands that many times in a row.
    pub(crate) const fn new(form: Form, elements: &'c [Element<'c>]) -> Self {
        Self { form, elements, members: Memo([0; MEMO]), allowance: i64::MAX }
    }

    pub(crate) const fn is_member<'s>(&mut self, shape: &'s Shape<'s>) -> bool {
        if !shape.admits(self.form) || self.allowance < 0 {
            return false;
        }
        if let Some(answer) = self.members.get(shape.id) {
            return answer;
        }
        let mut answer = self.is_unreduced_member(shape);
        let mut link = shape;
        while let (true, Some(reduction)) = (answer, &link.reduction) {
            let mut rules = reduction.rules;
            while let (true, [rule, rest @ ..]) = (answer, rules) {
                answer = self.obeys(link, reduction, rule);
                rules = rest;
            }
            link = reduction.base;
        }
        self.members.set(shape.id, answer);
        answer
    }

    const fn is_unreduced_member<'s>(&mut self, shape: &'s Shape<'s>) -> bool {
        match (shape.operator, self.form) {
            (Operator::Primitive, _) => self.elements[0].operand.shape.id.0 == shape.unreduced_id.0,
            (Operator::Seq | Operator::Par, _) => self.uses_only_operands(shape),
            (Operator::Agg, Form::Primitive)
                if shape.parts.find(self.elements[0].operand.shape.id).is_some() =>
            {
                true
            }
            (Operator::Agg, _) => {
                let mut parts = shape.parts.slots;
                while let [part, rest @ ..] = parts {
                    self.allowance -= 1;
                    if self.is_member(part.shape) {
                        return true;
                    }
                    parts = rest;
                }
                false
            }
        }
    }

    const fn uses_only_operands(&mut self, shape: &Shape<'_>) -> bool {
        let mut elements = self.elements;
        while let [element, rest @ ..] = elements {
            self.allowance -= 1;
            if shape.operands.find(element.operand.shape.id).is_none() {
                return false;
            }
            elements = rest;
        }
        true
    }

    const fn obeys<'s>(&mut self, shape: &Shape<'s>, reduction: &Reduction<'s>, rule: &Rule<'s>) -> bool {
        // A stack of truth values, with the top in the lowest bit.
        let mut stack: u128 = 0;
        let mut index = rule.start;
        while index < rule.end && self.allowance >= 0 {
            self.allowance -= 1;
            stack = match &reduction.nodes[index] {
                Node::Term(term) => stack << 1 | self.holds(shape, term) as u128,
                Node::Member(other) => stack << 1 | self.is_member(other) as u128,
                Node::Not => stack ^ 1,
                Node::And => (stack >> 1) & (stack | !1),
                Node::Or => (stack >> 1) | (stack & 1),
            };
            index += 1;
        }
        stack & 1 == 1
    }

    pub(crate) const fn holds<'s>(&mut self, shape: &Shape<'s>, term: &Term<'s>) -> bool {
        if !term.scope.covers(self.form) {
            return false;
        }
        let tells_operands_apart = term.test.traits().tells_operands_apart();
        let mut seen: OperandBits = [0; _];
        let mut state = term.test.start();
        let mut run = Run { position: 0, ..Run::of(Role::BYSTANDER) };
        let mut elements = self.elements;
        while let (true, [element, rest @ ..]) = (state < FAILS && self.allowance >= 0, elements) {
            self.allowance -= 1;
            let id = element.operand.shape.id;
            run.position = run.position.saturating_add(run.times);
            run.times = element.count;
            run.role = term.role(shape, id);
            if tells_operands_apart {
                let Some(index) = shape.operands.find(id) else { return false };
                run.operand = index as u32;
                run.is_new = seen[index / 128] >> (index % 128) & 1 == 0;
                seen[index / 128] |= 1 << (index % 128);
                run.repeats = match (self.form, term.test) {
                    (Form::Parallel, Test::Injective) => {
                        self.count_recurs(self.elements.len() - elements.len())
                    }
                    _ => !run.is_new || run.times > 1,
                };
            }
            state = term.test.step(state, &run);
            elements = rest;
        }
        term.test.verdict(state)
    }

    const fn count_recurs(&mut self, index: usize) -> bool {
        self.allowance -= index as i64 / 4;
        let mut earlier = 0;
        while earlier < index && self.elements[earlier].count != self.elements[index].count {
            earlier += 1;
        }
        earlier < index
    }

    /// Writes the rules that keep the computon out of `shape` to `broken`, in written order, and returns
    /// how many were written. A union lists the rules of each part that has the computon's operands, so a
    /// computon that fits no part breaks none.
    pub(crate) const fn broken_rules<'s>(&mut self, shape: &'s Shape<'s>, broken: &mut [&'s str]) -> usize {
        let len = self.list_backwards(shape, &mut Memo([0; MEMO]), broken, 0);
        let mut index = 0;
        while index < len / 2 {
            broken.swap(index, len - 1 - index);
            index += 1;
        }
        len
    }

    const fn list_backwards<'s>(
        &mut self,
        shape: &'s Shape<'s>,
        listed: &mut Memo,
        broken: &mut [&'s str],
        mut len: usize,
    ) -> usize {
        let fits = shape.admits(self.form) && (shape.is_primitive() || self.uses_only_operands(shape));
        if !fits || listed.get(shape.id).is_some() {
            return len;
        }
        let mut link = shape;
        while let Some(reduction) = &link.reduction {
            let mut rules = reduction.rules;
            while let [rest @ .., rule] = rules {
                if len < broken.len() && !self.obeys(link, reduction, rule) && self.allowance >= 0 {
                    broken[len] = rule.text;
                    len += 1;
                }
                rules = rest;
            }
            link = reduction.base;
        }
        if !self.is_unreduced_member(shape) {
            let mut parts = shape.parts.slots;
            while let [rest @ .., part] = parts {
                len = self.list_backwards(part.shape, listed, broken, len);
                parts = rest;
            }
        }
        listed.set(shape.id, true);
        len
    }
}
