//! `plan!`, and the plan builder that it shares with plan text.
//!
//! The compiler reports a panic at the call that it came from. So [`Draft::start`] builds the whole plan and
//! keeps any refusal. The macro then makes a call for each element and body, with its span, and the call
//! for the spot at fault panics.

mod blame;
mod culprit;
mod labels;
pub(crate) mod planner;
pub(crate) mod refusal;
pub(crate) mod words;
mod work;

use self::labels::refuse_label;
use self::planner::{ALLOWANCE, Planner, Progress, Shared, Stage};
use self::refusal::{Cause, breaks};
use super::computon::check_count;
use super::message::Message;
use crate::model::element::{Body, Element};
use crate::model::form::Form;
use crate::model::id::Id;
use crate::model::judge::Judge;
use crate::model::label::{Label, is_same_text};
use crate::model::plan::Checked;
use crate::model::shape::{Operator, Shape};
use crate::model::space::Space;
use crate::model::written::{Part, Spot, Written};

/// How many filled-in bodies are remembered for sharing.
const SHARED: usize = 256;
/// The most broken rules that one error quotes.
const QUOTED: usize = 12;

impl<'t> Written<'t> {
    #[track_caller]
    pub const fn labelled(label: Label<'t>, count: usize) -> Self {
        Self::bare(Some(label), check_count(label.name, count))
    }

    #[track_caller]
    pub const fn unlabelled(count: usize) -> Self {
        Self::bare(None, check_count("{…}", count))
    }

    #[must_use]
    pub const fn with_body(element: Self, form: Form, len: u32, below: u32) -> Self {
        Self { form, len, below, ..element }
    }
}

/// A plan that has passed its checks, in room for `N` elements.
pub struct Draft<'s, const N: usize> {
    /// `None` is cheaper for the compiler to validate than a vacant element.
    elements: [Option<Element<'s>>; N],
    len: usize,
    root: Body,
    space: Id,
}

/// A draft, or the reason why there is none.
pub struct Verdict<'s, const N: usize> {
    draft: Draft<'s, N>,
    fault: Option<Spot>,
    message: Message,
}

/// A draft without its spare room. `E` is an array of elements, or a slice.
pub struct Trimmed<E: ?Sized> {
    root: Body,
    space: Id,
    elements: E,
}

impl<'s, const N: usize> Draft<'s, N> {
    /// `name` is what errors call the space, or `""`.
    pub const fn start<K, A>(
        space: Space<'s, K, A>,
        name: &'s str,
        written: &[Written<'_>],
    ) -> Verdict<'s, N> {
        let (mut elements, mut shared) = ([Element::VACANT; N], [Shared::VACANT; SHARED]);
        let mut planner = Planner::new(written, &mut elements, &mut shared, Stage::CompileTime);
        let draft = Self { elements: [None; N], len: 0, root: Body::NONE, space: space.shape.id };
        let mut verdict = Verdict { draft, fault: None, message: Message::new() };
        let mut progress = planner.start(space.shape, name);
        while let Progress::Label(question) = progress
            && let Some(label) = &written[question.entry].label
        {
            let Some(slot) = question.shape.labelled(question.form, label) else {
                refuse_label(&mut verdict.message, &question, label);
                verdict.fault = Some(Spot { entry: question.entry, part: Part::Element });
                return verdict;
            };
            progress = planner.take(slot);
        }
        let Progress::Done(root) = progress else {
            explain(&mut verdict.message, &planner);
            verdict.fault = Some(planner.refusal.spot);
            return verdict;
        };
        let (draft, len) = (&mut verdict.draft, planner.len);
        draft.root = root;
        while draft.len < len {
            draft.elements[draft.len] = Some(elements[draft.len]);
            draft.len += 1;
        }
        verdict
    }

    pub const fn used(&self) -> usize {
        self.len
    }

    pub const fn trimmed<const LEN: usize>(&self) -> Trimmed<[Element<'s>; LEN]> {
        assert!(LEN == self.len, "a plan keeps all of its elements");
        let mut elements = [Element::VACANT; LEN];
        let mut index = 0;
        while let (true, Some(element)) = (index < LEN, self.elements[index % N]) {
            elements[index] = element;
            index += 1;
        }
        Trimmed { root: self.root, space: self.space, elements }
    }
}

impl<'s, const N: usize> Verdict<'s, N> {
    #[track_caller]
    pub const fn element(&mut self, index: usize) {
        if matches!(self.fault, Some(Spot { entry, part: Part::Element }) if entry == index) {
            self.message.fail()
        }
    }

    #[track_caller]
    pub const fn body(&mut self, index: usize) {
        if matches!(self.fault, Some(Spot { entry, part: Part::Body }) if entry == index) {
            self.message.fail()
        }
    }

    #[track_caller]
    pub const fn end(&mut self, index: usize) {
        if matches!(self.fault, Some(Spot { entry, part: Part::End }) if entry == index) {
            self.message.fail()
        }
    }

    /// The only way to a draft, whichever of the other calls were made.
    #[track_caller]
    pub const fn finish(self) -> Draft<'s, N> {
        if self.fault.is_some() {
            self.message.fail()
        }
        self.draft
    }
}

/// Joins a plan with the actions of the space that it was checked against.
pub const fn checked<'s, K, A>(space: Space<'s, K, A>, plan: &'s Trimmed<[Element<'s>]>) -> Checked<'s, A> {
    assert!(space.shape.id.0 == plan.space.0, "this plan was checked against another space");
    Checked::new(space.shape, space.actions, plan.root, &plan.elements)
}

const fn explain(message: &mut Message, planner: &Planner<'_, '_>) {
    planner.refusal.words.write(message);
    let Cause::NotAMember = planner.refusal.cause else { return };
    let (shape, form, elements) = planner.refused_body();
    let (mut broken, len) = broken_rules(shape, form, elements);
    let mut quoted = len;
    if let Some(blamed) = planner.refusal.rule {
        // It goes first. The others move down as far as its old place, or else push the last one out.
        let (mut index, mut carried) = (0, blamed);
        while index < len && !is_same_text(broken[index], blamed) {
            core::mem::swap(&mut broken[index], &mut carried);
            index += 1;
        }
        if index < QUOTED {
            broken[index] = carried;
            quoted += (index == len) as usize;
        }
    }
    if quoted == 0 && !matches!(shape.operator, Operator::Agg) {
        message.text(" breaks a rule; `parse` tells which, at run time");
        return;
    }
    message.text(breaks(quoted));
    let mut index = 0;
    while index < quoted {
        message.rule(broken[index]);
        index += 1;
    }
    message.text(if quoted > 0 { "\nchange the plan, or relax the space" } else { "" });
}

const fn broken_rules<'s>(
    shape: &'s Shape<'s>,
    form: Form,
    elements: &[Element<'s>],
) -> ([&'s str; QUOTED], usize) {
    let mut broken = [""; QUOTED];
    let mut judge = Judge::new(form, elements);
    judge.allowance = ALLOWANCE / 2;
    let len = judge.broken_rules(shape, &mut broken);
    (broken, len)
}

/// Appends the rules of `shape` that a computon breaks, and returns whether there are any.
pub(super) const fn quote_broken_rules<'s>(
    message: &mut Message,
    shape: &'s Shape<'s>,
    form: Form,
    elements: &[Element<'s>],
) -> bool {
    let (broken, len) = broken_rules(shape, form, elements);
    let mut index = 0;
    while index < len {
        message.text(if index == 0 { "\nit breaks" } else { "" }).rule(broken[index]);
        index += 1;
    }
    len > 0
}
