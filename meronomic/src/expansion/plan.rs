//! `plan!`: checks a written plan level by level, and fills in the bodies that were left out.

use super::computon::{counted, refuse_repeat};
use super::message::{Message, fail};
use crate::model::element::{Body, Element};
use crate::model::form::Form;
use crate::model::formula::OperandBits;
use crate::model::id::Id;
use crate::model::judge::Judge;
use crate::model::label::Label;
use crate::model::limits::{MAX_DEPTH, MAX_PLAN_ELEMENTS};
use crate::model::operand::Operand;
use crate::model::shape::{EMPTY, Operator, Shape};
use crate::model::space::Space;
use crate::model::table::Slot;
use crate::proof::{Budget, Sole, sole_member};

/// Units of the judge's work that stay clear of the compiler's limit on const evaluation.
const ALLOWANCE: i64 = 150_000;
/// How many filled-in bodies are remembered for sharing.
const SHARED: usize = 256;
/// The most broken rules that one error quotes.
const QUOTED: usize = 12;

/// A body that is being written.
#[derive(Clone, Copy)]
struct Level<'s> {
    shape: &'s Shape<'s>,
    /// What errors call the space.
    name: &'s str,
    form: Form,
    start: usize,
    len: usize,
    /// The operands of a group so far.
    seen: OperandBits,
}

/// `N` is the number of written elements, plus room for those that are filled in.
pub struct Draft<'s, const N: usize> {
    /// `None` is cheaper for the compiler to validate than a vacant element.
    elements: [Option<Element<'s>>; N],
    pub len: usize,
    pub root: Body,
}

pub struct Planner<'s, const N: usize> {
    elements: [Element<'s>; N],
    len: usize,
    /// The room left for elements that are filled in.
    spare: usize,
    levels: [Level<'s>; MAX_DEPTH + 1],
    depth: usize,
    shared: [(Id, Body); SHARED],
    shared_len: usize,
    allowance: i64,
    budget: Budget,
}

impl<'s, const N: usize> Draft<'s, N> {
    /// Starts a plan of `written` elements in all, `len` of them at the top.
    #[track_caller]
    pub const fn start<K, A>(
        space: Space<'s, K, A>,
        name: &'s str,
        form: Form,
        len: usize,
        written: usize,
    ) -> Planner<'s, N> {
        let top = Level { shape: space.shape, name, form, start: 0, len: 0, seen: [0; _] };
        check_form(&top);
        Planner {
            elements: [Element::VACANT; N],
            len,
            spare: N - written,
            levels: [Level { shape: &EMPTY, ..top }; _],
            depth: 0,
            shared: [(Id::NOTHING, Body::NONE); SHARED],
            shared_len: 0,
            allowance: ALLOWANCE,
            budget: Budget::COMPILE_TIME,
        }
        .with_top(top)
    }

    pub const fn trimmed<const LEN: usize>(&self) -> [Element<'s>; LEN] {
        let mut elements = [Element::VACANT; LEN];
        let mut index = 0;
        while let (true, Some(element)) = (index < LEN, self.elements[index % N]) {
            elements[index] = element;
            index += 1;
        }
        elements
    }
}

impl<'s, const N: usize> Planner<'s, N> {
    const fn with_top(mut self, top: Level<'s>) -> Self {
        self.levels[0] = top;
        self
    }

    /// An element that is written without a body.
    #[track_caller]
    pub const fn leaf(&mut self, label: Label<'s>, count: usize) {
        let (index, operand) = self.add(&label, count);
        if !matches!(self.levels[self.depth].form, Form::Primitive) {
            self.elements[index].body = self.sole_body(operand, operand);
        }
    }

    /// An element whose body of `len` elements follows, up to [`Self::close`].
    #[track_caller]
    pub const fn open(&mut self, label: Label<'s>, count: usize, form: Form, len: usize) {
        let (_, operand) = self.add(&label, count);
        if operand.shape.is_primitive() || matches!(self.levels[self.depth].form, Form::Primitive) {
            fail!("`", (label.name), "` is a primitive, which has no body; remove the brackets after it");
        }
        self.depth += 1;
        self.levels[self.depth] =
            Level { shape: operand.shape, name: label.name, form, start: self.len, len: 0, seen: [0; _] };
        check_form(&self.levels[self.depth]);
        self.len += len;
    }

