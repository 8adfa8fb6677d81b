//! `reduce!`: resolves a formula's names and stores it as rules.

use core::cell::Cell;

use super::argument::Value;
use super::compose::deeper;
use super::formula::{Argument, Cmp, Given, Lowering, Written};
use super::message::{Message, Report, refuse};
use super::projection::Projection;
use crate::model::claim::Claim;
use crate::model::evidence::Evidence;
use crate::model::form::Form;
use crate::model::formula::{
    FORMULA_STACK, Node, OperandBits, Origin, Reduction, Rule, Selection, Set, Term,
};
use crate::model::id::{Id, mix};
use crate::model::label::is_same_text;
use crate::model::limits::MAX_NUMBER;
use crate::model::shape::Shape;
use crate::model::space::Space;

/// Lets a chain of reductions be declared in any order.
///
/// The compiler nests at most 128 evaluations of consts, and would start with the last link if that were
/// declared first. But to judge `&(BASE, BASE_FIRST)`, which may hold a cell, it must first type-check
/// `BASE`. That does not count as nesting, and it evaluates the base's [verdict](super::prove), so the chain
/// is evaluated from its root.
#[expect(clippy::declare_interior_mutable_const, reason = "only its type matters")]
pub const BASE_FIRST: Cell<()> = Cell::new(());

/// What a reduction gathers besides its nodes, rules and sets.
pub(crate) struct Head<'s> {
    pub base: &'s Shape<'s>,
    pub rule_len: usize,
    pub origin: Origin,
    pub rules_id: Id,
    depth: u8,
    primitives: usize,
}

impl<'s> Head<'s> {
    pub(crate) const fn new<K, A>(base: Space<'s, K, A>) -> Self {
        let shape = base.shape;
        Self {
            base: shape,
            rule_len: 0,
            origin: Origin::Formula,
            rules_id: shape.rules_id,
            depth: shape.depth,
            primitives: base.actions.len,
        }
    }

    pub(crate) const fn shape(
        &self,
        nodes: &'s [Node<'s>],
        rules: &'s [Rule<'s>],
        sets: &'s [OperandBits],
        allow_empty: bool,
    ) -> Shape<'s> {
        Shape {
            id: mix(self.base.unreduced_id.0, self.rules_id.0),
            rules_id: self.rules_id,
            reduction: Some(Reduction {
                base: self.base,
                origin: self.origin,
                rules: if rules.len() == self.rule_len { rules } else { rules.split_at(self.rule_len).0 },
                nodes,
                sets,
            }),
            depth: self.depth,
            may_be_empty: allow_empty,
            evidence: Evidence::Untried,
            primitives: self.primitives,
            ..*self.base
        }
    }
}

/// The storage of a const reduction.
pub struct Rules<'s, const NODES: usize, const RULES: usize, const SETS: usize> {
    head: Head<'s>,
    nodes: [Node<'s>; NODES],
    rules: [Rule<'s>; RULES],
    sets: [OperandBits; SETS],
}

impl<'s, const NODES: usize, const RULES: usize, const SETS: usize> Rules<'s, NODES, RULES, SETS> {
    pub const fn shape(&'s self, allow_empty: bool) -> Shape<'s> {
        self.head.shape(&self.nodes, &self.rules, &self.sets, allow_empty)
    }
}

/// [`Rules`], with room for the formula's arguments while it is written.
pub struct Formula<'s, const NODES: usize, const RULES: usize, const SETS: usize, const ARGUMENTS: usize> {
    built: Rules<'s, NODES, RULES, SETS>,
    arguments: [Argument; ARGUMENTS],
}

impl<'s, const NODES: usize, const RULES: usize, const SETS: usize, const ARGUMENTS: usize>
    Formula<'s, NODES, RULES, SETS, ARGUMENTS>
{
    pub const fn new<K, A>(base: Space<'s, K, A>) -> Self {
        Self {
            built: Rules {
                head: Head::new(base),
                nodes: [Node::Not; NODES],
                rules: [Rule::VACANT; RULES],
                sets: [[0; _]; SETS],
            },
            arguments: [Argument::Number(0); ARGUMENTS],
        }
    }

    /// Call it once.
    pub const fn open(&mut self) -> RuleWriter<'_, 's> {
        let Rules { head, nodes, rules, sets } = &mut self.built;
        RuleWriter::new(head, nodes, rules, sets, &mut self.arguments, Report::Panic)
    }

    pub const fn finish(self) -> Rules<'s, NODES, RULES, SETS> {
        self.built
    }
}

