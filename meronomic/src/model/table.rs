//! The operands of one space in written order, found by identity or by label in constant time.

use super::form::Form;
use super::id::{Id, mix};
use super::label::Label;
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

/// The storage behind a [`Table`] of at most `N` operands. `N` is at least 1.
pub(crate) struct TableBuf<'s, const N: usize> {
    slots: [Slot<'s>; N],
    by_id: [u16; N],
    by_label: [u16; N],
    pub len: usize,
    /// The fingerprint of the set of operands.
    pub id: Id,
    /// The fingerprint of their labels, and of all labels below.
    pub spelling: Id,
}

impl<'s, const N: usize> TableBuf<'s, N> {
    pub(crate) const fn new() -> Self {
        let vacant = Slot {
            label: Label { name: "", key: 0, copy: 1 },
            shape: &EMPTY,
            is_element: false,
            is_primitive_part: false,
            is_unnamed: false,
            next_by_id: END,
            next_by_label: END,
        };
        Self {
            slots: [vacant; N],
            by_id: [END; N],
            by_label: [END; N],
            len: 0,
            id: Id::NOTHING,
            spelling: Id::NOTHING,
        }
    }

    /// The slot of `shape`, added if it is new. A label that is taken gets the next copy number.
    pub(crate) const fn insert(&mut self, mut label: Label<'s>, shape: &'s Shape<'s>) -> &mut Slot<'s> {
        let id_bucket = shape.id.0 as u32 as usize % N;
        if let Some(index) = find_id(&self.slots, self.by_id[id_bucket], shape.id) {
            return &mut self.slots[index];
        }
        let label_bucket = label.key as u32 as usize % N;
        label.copy = 1;
        let mut link = self.by_label[label_bucket];
        while link != END {
            let slot = &self.slots[link as usize - 1];
            if slot.label.key == label.key {
                // Chains run from the newest slot, which has the highest number.
                label.copy = slot.label.copy + 1;
                break;
            }
            link = slot.next_by_label;
        }
        self.slots[self.len] = Slot {
            label,
            shape,
            is_element: false,
            is_primitive_part: false,
            is_unnamed: false,
            next_by_id: self.by_id[id_bucket],
            next_by_label: self.by_label[label_bucket],
        };
        self.len += 1;
        self.by_id[id_bucket] = self.len as u16;
        self.by_label[label_bucket] = self.len as u16;
        self.id = self.id.with(shape.id);
        self.spelling = mix(self.spelling.0 ^ label.key as u128, shape.id.0 ^ shape.spelling.0);
        &mut self.slots[self.len - 1]
    }

    pub(crate) const fn table(&self) -> Table<'_> {
        Table { slots: self.slots.split_at(self.len).0, by_id: &self.by_id, by_label: &self.by_label }
    }
}
