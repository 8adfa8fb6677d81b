//! Decides whether one computon is a member of a space, and which rules it breaks.
//!
//! Each term's machine is run over the elements. Where a sequence meets several rules, it is first read once
//! into a [`Summary`], which confirms most of them at a glance: length plus rules, in place of length times rules.

use super::claim::Kind;
use super::element::Element;
use super::form::Form;
use super::formula::{Casting, Node, OperandBits, Reduction, Rule, Set, Term};
use super::id::Id;
use super::limits::MAX_OPERANDS;
use super::shape::{Operator, Shape};
use super::summary::{Reading, Summary};
use super::term::{FAILS, IN_X, IN_Y, Role, Run, State};

const MEMO: usize = 256;
/// A summary costs about as much as running this many terms.
const FEWEST_SUMMARISED_RULES: usize = 3;
/// Most spaces have no more operands, and so need only clear a small summary.
const FEW_OPERANDS: usize = 64;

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

/// What is still to be checked of a space.
#[derive(Clone, Copy)]
enum Left {
    NoMember,
    AllRules,
    RulesWithoutClaims,
    Nothing,
}

/// How one term's machine ran over a computon.
#[derive(Clone, Copy)]
pub(crate) struct Trace {
    pub holds: bool,
    /// The number of elements that settled it, or [`Self::END`].
    pub settled: usize,
    /// The last state before that.
    pub state: State,
}