/// Takes the formula's distinct arguments, and its terms and connectives in postfix order.
pub struct RuleWriter<'b, 's> {
    pub(crate) head: &'b mut Head<'s>,
    nodes: &'b mut [Node<'s>],
    rules: &'b mut [Rule<'s>],
    sets: &'b mut [OperandBits],
    arguments: &'b mut [Argument],
    pub(crate) report: Report<'b>,
    /// The fingerprints of the subformulas that wait for a connective.
    waiting: [Id; FORMULA_STACK],
    waiting_len: usize,
    pub(crate) argument_len: usize,
    pub(crate) node_len: usize,
    pub(crate) set_len: usize,
}

impl<'b, 's> RuleWriter<'b, 's> {
    /// `sets` must be zeroed.
    pub(crate) const fn new(
        head: &'b mut Head<'s>,
        nodes: &'b mut [Node<'s>],
        rules: &'b mut [Rule<'s>],
        sets: &'b mut [OperandBits],
        arguments: &'b mut [Argument],
        report: Report<'b>,
    ) -> Self {
        Self {
            head,
            nodes,
            rules,
            sets,
            arguments,
            report,
            waiting: [Id::NOTHING; FORMULA_STACK],
            waiting_len: 0,
            argument_len: 0,
            node_len: 0,
            set_len: 0,
        }
    }

    #[track_caller]
    pub const fn operand(&mut self, value: Value<'s>, text: &str) {
        if let Value::Number(_) = value {
            return refuse!(
                self.report,
                "`",
                text,
                "` is a number, but this place takes an operand of the space, or `any(A, B)`"
            );
        }
        self.either(value, text);
    }

    #[track_caller]
    pub const fn number(&mut self, value: Value<'s>, text: &str) {
        if let Value::Space(_) = value {
            return refuse!(
                self.report,
                "`",
                text,
                "` is a space, but this place takes a number; its count is `p.count(",
                text,
                ")`"
            );
        }
        self.either(value, text);
    }

    #[track_caller]
    pub const fn either(&mut self, value: Value<'s>, text: &str) {
        let base = self.head.base;
        self.arguments[self.argument_len] = match value {
            Value::Number(number @ ..=MAX_NUMBER) => Argument::Number(number as u32),
            Value::Number(number) => return refuse_number(number, text, &mut self.report),
            Value::Space(shape) => match base.operands.find(shape.id) {
                Some(index) if base.operands.slots[index].is_element => {
                    Argument::Operands(Selection::one(base, index))
                }
                _ => return refuse_operand(base, shape, text, &mut self.report),
            },
        };
        self.argument_len += 1;
    }

    /// `any(…)` of earlier arguments that are single operands.
    pub const fn any(&mut self, mut members: &[usize]) {
        let bits = &mut self.sets[self.set_len];
        let mut all = Selection::NOTHING;
        while let [member, rest @ ..] = members {
            if let Argument::Operands(Selection { set: set @ Set::One(index), id }) = self.arguments[*member]
                && bits[index as usize / 128] >> (index % 128) & 1 == 0
            {
                bits[index as usize / 128] |= 1 << (index % 128);
                all.set = if matches!(all.set, Set::Nothing) { set } else { Set::Any(self.set_len as u32) };
                all.id = all.id.with(id);
            }
            members = rest;
        }
        self.set_len += 1;
        self.arguments[self.argument_len] = Argument::Operands(all);
        self.argument_len += 1;
    }

    #[track_caller]
    pub const fn term(&mut self, written: Written, text: &str) {
        let base = self.head.base;
        if base.is_primitive() {
            refuse_on_primitive(text, &mut self.report);
        }
        let term =
            Lowering { base, arguments: self.arguments, text, report: &mut self.report }.lower(written);
        self.push_term(term);
    }

    /// Refuses a term about order, if the space has none.
    #[track_caller]
    pub(super) const fn require_order(&mut self, text: &str) {
        let base = self.head.base;
        if base.is_primitive() {
            refuse_on_primitive(text, &mut self.report);
        }
        Lowering { base, arguments: &[], text, report: &mut self.report }.needs_sequences();
    }

    /// A rule that is one term.
    #[track_caller]
    pub const fn term_rule(&mut self, written: Written, text: &'s str) {
        self.term(written, text);
        self.rule(text);
    }

    #[track_caller]
    pub const fn member<K, A>(&mut self, space: Space<'s, K, A>) {
        self.refer_to(space.shape);
        self.push(Node::Member(space.shape), mix(space.shape.id.0, 0));
    }

    /// `p.follows(P)`. It takes [`projected_len`](super::projected_len) nodes.
    #[track_caller]
    pub const fn follows(&mut self, policy: &'s Shape<'s>, text: &str) {
        self.require_order(text);
        self.refer_to(policy);
        let projection = Projection::write(self.head.base, policy, self.nodes.split_at_mut(self.node_len).1);
        projection.check(self.waiting_len, text, &mut self.report);
        self.node_len += projection.len;
        self.wait(mix(policy.id.0, 2));
    }

    #[track_caller]
    const fn refer_to(&mut self, shape: &Shape<'_>) {
        if shape.depth >= self.head.depth {
            self.head.depth = deeper(shape, &mut self.report);
        }
    }

    /// A term that is true of every sequence and group, for [`constant`](Self::constant) to build on.
    #[track_caller]
    pub const fn trivial(&mut self, text: &str) {
        self.term(Written::Len(Cmp::Ge, Given::Literal(0)), text);
    }

    /// Joins a term and its negation so that they have this truth. `None` stands for a space.
    #[track_caller]
    pub const fn constant(&mut self, truth: Option<bool>, text: &str) {
        match truth {
            Some(true) => self.or(),
            Some(false) => self.and(),
            None => refuse!(
                self.report,
                "`",
                text,
                "` alone is not a term; ask for it with `p.contains(",
                text,
                ")`, or for one of several operands with `any(…)`"
            ),
        }
    }

    pub const fn not(&mut self) {
        let inner = self.pop();
        self.push(Node::Not, mix(inner.0, 1));
    }

    pub const fn and(&mut self) {
        let both = self.pop().with(self.pop());
        self.push(Node::And, both);
    }

    pub const fn or(&mut self) {
        let either = mix(self.pop().0, self.pop().0);
        self.push(Node::Or, either);
    }

    /// Ends a rule.
    pub const fn rule(&mut self, text: &'s str) {
        let id = self.pop();
        let start = if self.head.rule_len == 0 { 0 } else { self.rules[self.head.rule_len - 1].end };
        let claims = Claim::of(self.nodes, start, self.node_len);
        self.rules[self.head.rule_len] = Rule { text, id, start, end: self.node_len, claims };
        self.head.rules_id = self.head.rules_id.with(id);
        self.head.rule_len += 1;
    }

    pub(super) const fn push_term(&mut self, term: Term<'s>) {
        let id = term.id.0 ^ term.scope as u128;
        // Rules' fingerprints are summed, and among known ones a lattice search finds equal sums. An arena's
        // primitives have secret ones, which a term that names no operand takes on from its base.
        let id = match term.x {
            Set::Nothing | Set::Everything => mix(self.head.base.unreduced_id.0, id),
            _ => Id(id),
        };
        self.push(Node::Term(term), id);
    }

    const fn push(&mut self, node: Node<'s>, id: Id) {
        self.nodes[self.node_len] = node;
        self.node_len += 1;
        self.wait(id);
    }

    const fn wait(&mut self, id: Id) {
        self.waiting[self.waiting_len] = id;
        self.waiting_len += 1;
    }

    const fn pop(&mut self) -> Id {
        self.waiting_len -= 1;
        self.waiting[self.waiting_len]
    }
}

