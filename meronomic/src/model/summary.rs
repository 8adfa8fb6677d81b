//! What a sequence did with each operand: enough to confirm most [claims](super::claim) in constant time.
//!
//! In `[A, B, A]`, the last B is at 2 and the first A at 1, so `p.every(B).after(A)` is confirmed and
//! `p.no(B).after(A)` is not. A summary never confirms a false claim. It may fail to confirm a true one, so
//! the term's machine has the last word on a rule that looks broken.

use super::claim::{Claim, Kind};
use super::element::Element;
use super::table::Table;

/// In place of a neighbour's slot: the operand has not occurred, or has had different neighbours or none.
const UNSEEN: u16 = u16::MAX;
const MIXED: u16 = u16::MAX - 1;

/// Positions start at 1.
#[derive(Clone, Copy)]
struct Seen {
    count: u32,
    /// `u32::MAX` if it has not occurred.
    first: u32,
    /// 0 if it has not occurred.
    last: u32,
    /// The one operand that always came right before it, and right after it.
    only_before: u16,
    only_after: u16,
    /// A Bloom filter of those that ever came right before it, which is exact for 64 operands.
    ever_before: u64,
}

pub(crate) enum Reading {
    Whole,
    /// Some element is no operand.
    Foreign,
    /// The positions do not fit.
    TooLong,
}

/// For a space of at most `N` operands.
pub(crate) struct Summary<const N: usize>([Seen; N]);

impl<const N: usize> Summary<N> {
    pub(crate) const EMPTY: Self = Self(
        [Seen { count: 0, first: u32::MAX, last: 0, only_before: UNSEEN, only_after: UNSEEN, ever_before: 0 };
            N],
    );

    /// Reads a sequence into an empty summary.
    #[inline]
    pub(crate) const fn read(&mut self, operands: &Table<'_>, mut elements: &[Element<'_>]) -> Reading {
        let (mut position, mut previous) = (0_u32, MIXED);
        while let [element, rest @ ..] = elements {
            let Some(slot) = operands.find(element.operand.shape.id) else { return Reading::Foreign };
            if element.count >= u32::MAX - position {
                return Reading::TooLong;
            }
            if previous != MIXED {
                let only = &mut self.0[previous as usize % N].only_after;
                *only = if *only == UNSEEN || *only == slot as u16 { slot as u16 } else { MIXED };
                self.0[slot % N].ever_before |= 1 << (previous % 64);
            }
            let seen = &mut self.0[slot % N];
            seen.first = if seen.count == 0 { position + 1 } else { seen.first };
            seen.only_before = if seen.count == 0 || seen.only_before == previous { previous } else { MIXED };
            if element.count > 1 {
                // It is its own neighbour, which no claim is about.
                (seen.only_before, seen.only_after) = (MIXED, MIXED);
            }
            position += element.count;
            (seen.count, seen.last) = (seen.count + element.count, position);
            (previous, elements) = (slot as u16, rest);
        }
        self.0[previous as usize % N].only_after = MIXED;
        Reading::Whole
    }

    pub(crate) const fn count(&self, slot: u16) -> u32 {
        self.0[slot as usize % N].count
    }

    #[inline(always)]
    pub(crate) const fn confirms(&self, Claim { kind, x, y }: Claim) -> bool {
        // The remainders spare the bounds checks. `|` and `&` spare branches that traces take at random.
        let (of_x, of_y) = (&self.0[x as usize % N], &self.0[y as usize % N]);
        // The commonest kinds come in no order, so reading all three costs less than a jump to one.
        let common = (of_x.last <= of_y.first) as u64
            | (!of_x.ever_before >> (y % 64) & 1) << 1
            | (((of_x.count == 0) | (of_y.count == 0)) as u64) << 2;
        if common >> kind as u8 & 1 == 1 {
            return true;
        }
        match kind {
            Kind::NotAfter | Kind::NotRightAfter | Kind::Excludes | Kind::None => false,
            Kind::AtMost => of_x.count <= y as u32,
            Kind::AtLeast => of_x.count >= y as u32,
            Kind::Brings => (of_x.count == 0) | (of_y.count > 0),
            Kind::After => of_y.first <= of_x.first,
            Kind::RightAfter => (of_x.count == 0) | (of_x.only_before == y),
            Kind::AfterOwn => (of_x.count <= 1) & (of_y.first <= of_x.first) | (of_x.only_before == y),
            Kind::Before => of_x.last <= of_y.last,
            Kind::RightBefore => (of_x.count == 0) | (of_x.only_after == y),
            Kind::BeforeOwn => (of_x.count <= 1) & (of_x.last <= of_y.last) | (of_x.only_after == y),
        }
    }
}