impl Trace {
    pub(crate) const END: usize = usize::MAX;
    const NEVER_TRUE: Self = Self { holds: false, settled: 0, state: FAILS };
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
        let left = match shape.operands.slots.len() {
            _ if !self.is_worth_a_summary(shape) => match self.is_unreduced_member(shape) {
                true => Left::AllRules,
                false => Left::NoMember,
            },
            ..=FEW_OPERANDS => self.check_claims::<FEW_OPERANDS>(shape),
            _ => self.check_claims::<MAX_OPERANDS>(shape),
        };
        let mut answer = !matches!(left, Left::NoMember);
        let mut link = shape;
        while let (true, Left::AllRules | Left::RulesWithoutClaims, Some(reduction)) =
            (answer, left, &link.reduction)
        {
            let mut rules = reduction.rules;
            while let (true, [rule, rest @ ..]) = (answer, rules) {
                if let (Left::AllRules, _) | (_, Kind::None) = (left, rule.claims[0].kind) {
                    answer = self.obeys(link, reduction, rule);
                }
                rules = rest;
            }
            link = reduction.base;
        }
        self.members.set(shape.id, answer);
        answer
    }

    const fn is_worth_a_summary<'s>(&self, mut shape: &'s Shape<'s>) -> bool {
        let mut rules = 0;
        while let (Operator::Seq, Some(reduction), ..FEWEST_SUMMARISED_RULES) =
            (shape.operator, &shape.reduction, rules)
        {
            (rules, shape) = (rules + reduction.rules.len(), reduction.base);
        }
        rules >= FEWEST_SUMMARISED_RULES
    }

    /// Checks the operands of a sequence, and the rules that have claims. None of those refers to another
    /// space, so the stack never holds two summaries.
    #[inline(never)]
    const fn check_claims<'s, const N: usize>(&mut self, shape: &'s Shape<'s>) -> Left {
        let mut summary = Summary::<N>::EMPTY;
        self.allowance -= self.elements.len() as i64;
        if self.allowance < 0 {
            return Left::NoMember;
        }
        match summary.read(&shape.operands, self.elements) {
            Reading::Whole => {}
            Reading::Foreign => return Left::NoMember,
            Reading::TooLong if self.uses_only_operands(shape) => return Left::AllRules,
            Reading::TooLong => return Left::NoMember,
        }
        let (mut left, mut link) = (Left::Nothing, shape);
        while let Some(reduction) = &link.reduction {
            let mut rules = reduction.rules;
            self.allowance -= rules.len() as i64;
            while let [rule, rest @ ..] = rules {
                let [first, second] = &rule.claims;
                if summary.confirms(*first)
                    && (matches!(second.kind, Kind::None) || summary.confirms(*second))
                {
                } else if let Kind::None = first.kind {
                    left = Left::RulesWithoutClaims;
                } else if !self.obeys(link, reduction, rule) {
                    return Left::NoMember;
                }
                rules = rest;
            }
            link = reduction.base;
        }
        left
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

    pub(crate) const fn uses_only_operands(&mut self, shape: &Shape<'_>) -> bool {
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

    /// It may be asked of no elements at all, which are a member of no space.
    pub(crate) const fn obeys<'s>(
        &mut self,
        shape: &Shape<'s>,
        reduction: &Reduction<'s>,
        rule: &Rule<'s>,
    ) -> bool {
        // A stack of truth values, with the top in the lowest bit.
        let mut stack: u128 = 0;
        let mut index = rule.start;
        while index < rule.end && self.allowance >= 0 {
            self.allowance -= 1;
            stack = match &reduction.nodes[index] {
                Node::Term(term) => stack << 1 | self.trace(shape, term).holds as u128,
                Node::Member(other) => {
                    stack << 1 | (!self.elements.is_empty() && self.is_member(other)) as u128
                }
                Node::Not => stack ^ 1,
                Node::And => (stack >> 1) & (stack | !1),
                Node::Or => (stack >> 1) | (stack & 1),
            };
            index += 1;
        }
        stack & 1 == 1
    }

    pub(crate) const fn holds<'s>(&mut self, shape: &Shape<'s>, term: &Term<'s>) -> bool {
        self.trace(shape, term).holds
    }

    #[inline]
    pub(crate) const fn trace<'s>(&mut self, shape: &Shape<'s>, term: &Term<'s>) -> Trace {
        if !term.scope.covers(self.form) {
            return Trace::NEVER_TRUE;
        }
        let traits = term.test.traits();
        let tells_operands_apart = traits.tells_operands_apart();
        // Most terms name one or two operands, whose roles then take no call.
        let slots = shape.operands.slots;
        let named = match (term.casting, term.x, term.y) {
            (Casting::Sets, Set::One(x), Set::One(y)) => {
                Some((slots[x as usize].shape.id, slots[y as usize].shape.id))
            }
            (Casting::Sets, Set::One(x), Set::Nothing) => Some((slots[x as usize].shape.id, Id::NOTHING)),
            _ => None,
        };
        let mut seen: OperandBits = [0; _];
        let mut state = term.test.start();
        let mut before = state;
        let mut run = Run { position: 0, ..Run::of(Role::BYSTANDER) };
        let mut elements = self.elements;
        while let (true, [element, rest @ ..]) = (state < FAILS && self.allowance >= 0, elements) {
            self.allowance -= 1;
            let id = element.operand.shape.id;
            run.position = run.position.saturating_add(run.times);
            run.times = element.count;
            run.role = match named {
                Some((x, y)) => Role((id.0 == x.0) as u16 * IN_X + (id.0 == y.0) as u16 * IN_Y),
                None => term.role(shape, id),
            };
            if tells_operands_apart {
                let Some(index) = shape.operands.find(id) else { return Trace::NEVER_TRUE };
                run.operand = index as u32;
                run.is_new = seen[index / 128] >> (index % 128) & 1 == 0;
                seen[index / 128] |= 1 << (index % 128);
                run.repeats = match self.form {
                    Form::Parallel if traits.reads_repeats => {
                        self.count_recurs(self.elements.len() - elements.len())
                    }
                    _ => !run.is_new || run.times > 1,
                };
            }
            if run.role.0 != Role::BYSTANDER.0 || traits.heeds_bystanders {
                before = state;
                state = term.test.step(state, &run);
            }
            elements = rest;
        }
        let holds = term.test.verdict(state);
        match state {
            FAILS.. => Trace { holds, settled: self.elements.len() - elements.len(), state: before },
            _ => Trace { holds, settled: Trace::END, state },
        }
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
