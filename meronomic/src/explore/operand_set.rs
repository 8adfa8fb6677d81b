//! Sets of operands, by their index in the alphabet.

use core::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::model::limits::MAX_OPERANDS;

const WORDS: usize = MAX_OPERANDS / 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct OperandSet([u64; WORDS]);

impl OperandSet {
    pub(crate) const EMPTY: Self = Self([0; WORDS]);

    /// The first `len` operands.
    pub(crate) fn below(len: usize) -> Self {
        Self(core::array::from_fn(|word| match len.saturating_sub(word * 64) {
            64.. => u64::MAX,
            bits => (1 << bits) - 1,
        }))
    }

    #[inline]
    pub(crate) fn insert(&mut self, operand: usize) {
        self.0[operand / 64] |= 1 << (operand % 64);
    }

    #[inline]
    pub(crate) fn remove(&mut self, operand: usize) {
        self.0[operand / 64] &= !(1 << (operand % 64));
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Its operand, if it has exactly one.
    pub(crate) fn sole(&self) -> Option<usize> {
        let mut operands = self.iter();
        operands.next().filter(|_| operands.next().is_none())
    }

    /// From the lowest up.
    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        let (mut word, mut bits) = (0, self.0[0]);
        core::iter::from_fn(move || {
            while bits == 0 {
                word += 1;
                bits = *self.0.get(word)?;
            }
            let operand = word * 64 + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(operand)
        })
    }

    /// As the words of a state.
    pub(crate) fn halves(&self) -> [u32; 2 * WORDS] {
        core::array::from_fn(|half| (self.0[half / 2] >> (half % 2 * 32)) as u32)
    }

    /// From some first [`halves`](Self::halves).
    pub(crate) fn from_halves(halves: &[u32]) -> Self {
        let mut set = Self::EMPTY;
        halves
            .iter()
            .enumerate()
            .for_each(|(half, bits)| set.0[half / 2] |= u64::from(*bits) << (half % 2 * 32));
        set
    }

    /// The words that a set among `len` operands can use. They are quicker to hash and to store.
    #[inline]
    pub(crate) fn words(&self, len: usize) -> &[u64] {
        &self.0[..len.div_ceil(64)]
    }
}

impl FromIterator<usize> for OperandSet {
    fn from_iter<I: IntoIterator<Item = usize>>(operands: I) -> Self {
        let mut set = Self::EMPTY;
        operands.into_iter().for_each(|operand| set.insert(operand));
        set
    }
}

impl BitOr for OperandSet {
    type Output = Self;

    #[inline]
    fn bitor(mut self, other: Self) -> Self {
        self |= other;
        self
    }
}

impl BitOrAssign for OperandSet {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(ours, theirs)| *ours |= theirs);
    }
}

impl BitAnd for OperandSet {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(core::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl Sub for OperandSet {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(core::array::from_fn(|word| self.0[word] & !other.0[word]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_cross_the_ends_of_words() {
        for len in [0, 1, 63, 64, 65, MAX_OPERANDS] {
            assert!(OperandSet::below(len).iter().eq(0..len));
        }
        let some: OperandSet = [0, 64, 1023].into_iter().collect();
        assert_eq!((some.len(), some.sole(), (some - OperandSet::below(65)).sole()), (3, None, Some(1023)));
    }
}
