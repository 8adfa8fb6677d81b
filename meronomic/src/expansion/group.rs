//! `{…}`: a `par` with a count for each operand.

use super::compose::{Composition, Naming, declared};
use super::message::fail;
use super::reduce::RuleWriter;
use super::times::Times;
use crate::model::formula::{Selection, Term};
use crate::model::shape::{Operator, Shape};
use crate::model::space::Space;

pub struct Group<'s, const N: usize> {
    operands: Composition<'s, N>,
    /// By slot: the instances allowed, and the item as written.
    items: [(Times, &'s str); N],
    has_member: bool,
}

impl<'s, const N: usize> Group<'s, N> {
    #[expect(clippy::new_without_default, reason = "only const code calls it")]
    pub const fn new() -> Self {
        Self { operands: Composition::new(Operator::Par), items: [(Times::ONCE, ""); N], has_member: false }
    }

    #[track_caller]
    pub const fn item<K, A>(
        &mut self,
        space: Space<'s, K, A>,
        name: &'s str,
        key: u64,
        naming: Naming,
        times: Times,
        text: &'s str,
    ) {
        let operands = self.operands.operands();
        if let Some(slot) = operands.find(space.shape.id) {
            let earlier = &operands.slots[slot].label;
            if earlier.key == key {
                fail!(
                    "`",
                    name,
                    "` stands twice in this group; write it once with its count, as in `",
                    name,
                    " * 2`"
                );
            }
            fail!(
                "`",
                name,
                "` and `",
                (earlier.name),
                "` are one operand, since they are built alike; write it once with its count, or tell them \
                 apart with `distinct(…)` or with labels, as in `{ONE [A, B], TWO [A, B]}`"
            );
        }
        self.items[self.operands.open().mention(space, name, key, naming)] = (times, text);
        self.has_member |= times.max > 0;
    }

    #[track_caller]
    pub const fn finish(self) -> Self {
        if !self.has_member {
            fail!("this space is empty: a group has at least one instance; allow some operand at least once");
        }
        self
    }

    /// `label` is the key of the label that it was declared with, or 0.
    pub const fn shape(&'static self, label: u64) -> Shape<'static> {
        declared(self.operands.shape(), label)
    }
}

impl<'s> RuleWriter<'_, 's> {
    /// A rule for each item of the group that is the base.
    pub const fn counts<const N: usize>(&mut self, group: &Group<'s, N>) {
        let (base, mut slot) = (self.head.base, 0);
        while slot < base.operands.slots.len() {
            let (Times { min, max }, text) = group.items[slot];
            self.push_term(Term::count(Selection::one(base, slot), min, max));
            self.rule(text);
            slot += 1;
        }
    }
}
