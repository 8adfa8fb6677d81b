//! The operands of one space in written order, found by identity or by label in constant time.

use super::form::Form;
use super::id::{Id, mix};
use super::label::{Label, is_same_text};
use super::shape::{EMPTY, Shape};

/// Ends a hash chain. Links hold an index plus one, so that a zeroed array is an empty table.
const END: u16 = 0;

#[derive(Clone, Copy)]
pub(crate) struct Slot<'s> {
    pub label: Label<'s>,
    pub shape: &'s Shape<'s>,
    /// It is an operand of this `seq` or `par`, or of one among this union's parts.
    pub is_element: bool,
    /// It is a primitive that this union was built from.
    pub is_primitive_part: bool,
    /// It was written as `{…}` or `[…]` with no name, so plan text may leave its label out.
    pub is_unnamed: bool,
    next_by_id: u16,
    next_by_label: u16,
}

impl Slot<'_> {
    pub(crate) const VACANT: Self = Slot {
        label: Label { name: "", key: 0, copy: 1 },
        shape: &EMPTY,
        is_element: false,
        is_primitive_part: false,
        is_unnamed: false,
        next_by_id: END,
        next_by_label: END,
    };

    /// Whether a computon of this form may use it.
    pub(crate) const fn stands_in(&self, form: Form) -> bool {
        if matches!(form, Form::Primitive) { self.is_primitive_part } else { self.is_element }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Table<'t> {
    pub slots: &'t [Slot<'t>],
    by_id: &'t [u16],
    by_label: &'t [u16],
}

impl Table<'_> {
    pub(crate) const NONE: Table<'static> = Table { slots: &[], by_id: &[END], by_label: &[END] };

    #[inline]
    pub(crate) const fn find(&self, id: Id) -> Option<usize> {
        find_id(self.slots, self.by_id[id.0 as u32 as usize % self.by_id.len()], id)
    }

    pub(crate) const fn find_label(&self, label: &Label<'_>) -> Option<usize> {
        let mut link = self.by_label[label.key as u32 as usize % self.by_label.len()];
        while link != END {
            let slot = &self.slots[link as usize - 1];
            if slot.label.key == label.key && slot.label.copy == label.copy {
                return Some(link as usize - 1);
            }
            link = slot.next_by_label;
        }
        None
    }
}

#[inline]
const fn find_id(slots: &[Slot<'_>], mut link: u16, id: Id) -> Option<usize> {
    while link != END {
        let slot = &slots[link as usize - 1];
        if slot.shape.id.0 == id.0 {
            return Some(link as usize - 1);
        }
        link = slot.next_by_id;
    }
    None
}

/// What a table sums up about its operands.
#[derive(Clone, Copy)]
pub(crate) struct Filled {
    pub len: usize,
    /// The fingerprint of the set of operands.
    pub id: Id,
    /// The fingerprint of their labels, and of all labels below.
    pub spelling: Id,
}

impl Filled {
    pub(crate) const NOTHING: Self = Self { len: 0, id: Id::NOTHING, spelling: Id::NOTHING };
}

/// The storage behind a const [`Table`] of at most `N` operands. `N` is at least 1.
pub(crate) struct TableBuf<'s, const N: usize> {
    slots: [Slot<'s>; N],
    by_id: [u16; N],
    by_label: [u16; N],
    pub filled: Filled,
}

impl<'s, const N: usize> TableBuf<'s, N> {
    pub(crate) const fn new() -> Self {
        Self { slots: [Slot::VACANT; N], by_id: [END; N], by_label: [END; N], filled: Filled::NOTHING }
    }

    pub(crate) const fn open(&mut self) -> TableWriter<'_, 's> {
        let Self { slots, by_id, by_label, filled } = self;
        TableWriter { slots, by_id, by_label, filled }
    }

    pub(crate) const fn table(&self) -> Table<'_> {
        // Most are full, and to const evaluation a `split_at` costs as much as adding an operand.
        let slots = if self.filled.len == N { &self.slots } else { self.slots.split_at(self.filled.len).0 };
        Table { slots, by_id: &self.by_id, by_label: &self.by_label }
    }
}

/// Fills a table in borrowed storage. The slices have one length, at least 1, and the links start as 0.
pub(crate) struct TableWriter<'b, 's> {
    pub slots: &'b mut [Slot<'s>],
    pub by_id: &'b mut [u16],
    pub by_label: &'b mut [u16],
    pub filled: &'b mut Filled,
}

impl<'b, 's> TableWriter<'b, 's> {
    /// The slot of `shape`, added if it is new. A label that is taken gets the next copy number.
    pub(crate) const fn insert(&mut self, mut label: Label<'s>, shape: &'s Shape<'s>) -> &mut Slot<'s> {
        let room = self.slots.len();
        let id_bucket = shape.id.0 as u32 as usize % room;
        let next_by_id = self.by_id[id_bucket];
        if next_by_id != END
            && let Some(index) = find_id(self.slots, next_by_id, shape.id)
        {
            return &mut self.slots[index];
        }
        let label_bucket = label.key as u32 as usize % room;
        label.copy = 1;
        let mut link = self.by_label[label_bucket];
        while link != END {
            let slot = &self.slots[link as usize - 1];
            // Keys can be made to collide, and an arena takes labels from outside.
            if slot.label.key == label.key && is_same_text(slot.label.name, label.name) {
                // Chains run from the newest slot, which has the highest number.
                label.copy = slot.label.copy + 1;
                break;
            }
            link = slot.next_by_label;
        }
        self.slots[self.filled.len] = Slot {
            label,
            shape,
            is_element: false,
            is_primitive_part: false,
            is_unnamed: false,
            next_by_id,
            next_by_label: self.by_label[label_bucket],
        };
        self.filled.len += 1;
        self.by_id[id_bucket] = self.filled.len as u16;
        self.by_label[label_bucket] = self.filled.len as u16;
        self.filled.id = self.filled.id.with(shape.id);
        let labelled = mix(self.filled.spelling.0, shape.id.0.wrapping_add(label.key as u128));
        self.filled.spelling =
            if shape.spelling.0 == 0 { labelled } else { mix(labelled.0, shape.spelling.0) };
        &mut self.slots[self.filled.len - 1]
    }

    /// It is for lookups, since vacant slots follow the others.
    pub(crate) const fn table(&self) -> Table<'_> {
        Table { slots: self.slots, by_id: self.by_id, by_label: self.by_label }
    }

    #[cfg(feature = "std")]
    pub(crate) fn reborrow(&mut self) -> TableWriter<'_, 's> {
        TableWriter { slots: self.slots, by_id: self.by_id, by_label: self.by_label, filled: self.filled }
    }

    #[cfg(feature = "std")]
    pub(crate) fn into_table(self) -> (Table<'b>, Filled) {
        let Self { slots, by_id, by_label, filled } = self;
        (Table { slots: &slots[..filled.len], by_id, by_label }, *filled)
    }
}
