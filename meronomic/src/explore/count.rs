//! Exact numbers that stay in machine words until they overflow.

use core::ops::{AddAssign, Mul, Sub, SubAssign};
use std::borrow::Cow;

use num_bigint::{BigRng010, BigUint};
use num_integer::Integer;
use rand_core::Rng;

use super::error::Result;
use super::meter::Meter;

/// `Big` holds only what `Small` cannot, which makes the derived comparisons right.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    Small(u128),
    Big(BigUint),
}

use Count::{Big, Small};

/// The allocator finds other uses for a hole that is smaller.
const LARGE_BYTES: usize = 512;

pub(super) static ZERO: Count = Count::ZERO;
pub(super) static ONE: Count = Count::ONE;

impl Count {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    fn big(&self) -> Cow<'_, BigUint> {
        match self {
            Small(small) => Cow::Owned((*small).into()),
            Big(big) => Cow::Borrowed(big),
        }
    }

    pub fn to_big(&self) -> BigUint {
        self.big().into_owned()
    }

    /// For a number that is known to be below some `usize`.
    #[inline]
    pub fn index(&self) -> usize {
        match self {
            Small(small) => *small as usize,
            Big(_) => usize::MAX,
        }
    }

    /// Bytes on the heap, with the allocator's own.
    #[inline]
    pub fn heap(&self) -> usize {
        match self {
            Small(_) => 0,
            Big(big) => (big.bits() / 8) as usize + 32,
        }
    }

    /// The units of work in multiplying by `other` and adding the result.
    #[inline]
    pub fn effort(&self, other: &Self) -> usize {
        match (self.heap() / 8, other.heap() / 8) {
            (0, 0) => 3,
            (ours, theirs) => 30_usize.saturating_add((ours + 1).saturating_mul(theirs + 1)),
        }
    }

    /// Makes a number ready to be stored, and accounts for it.
    #[inline]
    pub fn kept(self, meter: &mut Meter) -> Result<Self> {
        let bytes = self.heap();
        let Big(big) = self else { return Ok(self) };
        meter.hold(bytes)?;
        // A copy has no spare capacity.
        Ok(Big(if bytes < LARGE_BYTES { big.clone() } else { meter.repack(big) }))
    }

    pub fn pow(&self, exponent: u32, meter: &mut Meter) -> Result<Self> {
        let base = self.big();
        let words = (base.bits().saturating_sub(1).saturating_mul(exponent.into()) / 64) as usize;
        meter.work(words.saturating_mul(words))?;
        Self::from(base.pow(exponent)).kept(meter)
    }

    #[inline]
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if let (Small(ours), Small(theirs)) = (self, divisor) {
            let quotient = ours / theirs;
            return (Small(quotient), Small(ours - quotient * theirs));
        }
        let (quotient, rest) = self.big().div_rem(&divisor.big());
        (quotient.into(), rest.into())
    }

    /// A smaller number, each as likely as any other. `None` for zero.
    pub fn random_below<R: Rng + ?Sized>(&self, rng: &mut R) -> Option<Self> {
        (!self.is_zero()).then(|| rng.random_biguint_below(&self.big()).into())
    }

    /// The product, which is free when `factor` is 1.
    #[inline]
    pub fn times(&self, factor: &Self) -> Cow<'_, Self> {
        if factor.is_one() { Cow::Borrowed(self) } else { Cow::Owned(self * factor) }
    }

    /// This times a fraction. The result must be whole.
    pub fn scaled(&self, times: &Self, over: &Self) -> Self {
        let product = self.times(times);
        if over.is_one() {
            return product.into_owned();
        }
        let (quotient, rest) = product.div_rem(over);
        debug_assert!(rest.is_zero());
        quotient
    }

    /// Takes this as a place in a row of `blocks` blocks of `size * weight` each. Gives the block that it is
    /// in and becomes the place within it, or gives `None` and becomes the place beyond the row.
    #[inline]
    pub fn find_block(&mut self, size: &Self, weight: &Self, blocks: usize) -> Option<usize> {
        let (Small(place), Small(size), Small(1), 1) = (&mut *self, size, weight, blocks) else {
            return self.find_any_block(&size.times(weight), blocks);
        };
        let Some(beyond) = place.checked_sub(*size) else { return Some(0) };
        *place = beyond;
        None
    }

    #[inline(never)]
    fn find_any_block(&mut self, size: &Self, blocks: usize) -> Option<usize> {
        let row = size * &blocks.into();
        if *self >= row {
            *self -= &row;
            return None;
        }
        let block;
        (block, *self) = self.div_rem(size);
        Some(block.index())
    }

    fn add_big(&mut self, other: &Self) {
        match (&mut *self, other) {
            (Big(ours), Big(theirs)) => *ours += theirs,
            (Big(ours), Small(theirs)) => *ours += *theirs,
            (Small(ours), _) => *self = Big(other.to_big() + *ours),
        }
    }

    fn sub_big(&mut self, other: &Self) {
        let Big(ours) = core::mem::replace(self, Self::ZERO) else { unreachable!("counts are not negative") };
        *self = Self::from(match other {
            Small(theirs) => ours - *theirs,
            Big(theirs) => ours - theirs,
        });
    }

    fn mul_big(&self, other: &Self) -> Self {
        Self::from(match (self, other) {
            (Big(big), Small(small)) | (Small(small), Big(big)) => big * *small,
            _ => &*self.big() * &*other.big(),
        })
    }
}

