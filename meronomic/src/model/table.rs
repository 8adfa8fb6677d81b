//! The operands of one space in written order, found by identity or by label in constant time.

use super::element::Form;
use super::id::{Id, mix};
use super::operand::{Label, Operand};
use super::shape::{EMPTY, Shape};

/// Ends a hash chain. Links hold an index plus one, so that a zeroed array is an empty table.
const END: u16 = 0;

#[derive(Clone, Copy)]
pub struct Slot {
    pub label: Label,
    pub shape: &'static Shape,
    /// It is an operand of this `seq` or `par`, or of one among this union's parts.
    pub is_element: bool,
    /// It is a primitive that this union was built from.
    pub is_primitive_part: bool,
    next_by_id: u16,
    next_by_label: u16,
}

impl Slot {
    /// Whether a computon of this form may use it.
    pub const fn stands_in(&self, form: Form) -> bool {
        if matches!(form, Form::Primitive) { self.is_primitive_part } else { self.is_element }
    }

    pub const fn operand(&'static self) -> Operand {
        Operand { label: &self.label, shape: self.shape }
    }
}

#[derive(Clone, Copy)]
pub struct Table<'t> {
    pub slots: &'t [Slot],
    by_id: &'t [u16],
    by_label: &'t [u16],
}

impl Table<'_> {
    pub const NONE: Table<'static> = Table { slots: &[], by_id: &[END], by_label: &[END] };

    #[inline]
    pub const fn find(&self, id: Id) -> Option<usize> {
        find_id(self.slots, self.by_id[id as u32 as usize % self.by_id.len()], id)
    }

    pub const fn find_label(&self, label: &Label) -> Option<usize> {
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
const fn find_id(slots: &[Slot], mut link: u16, id: Id) -> Option<usize> {
    while link != END {
        let slot = &slots[link as usize - 1];
        if slot.shape.id == id {
            return Some(link as usize - 1);
        }
        link = slot.next_by_id;
    }
    None
}

/// The storage behind a [`Table`] of at most `N` operands. `N` is at least 1.
pub struct TableBuf<const N: usize> {
    slots: [Slot; N],
    by_id: [u16; N],
    by_label: [u16; N],
    pub len: usize,
    /// The fingerprint of the set of operands.
    pub id: Id,
    /// The fingerprint of their labels, and of all labels below.
    pub spelling: Id,
}

impl<const N: usize> TableBuf<N> {
    pub const fn new() -> Self {
        let vacant = Slot {
            label: Label { name: "", key: 0, copy: 1 },
            shape: &EMPTY,
            is_element: false,
            is_primitive_part: false,
            next_by_id: END,
            next_by_label: END,
        };
        Self { slots: [vacant; N], by_id: [END; N], by_label: [END; N], len: 0, id: 0, spelling: 0 }
    }

    /// The slot of `shape`, added if it is new. A label that is taken gets the next copy number.
    pub const fn insert(&mut self, mut label: Label, shape: &'static Shape) -> &mut Slot {
        let id_bucket = shape.id as u32 as usize % N;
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
            next_by_id: self.by_id[id_bucket],
            next_by_label: self.by_label[label_bucket],
        };
        self.len += 1;
        self.by_id[id_bucket] = self.len as u16;
        self.by_label[label_bucket] = self.len as u16;
        self.id ^= shape.id;
        self.spelling = mix(self.spelling ^ label.key as Id, shape.id ^ shape.spelling);
        &mut self.slots[self.len - 1]
    }

    pub const fn table(&self) -> Table<'_> {
        Table { slots: self.slots.split_at(self.len).0, by_id: &self.by_id, by_label: &self.by_label }
    }
}
