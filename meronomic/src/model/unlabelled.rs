//! Which unnamed operand a body without a label means. Reading and `Display` ask the same question here, so
//! a label is left out only where it can be found again.
//!
//! A *reading* is an unnamed operand that has the body's brackets and labels, and the body as a member. In
//! `[{A, B}, {A, B, C}]`, the body `{A, B}` has the labels of both, and is a member of the first alone.
//!
//! Whatever is not looked into counts as fitting, so the doubt always ends in asking for the label. The cost
//! is the size of the body times the operands of the candidates, and nothing where there is one candidate.

use super::element::{Element, Tree};
use super::form::Form;
use super::judge::Judge;
use super::label::Label;
use super::shape::Shape;
use super::written::Written;

/// The levels of a body that are looked into.
const LEVELS: u8 = 3;
/// A longer body is told apart by its labels alone.
const JUDGED: usize = 256;
/// The judge's work for one candidate.
const ALLOWANCE: i64 = 10_000;

/// Slots of an operand table.
#[derive(Clone, Copy)]
pub(crate) enum Readings {
    None,
    One(usize),
    /// The first two.
    Several(usize, usize),
}

impl Readings {
    const fn and(self, slot: usize) -> Self {
        match self {
            Self::None => Self::One(slot),
            Self::One(first) => Self::Several(first, slot),
            Self::Several(..) => self,
        }
    }
}

/// The elements of a body, as they were written or as `Display` may write them.
#[derive(Clone, Copy)]
pub(crate) enum Spelled<'a> {
    Written { form: Form, entries: &'a [Written<'a>] },
    Built(Tree<'a, 'a>),
}

#[derive(Clone, Copy)]
struct Item<'a> {
    label: Option<&'a Label<'a>>,
    may_lack_label: bool,
    count: u32,
    body: Option<Spelled<'a>>,
}

impl<'a> Spelled<'a> {
    /// The body of `entries[index]`.
    pub(crate) const fn body_of(entries: &'a [Written<'a>], index: usize) -> Self {
        let Written { form, below, .. } = entries[index];
        Self::Written { form, entries: entries.split_at(index + 1).1.split_at(below as usize).0 }
    }

    const fn form(&self) -> Form {
        match self {
            Self::Written { form, .. } | Self::Built(Tree { form, .. }) => *form,
        }
    }

    const fn next(&mut self) -> Option<Item<'a>> {
        match self {
            Self::Written { entries, .. } => {
                let Some(first) = entries.first() else { return None };
                let body = if first.len == 0 { None } else { Some(Self::body_of(entries, 0)) };
                *entries = entries.split_at(1 + first.below as usize).1;
                let label = first.label.as_ref();
                Some(Item { label, may_lack_label: label.is_none(), count: first.count, body })
            }
            Self::Built(tree) => {
                let [first, rest @ ..] = tree.elements else { return None };
                tree.elements = rest;
                let body = if let Some(below) = tree.below(first) { Some(Self::Built(below)) } else { None };
                Some(Item {
                    label: Some(first.operand.label),
                    may_lack_label: true,
                    count: first.count,
                    body,
                })
            }
        }
    }
}

/// The unnamed operands of `parent` that take these brackets.
pub(crate) const fn candidates(parent: &Shape<'_>, form: Form) -> Readings {
    let (mut found, mut slot) = (Readings::None, 0);
    while slot < parent.operands.slots.len() {
        if is_candidate(parent, slot, form) {
            found = found.and(slot);
        }
        slot += 1;
    }
    found
}

const fn is_candidate(parent: &Shape<'_>, slot: usize, form: Form) -> bool {
    let slot = &parent.operands.slots[slot];
    slot.is_unnamed && slot.shape.admits(form)
}

/// What `body` can mean as an element of `parent`. A lone candidate is taken unchecked.
pub(crate) const fn readings(parent: &Shape<'_>, body: Spelled<'_>) -> Readings {
    match candidates(parent, body.form()) {
        Readings::Several(..) => {
            slots_for(parent, &Item { label: None, may_lack_label: true, count: 1, body: Some(body) }, LEVELS)
        }
        few => few,
    }
}

/// For a body with no reading: the candidate that has most of its labels, against which to report its fault.
pub(crate) const fn likeliest(parent: &Shape<'_>, body: Spelled<'_>) -> Option<usize> {
    let (mut best, mut most, mut slot) = (None, 0, 0);
    while slot < parent.operands.slots.len() {
        if is_candidate(parent, slot, body.form()) {
            let (mut rest, mut known) = (body, 0);
            while let Some(item) = rest.next() {
                let found = slots_for(parent.operands.slots[slot].shape, &item, 0);
                known += !matches!(found, Readings::None) as usize;
            }
            if best.is_none() || known > most {
                (best, most) = (Some(slot), known);
            }
        }
        slot += 1;
    }
    best
}

/// The operands of `shape` that `item` can be, looking `levels` deep into its body.
const fn slots_for(shape: &Shape<'_>, item: &Item<'_>, levels: u8) -> Readings {
    let slots = shape.operands.slots;
    let mut exact = 0;
    while let Some(label) = item.label
        && exact < slots.len()
        && !label.is(&slots[exact].label)
    {
        exact += 1;
    }
    let (mut found, mut slot) = (Readings::None, 0);
    while slot < slots.len() {
        let has_label = match item.label {
            Some(label) => slot == exact || (exact == slots.len() && label.resembles(&slots[slot].label)),
            None => false,
        };
        let fits = match item.body {
            None => has_label,
            Some(body) => {
                (has_label || (item.may_lack_label && is_candidate(shape, slot, body.form())))
                    && (levels == 0 || is_reading(slots[slot].shape, body, levels - 1))
            }
        };
        if fits {
            found = found.and(slot);
        }
        slot += 1;
    }
    found
}

const fn is_reading<'s>(shape: &'s Shape<'s>, mut body: Spelled<'_>, levels: u8) -> bool {
    let form = body.form();
    if !shape.admits(form) {
        return false;
    }
    let (mut elements, mut len, mut is_certain) = ([Element::VACANT; JUDGED], 0, true);
    while let Some(item) = body.next() {
        match slots_for(shape, &item, levels) {
            Readings::None => return false,
            Readings::One(slot) if len < JUDGED => {
                elements[len] = Element::new(shape.operands.slots[slot].operand(), item.count);
                len += 1;
            }
            _ => is_certain = false,
        }
    }
    let mut judge = Judge::new(form, elements.split_at(len).0);
    judge.allowance = ALLOWANCE;
    !is_certain || judge.is_member(shape) || judge.allowance < 0
}
