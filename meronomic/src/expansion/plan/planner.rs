//! The one plan builder: checks a written plan body by body, and fills in the bodies that were left out.
//!
//! A `const fn` can call nothing that it is given, so the planner stops at each label and asks for its slot.
//! `plan!` answers by the label's key, and plan text by its forgiving search.
//!
//! ```text
//! let mut progress = planner.start();
//! while let Progress::Label(question) = progress {
//!     progress = planner.take(slot_for(question));
//! }
//! ```
//!
//! A body gets its range of the elements when it opens, and is judged when it is full. Every use of a
//! filled-in body shares one range.

use super::refusal::{Cause, Refusal};
use super::words::Owner;
use super::work;
use crate::model::element::{Body, Element};
use crate::model::form::Form;
use crate::model::formula::OperandBits;
use crate::model::id::{Id, mix};
use crate::model::judge::Judge;
use crate::model::limits::{MAX_DEPTH, MAX_OPERANDS, MAX_PLAN_ELEMENTS};
use crate::model::shape::{EMPTY, Shape};
use crate::model::table::Slot;
use crate::model::unlabelled::{Readings, Spelled, likeliest, readings};
use crate::model::written::{Part, Spot, Written};
use crate::proof::{Budget, Sole, sole_member};

/// Units of the judge's work that stay clear of the compiler's limit on const evaluation.
pub(super) const ALLOWANCE: i64 = 150_000;

/// What bounds the work.
#[derive(Clone, Copy)]
pub(crate) enum Stage {
    /// One allowance and one budget for the whole plan.
    CompileTime,
    /// A budget for each proof.
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    RunTime,
}

/// A filled-in body, in an open-addressed table.
#[derive(Clone, Copy)]
pub(crate) struct Shared(Id, Body);

impl Shared {
    pub(crate) const VACANT: Self = Self(Id::NOTHING, Body::NONE);
}

/// Which operand of `shape` has the label of `entry`, in a body of this form?
#[derive(Clone, Copy)]
pub(crate) struct Question<'s> {
    pub entry: usize,
    pub shape: &'s Shape<'s>,
    pub form: Form,
    pub owner: Owner<'s>,
}

#[derive(Clone, Copy)]
pub(crate) enum Progress<'s> {
    Label(Question<'s>),
    /// The plan is the first [`Planner::len`] elements, with this root.
    Done(Body),
    /// See [`Planner::refusal`].
    Refused,
}

/// A body that is open.
#[derive(Clone, Copy)]
pub(super) struct OpenBody<'s> {
    pub shape: &'s Shape<'s>,
    pub owner: Owner<'s>,
    pub form: Form,
    /// The entry whose body it is.
    pub entry: usize,
    start: usize,
    /// Its elements so far end here, and all of them at `end`.
    next: usize,
    end: usize,
    /// The operands of a group so far.
    seen: OperandBits,
    /// It has no label and no reading, and is followed only to find its fault.
    is_guessed: bool,
}

pub(crate) struct Planner<'b, 's> {
    written: &'b [Written<'b>],
    /// The next entry to take.
    entry: usize,
    elements: &'b mut [Element<'s>],
    pub len: usize,
    /// The room left for elements that are filled in.
    spare: usize,
    shared: &'b mut [Shared],
    levels: [OpenBody<'s>; MAX_DEPTH + 1],
    depth: usize,
    /// The elements so far, with every body written out.
    size: u64,
    stage: Stage,
    allowance: i64,
    budget: Budget,
    pub refusal: Refusal<'s>,
}

