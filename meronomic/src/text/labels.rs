//! Finds the operand that a typed label means.

use std::collections::HashMap;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::characters::{Named, Shown, is_blank, is_foreign_symbol};
use super::error::{Fault, PlanErrorKind};
use super::scanner::Typed;
use super::spelling::{exact, lenient, typo_distance};
use super::wording::{listed, named};
use crate::expansion::plan::words::Owner;
use crate::model::form::Form;
use crate::model::label::Label;
use crate::model::notation::Quoted;
use crate::model::operand::Operand;
use crate::model::shape::Shape;
use crate::model::table::Slot;
use crate::model::written::Written;

/// How many typed spellings are remembered for one space.
const REMEMBERED: usize = 4096;
/// How much of an unknown label is searched for a cause, in characters and in words.
const SEARCHED_CHARS: usize = 256;
const SEARCHED_WORDS: usize = 16;

struct Entry<'s> {
    operand: Operand<'s>,
    /// As plan text spells it.
    label: String,
    /// What a loose spelling must come to.
    lenient: String,
    /// A union has labels that stand only alone, and labels that stand only in brackets.
    stands_here: bool,
}

/// The labels of one space, for its members of one form.
pub(super) struct Labels<'s> {
    shape: &'s Shape<'s>,
    form: Form,
    entries: Vec<Entry<'s>>,
    by_lenient: HashMap<String, Vec<usize>>,
    remembered: HashMap<String, usize>,
}

enum Match {
    Exact(usize),
    Lenient(Vec<usize>),
}

/// Two labels that stand side by side with no comma, the first of which ends at `gap`.
#[derive(Clone, Copy)]
struct Neighbours {
    first: usize,
    second: usize,
    gap: usize,
}