    #[track_caller]
    pub const fn close(&mut self) {
        let body = self.check_level();
        self.depth -= 1;
        let parent = &self.levels[self.depth];
        self.elements[parent.start + parent.len - 1].body = body;
    }

    #[track_caller]
    pub const fn finish(mut self) -> Draft<'s, N> {
        let root = self.check_level();
        if root.size as usize > MAX_PLAN_ELEMENTS {
            fail!(
                "with every body written out this plan has ",
                { root.size as usize },
                " or more elements, but the limit is ",
                { MAX_PLAN_ELEMENTS },
                "; use a shorter or flatter plan"
            );
        }
        let mut draft = Draft { elements: [None; N], len: 0, root };
        while draft.len < self.len {
            draft.elements[draft.len] = Some(self.elements[draft.len]);
            draft.len += 1;
        }
        draft
    }

    #[track_caller]
    const fn add(&mut self, label: &Label<'s>, count: usize) -> (usize, Operand<'s>) {
        let level = &mut self.levels[self.depth];
        let Some((slot, operand)) = level.shape.labelled(level.form, label) else {
            refuse_label(level, label)
        };
        if let Form::Parallel = level.form {
            if level.seen[slot / 128] >> (slot % 128) & 1 == 1 {
                refuse_repeat(label);
            }
            level.seen[slot / 128] |= 1 << (slot % 128);
        }
        let index = level.start + level.len;
        level.len += 1;
        self.elements[index] = counted(operand, count);
        (index, operand)
    }

    #[track_caller]
    const fn check_level(&mut self) -> Body {
        let level = &self.levels[self.depth];
        let elements = self.elements.split_at_mut(level.start).1.split_at_mut(level.len).0;
        if let Form::Parallel = level.form {
            level.shape.sort_group(elements);
        }
        let mut judge = Judge::new(level.form, elements);
        judge.allowance = self.allowance;
        let is_member = judge.is_member(level.shape);
        if judge.allowance < 0 {
            fail!(
                "checking this plan takes more than the ",
                { ALLOWANCE as usize },
                " steps allowed at compile time \
                 (about its length times the number of terms); check it at run time with `parse`"
            );
        }
        if !is_member {
            refuse_member(level, elements);
        }
        self.allowance = judge.allowance;
        Body::new(level.form, level.start, elements)
    }

    /// The body of an operand that has only one plan. It is `written`, or lies below that.
    #[track_caller]
    const fn sole_body(&mut self, operand: Operand<'s>, written: Operand<'s>) -> Body {
        let shape = operand.shape;
        if shape.is_primitive() {
            return Body::NONE;
        }
        let key = shape.id.with(shape.spelling);
        let mut index = 0;
        while index < self.shared_len {
            if self.shared[index].0.0 == key.0 {
                return self.shared[index].1;
            }
            index += 1;
        }
        let start = self.len;
        let free = self.elements.split_at_mut(start).1.split_at_mut(self.spare).0;
        let (form, len) = match sole_member(shape, &mut self.budget, free) {
            Sole::One { form, len } => (form, len),
            unsettled => refuse_missing_body(&unsettled, operand, written),
        };
        self.len += len;
        self.spare -= len;
        let mut index = start;
        while index < start + len && !matches!(form, Form::Primitive) {
            self.elements[index].body = self.sole_body(self.elements[index].operand, written);
            index += 1;
        }
        let body = Body::new(form, start, self.elements.split_at(start).1.split_at(len).0);
        if self.shared_len < SHARED {
            self.shared[self.shared_len] = (key, body);
            self.shared_len += 1;
        }
        body
    }
}