#[track_caller]
pub(super) const fn refuse_number(number: usize, text: &str, report: &mut Report<'_>) {
    refuse!(
        report,
        "`",
        text,
        "` is ",
        { number },
        ", but the limit for a number is ",
        { MAX_NUMBER },
        "; use a smaller one"
    );
}

#[track_caller]
const fn refuse_on_primitive(text: &str, report: &mut Report<'_>) {
    refuse!(
        report,
        "`",
        text,
        "` cannot narrow a primitive, which takes only `S.contains(p)`; \
         reduce a `seq(…)` or `par(…)` that has the primitive as an operand"
    )
}

#[track_caller]
pub(crate) const fn refuse_operand<'s>(
    base: &Shape<'s>,
    shape: &Shape<'s>,
    text: &str,
    report: &mut Report<'_>,
) {
    if base.is_primitive() {
        return refuse_on_primitive(text, report);
    }
    if base.parts.find(shape.id).is_some() {
        return refuse!(
            report,
            "`",
            text,
            "` is a part of this union, not an element of its members; select the part's members with `",
            text,
            ".contains(p)`"
        );
    }
    let mut slots = base.operands.slots;
    while let [slot, rest @ ..] = slots {
        if !slot.shape.is_primitive() && is_same_text(slot.label.name, text) {
            return refuse!(
                report,
                "`",
                text,
                "` is not the composite that has this label here; a rule cannot name one that is declared in \
                 place, so build the space from the one that the rule names"
            );
        }
        slots = rest;
    }
    let mut message = Message::new();
    message.text("`").text(text).text("` is not an operand of this space; its operands are ");
    message.operands(base, Form::Sequence);
    if let Some(above) = base.operand_above(shape.id) {
        message
            .text("\na formula sees one level only, and `")
            .text(text)
            .text("` lies inside `")
            .label(&above.label);
        message
            .text("`; write the rule about `")
            .label(&above.label)
            .text("`, or reduce the space that has `");
        message.text(text).text("` as an operand");
    } else {
        message.text("\nuse one of those, or add `").text(text).text("` to the space");
    }
    report.refuse(&message);
}
