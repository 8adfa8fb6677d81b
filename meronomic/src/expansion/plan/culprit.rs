//! Says what a term holds against a body: the step that is misplaced, repeated or missing.

use super::words::Words;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{OperandBits, Term};
use crate::model::judge::Trace;
use crate::model::shape::Shape;
use crate::model::term::{FAILS, IN_X, IN_Y, Relation, Role, Run, Test};

/// The most operands that one sentence lists.
const LISTED: usize = 12;

/// A term whose truth makes a rule false.
#[derive(Clone, Copy)]
pub(super) struct Witness<'s> {
    pub holder: &'s Shape<'s>,
    pub term: &'s Term<'s>,
    pub trace: Trace,
}

/// Words the fault that was known after `known` elements. Gives the index to point at, which is the length
/// for the end, or `None` and no words if no place is more to blame than another.
pub(super) const fn describe<'s>(
    shape: &'s Shape<'s>,
    form: Form,
    elements: &[Element<'s>],
    known: usize,
    witness: Option<Witness<'s>>,
    words: &mut Words<'s>,
) -> Option<usize> {
    let index = match known {
        0 => return None,
        Trace::END => elements.len(),
        _ => known - 1,
    };
    let mut scene = Scene { shape, form, elements, index, words };
    match witness {
        Some(witness) => scene.term(&Cast::of(witness)),
        None => scene.misplaced(),
    }
}

/// A witness with its projections taken off.
struct Cast<'s> {
    witness: Witness<'s>,
    test: Test<'s>,
    projections: u16,
}

/// Some operands, by what they are to a term.
#[derive(Clone, Copy)]
enum Pick<'p> {
    /// Those with this bit in their role.
    In(u16),
    /// The Xs that are not among these slots.
    Absent(&'p OperandBits),
    /// Those that the term's machine could have taken instead.
    Possible,
}

impl<'s> Cast<'s> {
    const fn of(witness: Witness<'s>) -> Self {
        let (mut test, mut projections) = (witness.term.test, 0);
        while let Test::Projected(inner) = test {
            (test, projections) = (*inner, projections + 1);
        }
        Self { witness, test, projections }
    }

    /// The role for `test`. `None` for an operand that a projection leaves out.
    const fn role(&self, operand: &Shape<'_>) -> Option<u16> {
        self.witness.term.role(self.witness.holder, operand.id).0.checked_sub(self.projections)
    }

    const fn is_in(&self, operand: &Shape<'_>, set: u16) -> bool {
        matches!(self.role(operand), Some(role) if role & set != 0)
    }

    const fn picks(&self, pick: Pick<'_>, slot: usize, operand: &Shape<'_>) -> bool {
        match (pick, self.role(operand)) {
            (_, None) => false,
            (Pick::In(set), Some(role)) => role & set != 0,
            (Pick::Absent(present), Some(role)) => {
                role & IN_X != 0 && present[slot / 128] >> (slot % 128) & 1 == 0
            }
            (Pick::Possible, Some(role)) => {
                self.witness.term.test.step(self.witness.trace.state, &Run::of(Role(role + self.projections)))
                    != FAILS
            }
        }
    }
}

struct Scene<'w, 's> {
    shape: &'s Shape<'s>,
    form: Form,
    elements: &'w [Element<'s>],
    /// The element that settled the term, or the length.
    index: usize,
    words: &'w mut Words<'s>,
}

