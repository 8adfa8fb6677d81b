//! `{…}`: a `par` with a count for each operand.

use super::argument::inline;
use super::compose::{Composer, Composition, Naming, declared};
use super::message::refuse;
use super::reduce::{Formula, RuleWriter, Rules};
use super::times::Times;
use crate::model::formula::{Origin, Selection, Term};
use crate::model::shape::{Operator, Shape};
use crate::model::space::Space;

/// The instances allowed, and the item as written.
pub(crate) type Item<'s> = (Times, &'s str);

/// The storage of a const group.
pub struct Group<'s, const N: usize> {
    operands: Composition<'s, N>,
    items: [Item<'s>; N],
}

impl<'s, const N: usize> Group<'s, N> {
    #[expect(clippy::new_without_default, reason = "only const code calls it")]
    pub const fn new() -> Self {
        Self { operands: Composition::new(Operator::Par), items: [(Times::ONCE, ""); N] }
    }

    /// Call it once.
    pub const fn open(&mut self) -> GroupWriter<'_, 's> {
        GroupWriter::new(self.operands.open(), &mut self.items)
    }

    /// `label` is the key of the label that it was declared with, or 0.
    pub const fn shape(&'static self, label: u64) -> Shape<'static> {
        declared(self.operands.shape(), label)
    }

    /// A rule for each item. `base` is its [shape](Self::shape).
    pub const fn rules(&self, base: &'s Shape<'s>) -> Rules<'s, N, N, 0> {
        let mut formula = Formula::<N, N, 0, 0>::new(inline(base));
        formula.open().counts(&self.items);
        formula.finish()
    }
}

/// Checks the items of a group, and keeps them by slot.
pub struct GroupWriter<'b, 's> {
    pub(crate) composer: Composer<'b, 's>,
    items: &'b mut [Item<'s>],
    has_member: bool,
}

impl<'b, 's> GroupWriter<'b, 's> {
    pub(crate) const fn new(composer: Composer<'b, 's>, items: &'b mut [Item<'s>]) -> Self {
        Self { composer, items, has_member: false }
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
        let operands = self.composer.operands.table();
        if let Some(slot) = operands.find(space.shape.id) {
            let earlier = &operands.slots[slot].label;
            if earlier.key == key {
                return refuse!(
                    self.composer.report,
                    "`",
                    name,
                    "` stands twice in this group; write it once with its count, as in `",
                    name,
                    " * 2`"
                );
            }
            return refuse!(
                self.composer.report,
                "`",
                name,
                "` and `",
                (earlier.name),
                "` are one operand, since they are built alike; write it once with its count, or tell them \
                 apart with `distinct(…)` or with labels, as in `{ONE [A, B], TWO [A, B]}`"
            );
        }
        self.items[self.composer.mention(space, name, key, naming)] = (times, text);
        self.has_member |= times.max > 0;
    }

    #[track_caller]
    pub const fn require_member(&mut self) {
        if !self.has_member {
            refuse!(
                self.composer.report,
                "this space is empty: a group has at least one instance; allow some operand at least once"
            );
        }
    }
}

impl<'s> RuleWriter<'_, 's> {
    /// A rule for each item of the group that is the base.
    pub const fn counts(&mut self, items: &[Item<'s>]) {
        let (base, mut slot) = (self.head.base, 0);
        self.head.origin = Origin::Pattern;
        while slot < base.operands.slots.len() {
            let (Times { min, max }, text) = items[slot];
            self.push_term(Term::count(Selection::one(base, slot), min, max));
            self.rule(text);
            slot += 1;
        }
    }
}