impl<'s> Labels<'s> {
    pub(super) fn new(shape: &'s Shape<'s>, form: Form) -> Self {
        let entry = |operand: Operand<'s>, stands_here| {
            let (label, lenient) = (Quoted(operand.label).to_string(), lenient(&exact(&operand.to_string())));
            Entry { operand, label, lenient, stands_here }
        };
        let entries: Vec<_> = if shape.is_primitive() {
            std::vec![entry(shape.unreduced().as_operand(), true)]
        } else {
            shape.operands.slots.iter().map(|slot| entry(slot.operand(), slot.stands_in(form))).collect()
        };
        let mut by_lenient: HashMap<_, Vec<_>> = HashMap::new();
        for (slot, entry) in entries.iter().enumerate() {
            by_lenient.entry(entry.lenient.clone()).or_default().push(slot);
        }
        Self { shape, form, entries, by_lenient, remembered: HashMap::new() }
    }

    /// The slot of the operand that the label of `entry` means.
    pub(super) fn resolve(
        &mut self,
        written: Typed<'_>,
        entry: &Written<'_>,
        owner: Owner<'s>,
    ) -> Result<usize, Fault<'s>> {
        if let Some(&slot) = self.remembered.get(written.text) {
            return Ok(slot);
        }
        let slot = match &entry.label {
            Some(label) if written.text.starts_with('"') => self.quoted_reading(written, label, owner)?,
            _ => self.only_reading(written, owner)?,
        };
        if self.remembered.len() < REMEMBERED {
            self.remembered.insert(written.text.into(), slot);
        }
        Ok(slot)
    }

    /// Quotes say where a label ends, and nothing else: a loose spelling is as good in them as without.
    fn quoted_reading(
        &self,
        written: Typed<'_>,
        label: &Label<'_>,
        owner: Owner<'s>,
    ) -> Result<usize, Fault<'s>> {
        let typed = lenient(&exact(&label.to_string()));
        match self.find_among(&typed, |entry| entry.operand.label.is(label)) {
            Match::Exact(slot) => Ok(slot),
            Match::Lenient(slots) if slots.is_empty() => Err(self.refuse_stranger(written, &typed, owner)),
            Match::Lenient(slots) => self.only_one(written, &slots),
        }
    }

    /// The one of `slots`, which is not empty, that a loose spelling can mean.
    fn only_one(&self, written: Typed<'_>, slots: &[usize]) -> Result<usize, Fault<'s>> {
        match *slots {
            [slot] if self.namesakes(slot).len() > 1 && self.entries[slot].operand.label.copy == 1 => {
                Err(self.refuse_several(written, &self.namesakes(slot), "share this name"))
            }
            [slot] => Ok(slot),
            _ => Err(self.refuse_several(written, slots, "differ only in letter case or spacing")),
        }
    }

    fn only_reading(&self, written: Typed<'_>, owner: Owner<'s>) -> Result<usize, Fault<'s>> {
        let slots = match self.find(written.text) {
            Match::Exact(slot) => return Ok(slot),
            Match::Lenient(slots) => slots,
        };
        if slots.is_empty() {
            return Err(self.refuse_unknown(written, owner));
        }
        let slot = self.only_one(written, &slots)?;
        let Some(Neighbours { first, second, .. }) =
            self.missing_commas(written.text, usize::MAX).pop().flatten()
        else {
            return Ok(slot);
        };
        let [whole, first, second] = [slot, first, second].map(|slot| &self.entries[slot].label);
        let message = format!(
            "`{}` could be `{whole}`, or `{first}` and `{second}` with a comma missing; write `{whole}`, or add \
             the comma",
            Shown(written.text)
        );
        Err(Fault::new(written.at, PlanErrorKind::AmbiguousLabel, message))
    }

    /// The operands here that are called as this one is, apart from their `@` numbers.
    fn namesakes(&self, slot: usize) -> Vec<usize> {
        let name = self.entries[slot].operand.name();
        self.choices().filter(|(_, entry)| entry.operand.name() == name).map(|(slot, _)| slot).collect()
    }

    fn find(&self, text: &str) -> Match {
        let exact = exact(text);
        self.find_among(&lenient(&exact), |entry| entry.label == exact)
    }

    fn find_among(&self, lenient: &str, is_exact: impl Fn(&Entry<'s>) -> bool) -> Match {
        let alike = self.by_lenient.get(lenient).map_or(&[][..], Vec::as_slice);
        match alike.iter().find(|&&slot| is_exact(&self.entries[slot])) {
            Some(&slot) if self.entries[slot].stands_here => Match::Exact(slot),
            // It names an operand that cannot stand here, which is no reason to take another.
            Some(_) => Match::Lenient(Vec::new()),
            None => {
                Match::Lenient(alike.iter().copied().filter(|&slot| self.entries[slot].stands_here).collect())
            }
        }
    }

    fn first_fit(&self, text: &str) -> Option<usize> {
        match self.find(text) {
            Match::Exact(slot) => Some(slot),
            Match::Lenient(slots) => slots.first().copied(),
        }
    }

    /// For each of the first words of `text`: whether the words up to it read as two labels or more.
    fn missing_commas(&self, text: &str, most_words: usize) -> Vec<Option<Neighbours>> {
        if self.form == Form::Primitive || !text.contains(is_blank) {
            return Vec::new();
        }
        let words = text.split(is_blank).filter(|word| !word.is_empty()).take(most_words);
        let ends: Vec<_> =
            words.map(|word| word.as_ptr().addr() - text.as_ptr().addr() + word.len()).collect();
        let alone: Vec<_> = ends.iter().map(|&end| self.first_fit(&text[..end])).collect();
        let mut splits: Vec<Option<Neighbours>> = Vec::new();
        for (last, &end) in ends.iter().enumerate() {
            let mut cuts = (0..last).filter(|&cut| alone[cut].is_some() || splits[cut].is_some());
            let split = cuts.find_map(|cut| {
                let (gap, second) = (ends[cut], self.first_fit(&text[ends[cut]..end])?);
                splits[cut].or(alone[cut].map(|first| Neighbours { first, second, gap }))
            });
            splits.push(split);
        }
        splits
    }

    fn choices(&self) -> impl Iterator<Item = (usize, &Entry<'s>)> {
        self.entries.iter().enumerate().filter(|(_, entry)| entry.stands_here)
    }

    fn refuse_several(&self, written: Typed<'_>, slots: &[usize], cause: &str) -> Fault<'s> {
        let labels = listed(slots.iter().map(|&slot| &self.entries[slot].label));
        let message = format!(
            "`{}` fits several labels that {cause}; write one of {labels} exactly",
            Shown(written.text)
        );
        Fault::new(written.at, PlanErrorKind::AmbiguousLabel, message)
    }

    fn refuse_unknown(&self, written: Typed<'_>, owner: Owner<'s>) -> Fault<'s> {
        let end = written.text.char_indices().nth(SEARCHED_CHARS).map_or(written.text.len(), |(end, _)| end);
        let text = &written.text[..end];
        if let Some(pair) = self.missing_commas(text, SEARCHED_WORDS).into_iter().flatten().next() {
            let [first, second] = [pair.first, pair.second].map(|slot| &self.entries[slot].label);
            let message = format!("a `,` is missing between `{first}` and `{second}`");
            return Fault::syntax(written.at + pair.gap, message);
        }
        let is_stray = |c| is_foreign_symbol(c) && !self.entries.iter().any(|entry| entry.label.contains(c));
        if let Some((offset, symbol)) = text.char_indices().find(|&(_, c)| is_stray(c)) {
            let message = format!("{} has no meaning here; remove it, or type it in ASCII", Named(symbol));
            return Fault::syntax(written.at + offset, message);
        }
        let typed = lenient(&exact(text));
        let path_end = format!("::{typed}");
        let paths = self.choices().filter(|(_, entry)| entry.lenient.ends_with(&path_end));
        let paths: Vec<_> = paths.map(|(slot, _)| slot).collect();
        if paths.len() > 1 {
            return self.refuse_several(written, &paths, "end in this name");
        }
        self.refuse_stranger(written, &typed, owner)
    }

    /// `typed` is the lenient spelling of `written`.
    fn refuse_stranger(&self, written: Typed<'_>, typed: &str, owner: Owner<'s>) -> Fault<'s> {
        let (nearest, owner) = (self.nearest(typed), named(owner));
        let is_step = |entry: &&Entry| !entry.stands_here && entry.lenient == typed;
        if let Some(Entry { label, .. }) = self.entries.iter().find(is_step)
            && self.form != Form::Primitive
            && nearest.is_none()
        {
            let message = format!(
                "`{label}` is a single step of {owner}; choose it with parentheses, as in `({label})`"
            );
            return Fault::new(written.at, PlanErrorKind::WrongForm, message);
        }
        let role = if self.form == Form::Primitive { "a primitive member" } else { "an operand" };
        let fix = (self
            .parent_of(typed)
            .map(|parent| format!("it belongs in the body of {}", named(Owner::Element(parent)))))
        .or_else(|| self.as_instances(written.text))
        .or_else(|| nearest.as_ref().map(|label| format!("did you mean `{label}`?")))
        .unwrap_or_else(|| self.offer_choices());
        let message = format!("`{}` is not {role} of {owner}; {fix}", Shown(written.text));
        Fault::new(written.at, PlanErrorKind::UnknownLabel, message).suggesting(nearest)
    }

    fn offer_choices(&self) -> String {
        let choices = listed(self.choices().map(|(_, entry)| &entry.label));
        let has_other_parts = self.form == Form::Primitive && self.choices().count() < self.entries.len();
        match (self.choices().count(), has_other_parts) {
            (0, false) => "it has none".into(),
            (0, true) => "write a member of a part, as `[…]` or `{…}`".into(),
            (1, false) => format!("write {choices}"),
            (_, false) => format!("choose from {choices}"),
            (_, true) => format!("choose from {choices}, or write a member of a part as `[…]` or `{{…}}`"),
        }
    }

    /// The fix for a count with no `*`, as in `TEST x4`, `TEST 4` or `TEST: 4`.
    fn as_instances(&self, text: &str) -> Option<String> {
        let (name, count) = text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        if self.form != Form::Parallel || count.is_empty() || !name.contains(is_blank) {
            return None;
        }
        let name = name.trim_end_matches(is_blank);
        let slot = self.first_fit(name).or_else(|| self.first_fit(name.strip_suffix(['x', 'X', ':'])?))?;
        Some(format!("for instances, write `{} * {}`", self.entries[slot].label, Shown(count)))
    }

    fn nearest(&self, typed: &str) -> Option<String> {
        let near = self
            .choices()
            .filter_map(|(_, entry)| Some((typo_distance(typed, &entry.lenient)?, &entry.label)));
        near.min_by_key(|&(distance, _)| distance).map(|(_, label)| label.clone())
    }

    /// The operand that has an operand of this lenient spelling, for a plan that skips a level.
    fn parent_of(&self, typed: &str) -> Option<&'s Slot<'s>> {
        let mut parents = self.shape.operands.slots.iter().filter(|slot| slot.stands_in(self.form));
        parents
            .find(|parent| parent.shape.operands.slots.iter().any(|slot| lenient(slot.label.name) == typed))
    }
}
