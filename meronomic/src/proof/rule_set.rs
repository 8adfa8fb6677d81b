//! Some of the rules of a space's own reductions, one bit for each.

use crate::model::formula::{Reduction, Rule};
use crate::model::shape::Shape;

const WORDS: usize = 1024;

/// A rule's place in a chain of reductions, counted back from the newest, which is 0.
#[derive(Clone, Copy)]
pub(super) struct RuleNumber(pub u32);

impl RuleNumber {
    /// Stands where no rule is the reason. A [`RuleSet`] has no room for it, nor for any after it.
    pub(super) const NONE: Self = Self(WORDS as u32 * 128);
}

pub(super) struct RuleSet {
    words: [u128; WORDS],
    /// The words from here on are 0.
    end: usize,
    pub len: usize,
}

impl RuleSet {
    pub(super) const fn new() -> Self {
        Self { words: [0; _], end: 0, len: 0 }
    }

    pub(super) const fn contains(&self, RuleNumber(number): RuleNumber) -> bool {
        let word = number as usize / 128;
        word < self.end && self.words[word] >> (number % 128) & 1 == 1
    }

    /// Whether `rule` is new to the set, and has room in it.
    pub(super) const fn insert(&mut self, rule: RuleNumber) -> bool {
        let word = rule.0 as usize / 128;
        let is_new = word < WORDS && !self.contains(rule);
        if is_new {
            self.words[word] |= 1 << (rule.0 % 128);
            self.end = if word < self.end { self.end } else { word + 1 };
            self.len += 1;
        }
        is_new
    }

    pub(super) const fn insert_all(&mut self, size: Size) {
        let mut number = 0;
        while number < size.rules {
            self.insert(RuleNumber(number as u32));
            number += 1;
        }
    }

    /// The newest rule in the set that is no newer than `from`.
    pub(super) const fn first_from(&self, RuleNumber(from): RuleNumber) -> Option<RuleNumber> {
        let (mut word, mut skipped) = (from as usize / 128, from % 128);
        while word < self.end {
            if let bits @ 1.. = self.words[word] >> skipped {
                return Some(RuleNumber(word as u32 * 128 + skipped + bits.trailing_zeros()));
            }
            (word, skipped) = (word + 1, 0);
        }
        None
    }

    /// The rules themselves, newest first. They are numbered as in `shape`.
    pub(super) const fn walk<'s>(&self, shape: &'s Shape<'s>) -> Walk<'_, 's> {
        Walk { set: self, holder: shape, newest: 0, from: RuleNumber(0) }
    }
}

pub(super) struct Walk<'r, 's> {
    set: &'r RuleSet,
    holder: &'s Shape<'s>,
    /// The number of the newest rule of `holder`.
    newest: usize,
    from: RuleNumber,
}

impl<'s> Walk<'_, 's> {
    /// A rule, with the shape and the reduction that hold it.
    pub(super) const fn next(&mut self) -> Option<(&'s Shape<'s>, &'s Reduction<'s>, &'s Rule<'s>)> {
        let Some(RuleNumber(number)) = self.set.first_from(self.from) else { return None };
        self.from = RuleNumber(number + 1);
        while let Some(reduction) = &self.holder.reduction {
            let (len, age) = (reduction.rules.len(), number as usize - self.newest);
            if age < len {
                return Some((self.holder, reduction, &reduction.rules[len - 1 - age]));
            }
            (self.holder, self.newest) = (reduction.base, self.newest + len);
        }
        None
    }
}

/// How much a space's own reductions say.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub rules: usize,
    pub nodes: usize,
}

impl Size {
    pub(super) const fn of(mut shape: &Shape<'_>) -> Self {
        let mut size = Self { rules: 0, nodes: 0 };
        while let Some(Reduction { base, rules, .. }) = &shape.reduction {
            if let [.., last] = rules {
                size = Self { rules: size.rules + rules.len(), nodes: size.nodes + last.end };
            }
            shape = base;
        }
        size
    }
}

#[cfg(test)]
mod tests {
    use super::{RuleNumber, RuleSet};

    #[test]
    fn members_come_back_in_order_across_words() {
        let (mut set, last) = (RuleSet::new(), RuleNumber::NONE.0 - 1);
        let inserted = [last, 128, 127, 0, 128, last + 1].map(|number| set.insert(RuleNumber(number)));
        assert_eq!((inserted, set.len), ([true, true, true, true, false, false], 4));
        let found = [0, 1, 128, 129, last + 1].map(|from| set.first_from(RuleNumber(from)).map(|it| it.0));
        assert_eq!(found, [Some(0), Some(127), Some(128), Some(last), None]);
    }
}