impl From<BigUint> for Count {
    fn from(big: BigUint) -> Self {
        if big.bits() > 128 { Big(big) } else { Self::from(&big) }
    }
}

impl From<&BigUint> for Count {
    fn from(big: &BigUint) -> Self {
        u128::try_from(big).map_or_else(|_| Big(big.clone()), Small)
    }
}

impl From<usize> for Count {
    #[inline]
    fn from(number: usize) -> Self {
        Small(number as u128)
    }
}

impl AddAssign<&Self> for Count {
    #[inline]
    fn add_assign(&mut self, other: &Self) {
        if let (Small(ours), Small(theirs)) = (&mut *self, other)
            && let Some(sum) = ours.checked_add(*theirs)
        {
            *ours = sum;
        } else {
            self.add_big(other);
        }
    }
}

impl SubAssign<&Self> for Count {
    #[inline]
    fn sub_assign(&mut self, other: &Self) {
        match (&mut *self, other) {
            (Small(ours), Small(theirs)) => *ours -= theirs,
            _ => self.sub_big(other),
        }
    }
}

impl Sub for &Count {
    type Output = Count;

    #[inline]
    fn sub(self, other: Self) -> Count {
        if let (Small(ours), Small(theirs)) = (self, other) {
            return Small(ours - theirs);
        }
        let mut difference = self.clone();
        difference.sub_big(other);
        difference
    }
}

impl Mul for &Count {
    type Output = Count;

    #[inline]
    fn mul(self, other: Self) -> Count {
        if let (Small(ours), Small(theirs)) = (self, other)
            && let Some(product) = ours.checked_mul(*theirs)
        {
            Small(product)
        } else {
            self.mul_big(other)
        }
    }
}

/// The part of a rank that picks among the plans of one computon, gathered element by element.
pub(super) struct Leftover {
    pub rank: Count,
    /// How many plans the elements so far allow.
    scale: Count,
}

impl Leftover {
    pub(super) fn new() -> Self {
        Self { rank: Count::ZERO, scale: Count::ONE }
    }

    /// Divides `rank` by the number of plans of one more element, and keeps the remainder.
    #[inline]
    pub(super) fn take(&mut self, rank: &mut Count, weight: &Count) {
        if !weight.is_one() {
            self.take_digit(rank, weight);
        }
    }

    #[inline(never)]
    fn take_digit(&mut self, rank: &mut Count, weight: &Count) {
        let digit;
        (*rank, digit) = rank.div_rem(weight);
        self.add(&digit, weight);
    }

    /// Adds `amount` once for each plan of the elements so far, then goes on past an element.
    pub(super) fn add(&mut self, amount: &Count, weight: &Count) {
        self.rank += &amount.times(&self.scale);
        self.scale = &self.scale * weight;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_big_only_while_it_must_be() {
        let mut count = Small(u128::MAX);
        count += &ONE;
        assert!(matches!(count, Big(_)) && count > Small(u128::MAX));
        assert_eq!(count.scaled(&3.into(), &4.into()), Small(3 << 126));
        count -= &ONE;
        assert_eq!(count, Small(u128::MAX));
    }

    #[test]
    fn a_place_is_found_in_a_row_of_blocks_or_beyond_it() {
        let find = |mut place: Count| (place.find_block(&5.into(), &2.into(), 3), place.index());
        assert_eq!([9, 29, 30].map(|place| find(place.into())), [(Some(0), 9), (Some(2), 9), (None, 0)]);
    }
}