#[track_caller]
const fn refuse_missing_body<'s>(unsettled: &Sole, operand: Operand<'s>, written: Operand<'s>) -> ! {
    let mut message = Message::new();
    message.text(if let Sole::Unknown = unsettled { "the body of `" } else { "`" }).label(operand.label);
    if operand.shape.id.0 != written.shape.id.0 {
        message.text("` inside `").label(written.label);
    }
    let fault = match unsettled {
        Sole::Nothing => {
            message.text("` has no member, so no plan can use it; remove it, or relax its rules").fail()
        }
        Sole::Unknown => "` is too large or too hard to work out at compile time; write it out, as in `",
        _ => "` has more than one member, so the plan must choose; write a body, as in `",
    };
    message.text(fault).label(written.label).text(match written.shape.operator {
        Operator::Seq => " […]`",
        Operator::Par => " {…}`",
        _ => " (STEP)`, or with `[…]` or `{…}`",
    });
    message.fail()
}

#[track_caller]
const fn check_form(level: &Level<'_>) {
    if !level.shape.admits(level.form) {
        let fix = match level.shape.operator {
            Operator::Seq => "` is sequential; write its member in square brackets, as in `[A, B]`",
            Operator::Par => "` is parallel; write its member in braces, as in `{A * 2, B}`",
            _ => "` is a primitive; its only plan is its bare name",
        };
        fail!("`", (level.name), fix);
    }
}

#[track_caller]
const fn refuse_label<'s>(level: &Level<'s>, label: &Label<'s>) -> ! {
    let mut message = Message::new();
    message.text("`").label(label);
    if let (Operator::Agg, Some(_)) = (level.shape.operator, level.shape.labelled(Form::Primitive, label)) {
        message
            .text("` is a single step of `")
            .text(level.name)
            .text("`; choose it with parentheses, as in `(");
        message.label(label).text(")`").fail()
    }
    message.text("` is not ");
    match level.form {
        _ if level.shape.is_primitive() => message
            .text("the primitive `")
            .text(level.name)
            .text("`; write `")
            .label(&level.shape.label)
            .text("`"),
        Form::Primitive => {
            message.text("a step that `").text(level.name).text("` offers; its steps are ");
            message.operands(level.shape, level.form);
            message.text(if has_composite_part(level.shape) {
                "\nfor a part that is no step, write its member directly, as `[…]` or `{…}`"
            } else {
                ""
            })
        }
        _ => message
            .text("an operand of `")
            .text(level.name)
            .text("`; its operands are ")
            .operands(level.shape, level.form),
    };
    let mut slots = level.shape.operands.slots;
    while let [slot, rest @ ..] = slots {
        if slot.shape.operands.find_label(label).is_some() {
            message.text("\nit belongs in the body of `").label(&slot.label).text("`").fail()
        }
        slots = rest;
    }
    message.fail()
}

const fn has_composite_part(union: &Shape<'_>) -> bool {
    let mut slots = union.operands.slots;
    while let [Slot { is_element: false, .. }, rest @ ..] = slots {
        slots = rest;
    }
    !slots.is_empty()
}

#[track_caller]
const fn refuse_member<'s>(level: &Level<'s>, elements: &[Element<'s>]) -> ! {
    let mut message = Message::new();
    message.text("this is not a member of `").text(level.name).text("`");
    if quote_broken_rules(&mut message, level.shape, level.form, elements) {
        message.text("\nchange the plan, or relax the space").fail()
    }
    message.text("\nwrite a member of one of its parts, with that part's brackets and operands").fail()
}

/// Appends the rules of `shape` that a computon breaks, and returns whether there are any.
pub(super) const fn quote_broken_rules<'s>(
    message: &mut Message,
    shape: &'s Shape<'s>,
    form: Form,
    elements: &[Element<'s>],
) -> bool {
    let mut broken = [""; QUOTED];
    let mut judge = Judge::new(form, elements);
    judge.allowance = ALLOWANCE / 2;
    let len = judge.broken_rules(shape, &mut broken);
    let mut index = 0;
    while index < len {
        message.text(if index == 0 { "\nit breaks" } else { "" }).rule(broken[index]);
        index += 1;
    }
    len > 0
}
