//! Lists the rules of a space, and narrows a list of rules that clash.

use super::Question;
use super::id_set::{IdSet, Inserted};
use crate::model::formula::{Node, Reduction, Rule};
use crate::model::shape::Shape;

/// Gathers the distinct rules of a space and of its parts.
pub(crate) struct Listing<'m, 's> {
    seen: IdSet<'m>,
    rules: &'m mut [Rule<'s>],
    pub len: usize,
    /// Some rules did not fit.
    pub is_cut: bool,
}

impl<'s, 'm> Listing<'m, 's> {
    /// Fills `rules` in written order. `table` is zeroed and should be twice as long. With `suspects`, a rule
    /// that is just one other term is left out.
    #[cfg(feature = "explore")]
    pub(crate) const fn new(
        shape: &'s Shape<'s>,
        suspects: Option<&IdSet<'_>>,
        table: &'m mut [u128],
        rules: &'m mut [Rule<'s>],
    ) -> Self {
        Self::of(&Question::about(shape), suspects, table, rules)
    }

    /// The same for the rules that count in `question`.
    pub(super) const fn of(
        question: &Question<'_, 's>,
        suspects: Option<&IdSet<'_>>,
        table: &'m mut [u128],
        rules: &'m mut [Rule<'s>],
    ) -> Self {
        let mut this = Self { seen: IdSet::new(table), rules, len: 0, is_cut: false };
        if let Some(chosen) = question.chosen {
            let mut walk = chosen.walk(question.space);
            while let Some((_, reduction, rule)) = walk.next() {
                this.add(reduction, rule, suspects);
            }
            this.add_parts(question.space, suspects);
        } else {
            this.add_backwards(question.space, suspects);
        }
        reverse(this.rules.split_at_mut(this.len).0);
        this
    }

    const fn is_new(&mut self, id: u128) -> bool {
        let inserted = if self.len == self.rules.len() { Inserted::NoRoom } else { self.seen.insert(id) };
        self.is_cut |= matches!(inserted, Inserted::NoRoom);
        matches!(inserted, Inserted::New)
    }

    const fn add(&mut self, reduction: &Reduction<'s>, rule: &Rule<'s>, suspects: Option<&IdSet<'_>>) {
        let is_cleared = match (suspects, reduction.nodes.split_at(rule.end).0.split_at(rule.start).1) {
            (Some(suspects), [Node::Term(term)] | [Node::Term(term), Node::Not]) => {
                !suspects.contains(term.id.0)
            }
            _ => false,
        };
        if !is_cleared && self.is_new(rule.id.0) {
            self.rules[self.len] = *rule;
            self.len += 1;
        }
    }

    const fn add_backwards(&mut self, shape: &'s Shape<'s>, suspects: Option<&IdSet<'_>>) {
        let mut link = shape;
        while let (Some(reduction), false) = (&link.reduction, self.is_cut) {
            let mut rest = reduction.rules;
            while let [earlier @ .., rule] = rest {
                self.add(reduction, rule, suspects);
                rest = earlier;
            }
            link = reduction.base;
        }
        self.add_parts(shape, suspects);
    }

    const fn add_parts(&mut self, shape: &'s Shape<'s>, suspects: Option<&IdSet<'_>>) {
        let mut parts = shape.parts.slots;
        while let [earlier @ .., part] = parts {
            if self.is_new(part.shape.id.0) {
                self.add_backwards(part.shape, suspects);
            }
            parts = earlier;
        }
    }
}

/// Drops rules for as long as the rest still clash: in chunks that halve, and at last one by one.
///
/// Const functions take no closures, so the caller judges each [`trial`](Self::trial) in a loop of its own.
pub(crate) struct Narrowing<'r, 's> {
    rules: &'r mut [Rule<'s>],
    /// The rules still in the list are the first `len`, in written order except during a trial.
    pub len: usize,
    chunk: usize,
    /// Where the chunk on trial came from.
    start: usize,
}

impl<'s, 'r> Narrowing<'r, 's> {
    /// Starts by dropping `chunk` rules at a time.
    pub(crate) const fn new(rules: &'r mut [Rule<'s>], chunk: usize) -> Self {
        Self { len: rules.len(), rules, chunk: if chunk == 0 { 1 } else { chunk }, start: 0 }
    }

    /// The rules without the next chunk. `None` once each rule has been tried alone.
    pub(crate) const fn trial(&mut self) -> Option<&[Rule<'s>]> {
        if self.start == self.len && self.chunk > 1 {
            (self.start, self.chunk) = (0, if self.len <= 8 { 1 } else { self.chunk.div_ceil(2) });
        }
        if self.start == self.len {
            return None;
        }
        let size = self.size();
        self.rotate(size);
        Some(self.rules.split_at(self.len - size).0)
    }

    /// Ends a trial.
    pub(crate) const fn record(&mut self, still_clash: bool) {
        let size = self.size();
        if still_clash {
            self.len -= size;
        } else {
            self.rotate(self.len - self.start - size);
            self.start += size;
        }
    }

    /// Whether a rule that survives its trial now is kept for good.
    pub(crate) const fn is_last_round(&self) -> bool {
        self.chunk == 1
    }

    const fn size(&self) -> usize {
        if self.start + self.chunk < self.len { self.chunk } else { self.len - self.start }
    }

    /// Moves `by` rules from `start` to the end.
    const fn rotate(&mut self, by: usize) {
        let rules = self.rules.split_at_mut(self.len).0.split_at_mut(self.start).1;
        let (front, back) = rules.split_at_mut(by);
        reverse(front);
        reverse(back);
        reverse(rules);
    }
}

const fn reverse(mut rules: &mut [Rule<'_>]) {
    while let [first, middle @ .., last] = rules {
        (*first, *last) = (*last, *first);
        rules = middle;
    }
}

#[cfg(test)]
mod tests {
    use super::Narrowing;
    use crate::model::formula::Rule;

    #[test]
    fn narrowing_keeps_exactly_the_needed_rules_in_written_order() {
        for (needed, chunk) in
            (0..1 << 11).step_by(37).flat_map(|needed| [0, 3, 11].map(|chunk| (needed, chunk)))
        {
            let mut rules: [_; 11] = core::array::from_fn(|start| Rule { start, ..Rule::VACANT });
            let bits = |rules: &[Rule<'_>]| rules.iter().fold(0, |bits, rule| bits | 1 << rule.start);
            let mut narrowing = Narrowing::new(&mut rules, chunk);
            while let Some(kept) = narrowing.trial() {
                let still_clash = bits(kept) & needed == needed;
                narrowing.record(still_clash);
            }
            let len = narrowing.len;
            assert_eq!(bits(&rules[..len]), needed);
            assert!(rules[..len].is_sorted_by_key(|rule| rule.start));
        }
    }
}