impl<'s> Scene<'_, 's> {
    const fn term(&mut self, cast: &Cast<'s>) -> Option<usize> {
        // A term that holds stands under a `!`.
        let (is_negated, at_end) = (cast.witness.trace.holds, self.index == self.elements.len());
        match cast.test {
            Test::Count { .. } if !at_end => self.too_many(cast),
            Test::Last if is_negated => self.last(cast, " cannot come last", false),
            _ if is_negated => self.misplaced(),
            Test::Last => self.last(cast, " cannot come last; end with ", true),
            Test::Count { min, .. } => self.too_few(cast, min),
            Test::At(_) => self.unexpected(cast, Pick::In(IN_X), false),
            Test::Matches(_) => {
                let may_end = self.index > 0 && cast.witness.term.test.verdict(cast.witness.trace.state);
                self.unexpected(cast, Pick::Possible, may_end)
            }
            Test::Injective if matches!(self.form, Form::Parallel) => {
                self.says(self.index, " has as many instances as an earlier operand")
            }
            Test::Injective => self.says(self.index, " is repeated"),
            Test::Surjective(_) => self.absent(cast),
            Test::Related(relation) => self.related(cast, relation),
            Test::Same(..) | Test::Compare { .. } | Test::Projected(_) => self.misplaced(),
        }
    }

    const fn misplaced(&mut self) -> Option<usize> {
        match self.form {
            Form::Parallel if self.index < self.elements.len() => {
                self.instances(", which the rule does not allow")
            }
            _ => self.says(self.index, " cannot come here"),
        }
    }

    const fn unexpected(&mut self, cast: &Cast<'s>, expected: Pick<'_>, may_end: bool) -> Option<usize> {
        if self.says(self.index, " cannot be element ").is_some() {
            self.words.number(self.index + 1);
        } else {
            self.words.text("the sequence ends too soon, after element ").number(self.index);
        }
        let has_choice = self.count(cast, expected) > 0;
        self.words.text(if has_choice || may_end { "; expected " } else { "" });
        self.list(cast, expected, if may_end { ", " } else { " or " });
        if may_end {
            self.words.text(if has_choice { " or the end" } else { "the end" });
        }
        Some(self.index)
    }

    const fn last(&mut self, cast: &Cast<'s>, text: &'s str, lists: bool) -> Option<usize> {
        let mut end = self.elements.len();
        while end > 0 && cast.role(self.elements[end - 1].operand.shape).is_none() {
            end -= 1;
        }
        match end {
            0 => self.too_few(cast, 1),
            _ if lists => self.says_with(end - 1, text, cast, IN_X, ""),
            _ => self.says(end - 1, text),
        }
    }

    const fn too_many(&mut self, cast: &Cast<'s>) -> Option<usize> {
        let is_alone = self.count(cast, Pick::In(IN_X)) == 1;
        let is_first = cast.witness.trace.state == 0;
        match self.form {
            Form::Parallel if is_first && self.elements[self.index].count == 1 => {
                self.says(self.index, " is not allowed")
            }
            Form::Parallel if is_first => self.instances(", which is too many"),
            Form::Parallel => self.instances(", which makes too many in all"),
            _ if is_first => self.says(self.index, " is not allowed"),
            _ if is_alone => self.says(self.index, " is repeated once too often"),
            _ => self.says(self.index, " is one too many"),
        }
    }

    const fn too_few(&mut self, cast: &Cast<'s>, min: u32) -> Option<usize> {
        let (found, choices) = (cast.witness.trace.state as usize, self.count(cast, Pick::In(IN_X)));
        match found {
            _ if choices == 0 => return None,
            _ if found > min as usize => return None,
            1.. if choices > 1 && choices == self.shape.operands.slots.len() => {
                self.words.text("the length is ").number(found).text(", but must be at least ");
                self.words.number(min as usize)
            }
            0 => self.list(cast, Pick::In(IN_X), " or ").text(" is missing"),
            _ => {
                self.list(cast, Pick::In(IN_X), " or ").text(" is missing: there must be at least ");
                self.words.number(min as usize).text(", not ").number(found)
            }
        };
        Some(self.elements.len())
    }

    const fn absent(&mut self, cast: &Cast<'s>) -> Option<usize> {
        let (mut present, mut rest): (OperandBits, _) = ([0; _], self.elements);
        while let [element, tail @ ..] = rest {
            if let Some(slot) = self.shape.operands.find(element.operand.shape.id) {
                present[slot / 128] |= 1 << (slot % 128);
            }
            rest = tail;
        }
        let verb = match self.count(cast, Pick::Absent(&present)) {
            0 => return None,
            1 => " is missing",
            _ => " are missing",
        };
        self.list(cast, Pick::Absent(&present), " and ").text(verb);
        Some(self.elements.len())
    }

    const fn related(&mut self, cast: &Cast<'s>, relation: Relation) -> Option<usize> {
        let (owing, earlier) = (self.latest(cast, IN_X), self.latest(cast, IN_Y));
        let (index, lack) = match relation {
            Relation::After => (self.index, " before it"),
            Relation::RightAfter => (self.index, " right before it"),
            Relation::AfterOwn => (self.index, " of its own before it"),
            Relation::Before => (owing, " after it"),
            Relation::RightBefore => (owing, " right after it"),
            Relation::BeforeOwn => (owing, " of its own after it"),
            Relation::NotAfter | Relation::NotRightAfter => {
                let is_adjacent = matches!(relation, Relation::NotRightAfter);
                self.says(
                    self.index,
                    if is_adjacent { " cannot come right after " } else { " cannot come after " },
                );
                self.says(earlier, "");
                return Some(self.index);
            }
        };
        self.says_with(index, " needs ", cast, IN_Y, lack)
    }

    /// The latest element of this set before the one that settled the term, or else that one.
    const fn latest(&self, cast: &Cast<'s>, set: u16) -> usize {
        let mut end = self.index;
        while end > 0 && !cast.is_in(self.elements[end - 1].operand.shape, set) {
            end -= 1;
        }
        if end == 0 { self.index } else { end - 1 }
    }

    /// The element at `index`, then `text`. Nothing for the end.
    const fn says(&mut self, index: usize, text: &'s str) -> Option<usize> {
        if index == self.elements.len() {
            return None;
        }
        let operand = self.elements[index].operand;
        match self.shape.operands.find(operand.shape.id) {
            Some(slot) => self.words.operand(&self.shape.operands.slots[slot]),
            None => self.words.text("`").label(operand.label).text("`"),
        }
        .text(text);
        Some(index)
    }

    const fn says_with(
        &mut self,
        index: usize,
        before: &'s str,
        cast: &Cast<'s>,
        set: u16,
        after: &'s str,
    ) -> Option<usize> {
        if self.count(cast, Pick::In(set)) == 0 {
            return self.says(index, " cannot come here");
        }
        let said = self.says(index, before);
        if said.is_some() {
            self.list(cast, Pick::In(set), " or ").text(after);
        }
        said
    }

    const fn instances(&mut self, text: &'s str) -> Option<usize> {
        let count = self.elements[self.index].count as usize;
        self.says(self.index, " has ");
        self.words.number(count).text(if count == 1 { " instance" } else { " instances" }).text(text);
        Some(self.index)
    }

    const fn is_picked(&self, cast: &Cast<'s>, pick: Pick<'_>, slot: usize) -> bool {
        let operand = &self.shape.operands.slots[slot];
        operand.stands_in(self.form) && cast.picks(pick, slot, operand.shape)
    }

    const fn count(&self, cast: &Cast<'s>, pick: Pick<'_>) -> usize {
        let (mut count, mut slot) = (0, 0);
        while slot < self.shape.operands.slots.len() {
            count += self.is_picked(cast, pick, slot) as usize;
            slot += 1;
        }
        count
    }

    /// Writes "`A`, `B` or `C`", with `last_joint` for "or".
    const fn list(&mut self, cast: &Cast<'s>, pick: Pick<'_>, last_joint: &'s str) -> &mut Words<'s> {
        let (all, mut listed, mut slot) = (self.count(cast, pick), 0, 0);
        while listed < all && listed < LISTED {
            if self.is_picked(cast, pick, slot) {
                listed += 1;
                let joint = if listed == all { last_joint } else { ", " };
                self.words
                    .text(if listed == 1 { "" } else { joint })
                    .operand(&self.shape.operands.slots[slot]);
            }
            slot += 1;
        }
        if all > listed {
            self.words.text(last_joint).number(all - listed).text(" others");
        }
        self.words
    }
}
