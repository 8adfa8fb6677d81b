//! `reduce!`: resolves a formula's names and stores it as rules.

use core::cell::Cell;

use super::argument::Value;
use super::compose::deeper;
use super::formula::{Argument, Lowering, Written};
use super::message::{Message, fail};
use crate::model::form::Form;
use crate::model::formula::{FORMULA_STACK, Node, OperandBits, Reduction, Rule, Selection, Set};
use crate::model::id::{Id, mix};
use crate::model::limits::MAX_NUMBER;
use crate::model::shape::Shape;
use crate::model::space::Space;

/// Lets a chain of reductions be declared in any order.
///
/// The compiler nests at most 128 evaluations of consts, and would start with the last link if that were
/// declared first. But to judge `&(BASE, BASE_FIRST)`, which may hold a cell, it must first type-check
/// `BASE`. That does not count as nesting, and it evaluates the base's [`Proof`](super::Proof), so the chain
/// is evaluated from its root.
#[expect(clippy::declare_interior_mutable_const, reason = "only its type matters")]
pub const BASE_FIRST: Cell<()> = Cell::new(());

/// The storage behind a `Reduction`.
pub struct Rules<'s, const NODES: usize, const RULES: usize, const SETS: usize> {
    base: &'s Shape<'s>,
    nodes: [Node<'s>; NODES],
    rules: [Rule<'s>; RULES],
    rule_len: usize,
    sets: [OperandBits; SETS],
    rules_id: Id,
    depth: u8,
    primitives: usize,
}

impl<'s, const NODES: usize, const RULES: usize, const SETS: usize> Rules<'s, NODES, RULES, SETS> {
    pub const fn shape(&'s self, allow_empty: bool) -> Shape<'s> {
        Shape {
            id: mix(self.base.unreduced_id.0, self.rules_id.0),
            rules_id: self.rules_id,
            reduction: Some(Reduction {
                base: self.base,
                rules: self.rules.split_at(self.rule_len).0,
                nodes: &self.nodes,
                sets: &self.sets,
            }),
            depth: self.depth,
            may_be_empty: allow_empty,
            primitives: self.primitives,
            ..*self.base
        }
    }
}

/// Takes the formula's distinct arguments, and its terms and connectives in postfix order.
pub struct Formula<'s, const NODES: usize, const RULES: usize, const SETS: usize, const ARGUMENTS: usize> {
    built: Rules<'s, NODES, RULES, SETS>,
    arguments: [Argument; ARGUMENTS],
    /// The fingerprints of the subformulas that wait for a connective.
    waiting: [Id; FORMULA_STACK],
    waiting_len: usize,
    argument_len: usize,
    node_len: usize,
    set_len: usize,
}

impl<'s, const NODES: usize, const RULES: usize, const SETS: usize, const ARGUMENTS: usize>
    Formula<'s, NODES, RULES, SETS, ARGUMENTS>
{
    pub const fn new<K, A>(base: Space<'s, K, A>) -> Self {
        Self {
            built: Rules {
                base: base.shape,
                nodes: [Node::Not; NODES],
                rules: [Rule::VACANT; RULES],
                rule_len: 0,
                sets: [[0; _]; SETS],
                rules_id: base.shape.rules_id,
                depth: base.shape.depth,
                primitives: base.actions.len,
            },
            arguments: [Argument::Number(0); ARGUMENTS],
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
            fail!("`", text, "` is a number, but this place takes an operand of the space, or `any(A, B)`");
        }
        self.either(value, text);
    }

    #[track_caller]
    pub const fn number(&mut self, value: Value<'s>, text: &str) {
        if let Value::Space(_) = value {
            fail!(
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
        let base = self.built.base;
        self.arguments[self.argument_len] = match value {
            Value::Number(number @ ..=MAX_NUMBER) => Argument::Number(number as u32),
            Value::Number(number) => {
                fail!(
                    "`",
                    text,
                    "` is ",
                    { number },
                    ", but the limit for a number is ",
                    { MAX_NUMBER },
                    "; use a smaller one"
                )
            }
            Value::Space(shape) => match base.operands.find(shape.id) {
                Some(index) if base.operands.slots[index].is_element => {
                    Argument::Operands(Selection::one(base, index))
                }
                _ => refuse_operand(base, shape, text),
            },
        };
        self.argument_len += 1;
    }

    /// `any(…)` of earlier arguments that are single operands.
    pub const fn any(&mut self, mut members: &[usize]) {
        let bits = &mut self.built.sets[self.set_len];
        let mut all = Selection::NOTHING;
        while let [member, rest @ ..] = members {
            if let Argument::Operands(Selection { set: set @ Set::One(index), id }) = self.arguments[*member]
                && bits[index as usize / 128] >> (index % 128) & 1 == 0
            {
                bits[index as usize / 128] |= 1 << (index % 128);
                all.set = if matches!(all.set, Set::Nothing) { set } else { Set::Any(self.set_len as u16) };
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
        let base = self.built.base;
        if base.is_primitive() {
            refuse_on_primitive(text);
        }
        let term = Lowering { base, arguments: &self.arguments, text }.lower(written);
        self.push(Node::Term(term), Id(term.id.0 ^ term.scope as u128));
    }

    /// A rule that is one term.
    #[track_caller]
    pub const fn term_rule(&mut self, written: Written, text: &'s str) {
        self.term(written, text);
        self.rule(text);
    }

    #[track_caller]
    pub const fn member<K, A>(&mut self, space: Space<'s, K, A>) {
        if space.shape.depth >= self.built.depth {
            self.built.depth = deeper(space.shape);
        }
        self.push(Node::Member(space.shape), mix(space.shape.id.0, 0));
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
        let start = if self.built.rule_len == 0 { 0 } else { self.built.rules[self.built.rule_len - 1].end };
        self.built.rules[self.built.rule_len] = Rule { text, id, start, end: self.node_len };
        self.built.rules_id = self.built.rules_id.with(id);
        self.built.rule_len += 1;
    }

    pub const fn finish(self) -> Rules<'s, NODES, RULES, SETS> {
        self.built
    }

    const fn push(&mut self, node: Node<'s>, id: Id) {
        self.built.nodes[self.node_len] = node;
        self.node_len += 1;
        self.waiting[self.waiting_len] = id;
        self.waiting_len += 1;
    }

    const fn pop(&mut self) -> Id {
        self.waiting_len -= 1;
        self.waiting[self.waiting_len]
    }
}

#[track_caller]
const fn refuse_on_primitive(text: &str) -> ! {
    fail!(
        "`",
        text,
        "` cannot narrow a primitive, which takes only `S.contains(p)`; \
         reduce a `seq(…)` or `par(…)` that has the primitive as an operand"
    )
}

#[track_caller]
const fn refuse_operand<'s>(base: &Shape<'s>, shape: &Shape<'s>, text: &str) -> ! {
    if base.is_primitive() {
        refuse_on_primitive(text);
    }
    if base.parts.find(shape.id).is_some() {
        fail!(
            "`",
            text,
            "` is a part of this union, not an element of its members; select the part's members with `",
            text,
            ".contains(p)`"
        );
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
        message.text(text).text("` as an operand").fail()
    }
    message.text("\nuse one of those, or add `").text(text).text("` to the space").fail()
}