impl<'b, 's> Planner<'b, 's> {
    /// `elements` has room for those that are written, and for any that are filled in. `shared` is not empty.
    pub(crate) const fn new(
        written: &'b [Written<'b>],
        elements: &'b mut [Element<'s>],
        shared: &'b mut [Shared],
        stage: Stage,
    ) -> Self {
        let (owner, form, seen) = (Owner::Space(""), Form::Primitive, [0; _]);
        let level = OpenBody {
            shape: &EMPTY,
            owner,
            form,
            entry: 0,
            start: 0,
            next: 0,
            end: 0,
            seen,
            is_guessed: false,
        };
        Self {
            written,
            entry: 1,
            spare: elements.len() - (written.len() - 1),
            elements,
            len: 0,
            shared,
            levels: [level; _],
            depth: 0,
            size: 0,
            stage,
            allowance: if let Stage::CompileTime = stage { ALLOWANCE } else { i64::MAX },
            budget: Budget::COMPILE_TIME,
            refusal: Refusal::new(),
        }
    }

    /// `name` is what errors call the space, or `""`.
    pub(crate) const fn start(&mut self, space: &'s Shape<'s>, name: &'s str) -> Progress<'s> {
        if self.open(0, space, Owner::Space(name), false) { self.advance() } else { Progress::Refused }
    }

    /// Answers the latest question. A primitive space has only the slot 0.
    pub(crate) const fn take(&mut self, slot: usize) -> Progress<'s> {
        if self.add(slot, false) { self.advance() } else { Progress::Refused }
    }

    /// The space, form and elements of the body that was refused as [`Cause::NotAMember`].
    pub(crate) const fn refused_body(&self) -> (&'s Shape<'s>, Form, &[Element<'s>]) {
        let level = &self.levels[self.depth];
        (level.shape, level.form, self.elements.split_at(level.end).0.split_at(level.start).1)
    }

    // From here on, `false` or `None` means that the refusal has been filled in.

    const fn advance(&mut self) -> Progress<'s> {
        loop {
            let level = &self.levels[self.depth];
            if level.next == level.end {
                let Some(body) = self.close() else { return Progress::Refused };
                if self.depth == 0 {
                    return Progress::Done(body);
                }
                self.depth -= 1;
                self.elements[self.levels[self.depth].next - 1].body = body;
            } else if self.written[self.entry].label.is_some() {
                let OpenBody { shape, form, owner, .. } = *level;
                return Progress::Label(Question { entry: self.entry, shape, form, owner });
            } else if !self.add_unlabelled() {
                return Progress::Refused;
            }
        }
    }

    const fn open(&mut self, entry: usize, shape: &'s Shape<'s>, owner: Owner<'s>, is_guessed: bool) -> bool {
        let Written { form, len, .. } = self.written[entry];
        assert!(len == 1 || (len > 1 && !matches!(form, Form::Primitive)), "the grammar allows no such body");
        if !shape.admits(form) {
            self.refusal.wrong_brackets(entry, owner, shape);
            return false;
        }
        let (start, end) = (self.len, self.len + len as usize);
        self.levels[self.depth] =
            OpenBody { shape, owner, form, entry, start, next: start, end, seen: [0; _], is_guessed };
        self.len = end;
        true
    }

    const fn add_unlabelled(&mut self) -> bool {
        let (level, body) = (&self.levels[self.depth], Spelled::body_of(self.written, self.entry));
        let (slots, form) = (level.shape.operands.slots, self.written[self.entry].form);
        match readings(level.shape, body) {
            _ if matches!(level.form, Form::Primitive) => self.refusal.needs_label(self.entry, level, form),
            Readings::One(slot) => return self.add(slot, false),
            Readings::Several(one, other) => self.refusal.ambiguous(self.entry, &slots[one], &slots[other]),
            Readings::None => match likeliest(level.shape, body) {
                Some(slot) => return self.add(slot, true),
                None => self.refusal.needs_label(self.entry, level, form),
            },
        }
        false
    }

    const fn add(&mut self, slot: usize, is_guessed: bool) -> bool {
        let (entry, level) = (self.entry, &mut self.levels[self.depth]);
        let (Written { count, len, form, .. }, index) = (self.written[entry], level.next);
        (self.entry, level.next) = (entry + 1, index + 1);
        if let Form::Parallel = level.form {
            if level.seen[slot / 128] >> (slot % 128) & 1 == 1 {
                self.refusal.repeated(entry, &level.shape.operands.slots[slot]);
                return false;
            }
            level.seen[slot / 128] |= 1 << (slot % 128);
        } else {
            assert!(count == 1, "only a group has counts");
        }
        let operand = match level.shape.is_primitive() {
            true => level.shape.unreduced().as_operand(),
            false => level.shape.operands.slots[slot].operand(),
        };
        self.elements[index] = Element::new(operand, count);
        if matches!(level.form, Form::Primitive) || operand.shape.is_primitive() {
            if len > 0 {
                self.refusal.body_of_primitive(entry, level, operand, form);
                return false;
            }
            return self.grow(entry, 1);
        }
        let slot = &level.shape.operands.slots[slot];
        if len > 0 {
            self.depth += 1;
            return self.grow(entry, 1) && self.open(entry, slot.shape, Owner::Element(slot), is_guessed);
        }
        let Some(body) = self.sole_body(slot, entry, slot) else { return false };
        self.elements[index].body = body;
        self.grow(entry, 1 + body.size as u64)
    }

    const fn grow(&mut self, entry: usize, elements: u64) -> bool {
        self.size += elements;
        if self.size > MAX_PLAN_ELEMENTS as u64 {
            self.refusal.too_large(entry, self.size);
        }
        self.size <= MAX_PLAN_ELEMENTS as u64
    }

    const fn close(&mut self) -> Option<Body> {
        let level = &self.levels[self.depth];
        let elements = self.elements.split_at_mut(level.end).0.split_at_mut(level.start).1;
        let mut judge = Judge::new(level.form, elements);
        judge.allowance = match self.stage {
            Stage::CompileTime if work::exceeds(level.shape, elements, self.allowance) => -1,
            _ => self.allowance,
        };
        let is_member = judge.is_member(level.shape);
        self.allowance = judge.allowance;
        if self.allowance < 0 {
            self.refusal.too_much_work();
        } else if !is_member {
            let allowance = if let Stage::CompileTime = self.stage { ALLOWANCE / 2 } else { i64::MAX };
            self.refusal.not_a_member(level, self.written, elements, allowance);
        } else if let (true, Owner::Element(slot)) = (level.is_guessed, level.owner) {
            self.refusal.unsure(level.entry, slot);
        } else {
            // Only now, so that a fault's element is still where it was written.
            if let Form::Parallel = level.form {
                level.shape.sort_group(elements);
            }
            return Some(Body::new(level.form, level.start, elements));
        }
        None
    }

    /// The body of a composite that has only one plan. It is `written`, the operand of `entry`, or below that.
    const fn sole_body(&mut self, slot: &'s Slot<'s>, entry: usize, written: &'s Slot<'s>) -> Option<Body> {
        let (shape, start) = (slot.shape, self.len);
        let key = mix(shape.id.0, shape.spelling.0);
        if let Some(place) = self.place(key)
            && !self.shared[place].1.is_none()
        {
            return Some(self.shared[place].1);
        }
        let form = match self.store_sole_member(shape) {
            Ok(form) => form,
            Err(cause) => {
                self.refusal.missing_body(Spot { entry, part: Part::Element }, cause, slot, written);
                return None;
            }
        };
        let (mut index, end) = (start, self.len);
        while index < end && !matches!(form, Form::Primitive) {
            let inner = self.elements[index].operand.shape;
            if let (false, Some(inner)) = (inner.is_primitive(), shape.operands.find(inner.id)) {
                let Some(body) = self.sole_body(&shape.operands.slots[inner], entry, written) else {
                    return None;
                };
                self.elements[index].body = body;
            }
            index += 1;
        }
        let body = Body::new(form, start, self.elements.split_at(end).0.split_at(start).1);
        if let Some(place) = self.place(key) {
            self.shared[place] = Shared(key, body);
        }
        Some(body)
    }

    /// Never inlined, so that the prover's tables are not on the stack once for each level of nesting.
    #[inline(never)]
    const fn store_sole_member(&mut self, shape: &'s Shape<'s>) -> Result<Form, Cause> {
        if let Stage::RunTime = self.stage {
            self.budget = Budget::RUN_TIME;
        }
        // Room for any group. A longer sequence is past what the prover can show to be the only one.
        let mut member = [Element::VACANT; MAX_OPERANDS];
        match sole_member(shape, &mut self.budget, &mut member) {
            Sole::One { len, .. } if len > self.spare => Err(Cause::NoRoom),
            Sole::One { form, len } => {
                let free = self.elements.split_at_mut(self.len).1;
                free.split_at_mut(len).0.copy_from_slice(member.split_at(len).0);
                (self.len, self.spare) = (self.len + len, self.spare - len);
                Ok(form)
            }
            Sole::Several => Err(Cause::SeveralBodies),
            Sole::Nothing => Err(Cause::NoBody),
            Sole::Unknown => Err(Cause::UnknownBody),
        }
    }

    /// Where the body with this key is, or may go. `None` if the table is full of others.
    const fn place(&self, key: Id) -> Option<usize> {
        let (home, mut probes) = (key.0 as u32 as usize % self.shared.len(), 0);
        while probes < self.shared.len() {
            let place = (home + probes) % self.shared.len();
            if self.shared[place].1.is_none() || self.shared[place].0.0 == key.0 {
                return Some(place);
            }
            probes += 1;
        }
        None
    }
}
