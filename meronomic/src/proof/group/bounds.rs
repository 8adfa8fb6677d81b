//! Bounds propagation: linear constraints on instance counts, and the least and greatest counts they leave.
//!
//! `p(A) < p(B)` and `p.len() <= 4` raise B to at least 2, and so lower A to at most 2. A bound moves only past
//! counts that no solution has. Gaps are relaxed as in Bellman-Ford, in one pass for each letter at most.

use crate::model::term::UNBOUNDED;
use crate::proof::Budget;
use crate::proof::word::{Letter, MAX_LETTERS, Mask};

const MAX_CONSTRAINTS: usize = 2048;

/// Sums can push each other one instance at a time. Past this many rounds, splitting is quicker.
const MAX_ROUNDS: u32 = 6;

#[derive(Clone, Copy)]
pub(super) enum Constraint {
    /// One letter has this many instances, at least and at most.
    Within(Letter, u32, u32),
    /// Several letters have this many between them.
    Sum(Mask, u32, u32),
    /// The first letter's count plus the number is at most the second's.
    Gap(Letter, Letter, u32),
}

pub(super) struct Bounds {
    constraints: [Constraint; MAX_CONSTRAINTS],
    pub len: usize,
    /// How many of them `low` and `high` have seen.
    applied: usize,
    pub overflowed: bool,
    pub low: [u32; MAX_LETTERS],
    pub high: [u32; MAX_LETTERS],
    /// The letters whose bounds may have moved.
    moved: Mask,
    /// Present letters must have different counts.
    pub are_distinct: bool,
}

/// What one pass over the constraints did.
enum Pass {
    Idle,
    Narrowed,
    Contradiction,
}

impl Bounds {
    pub(super) const fn new() -> Self {
        Self {
            constraints: [Constraint::Gap(Letter(0), Letter(0), 0); _],
            len: 0,
            applied: 0,
            overflowed: false,
            low: [0; _],
            high: [UNBOUNDED; _],
            moved: Mask::NONE,
            are_distinct: false,
        }
    }

    pub(super) const fn add(&mut self, constraint: Constraint) {
        if self.len == MAX_CONSTRAINTS {
            self.overflowed = true;
        } else {
            self.constraints[self.len] = constraint;
            self.len += 1;
        }
    }

    pub(super) const fn add_count(&mut self, set: Mask, min: u32, max: u32) {
        self.add(if set.is_single() {
            Constraint::Within(set.first(), min, max)
        } else {
            Constraint::Sum(set, min, max)
        });
    }

    pub(super) const fn truncate(&mut self, len: usize) {
        (self.len, self.applied, self.low, self.high) = (len, 0, [0; _], [UNBOUNDED; _]);
        self.moved = Mask::NONE;
    }

    /// Narrows the bounds. If it returns true, `low` breaks nothing but the minimum of some sums.
    pub(super) const fn propagate(&mut self, letters: u32, budget: &mut Budget) -> bool {
        budget.spend(2 * (self.len - self.applied));
        while self.applied < self.len {
            if let Constraint::Within(letter, min, max) = self.constraints[self.applied]
                && let Pass::Contradiction = self.narrow(letter, min, max)
            {
                return false;
            }
            self.applied += 1;
        }
        let mut round = 0;
        while !budget.is_spent() {
            // Without a cycle that keeps growing, a change travels along each letter once at most.
            let mut passes = 0;
            loop {
                match self.apply_gaps(budget) {
                    Pass::Idle => break,
                    Pass::Narrowed if budget.is_spent() => return true,
                    Pass::Narrowed if passes <= letters => passes += 1,
                    Pass::Narrowed | Pass::Contradiction => return false,
                }
            }
            round += 1;
            match self.apply_sums(round < MAX_ROUNDS, budget) {
                Pass::Idle => break,
                Pass::Narrowed => {}
                Pass::Contradiction => return false,
            }
        }
        true
    }

    const fn narrow(&mut self, Letter(letter): Letter, min: u32, max: u32) -> Pass {
        let (low, high) = (&mut self.low[letter as usize], &mut self.high[letter as usize]);
        if min <= *low && max >= *high {
            return Pass::Idle;
        }
        self.moved.0 |= 1 << letter;
        *low = if min > *low { min } else { *low };
        *high = if max < *high { max } else { *high };
        if *low > *high { Pass::Contradiction } else { Pass::Narrowed }
    }

    const fn apply_gaps(&mut self, budget: &mut Budget) -> Pass {
        let (mut pass, mut index) = (Pass::Idle, 0);
        budget.spend(2 + 2 * self.len);
        while index < self.len {
            if let Constraint::Gap(lesser, greater, gap) = self.constraints[index] {
                let (lesser, greater) = (lesser.0 as usize, greater.0 as usize);
                let (floor, ceiling) = (self.low[lesser] + gap, self.high[greater]);
                if floor > ceiling {
                    return Pass::Contradiction;
                }
                if floor > self.low[greater] {
                    (self.low[greater], pass) = (floor, Pass::Narrowed);
                    self.moved.0 |= 1 << greater;
                }
                if ceiling != UNBOUNDED && ceiling - gap < self.high[lesser] {
                    (self.high[lesser], pass) = (ceiling - gap, Pass::Narrowed);
                    self.moved.0 |= 1 << lesser;
                }
            }
            index += 1;
        }
        pass
    }

    const fn apply_sums(&mut self, may_narrow: bool, budget: &mut Budget) -> Pass {
        let (mut pass, mut index) = (Pass::Idle, 0);
        budget.spend(2 + self.len);
        while index < self.len && !budget.is_spent() {
            index += 1;
            let Constraint::Sum(set, min, max) = self.constraints[index - 1] else { continue };
            let (least, most) = self.totals(set, budget);
            let (min, max) = (min as u64, if max == UNBOUNDED { u64::MAX } else { max as u64 });
            if most < min || min > max || (max != u64::MAX && least + self.owed(set, least, budget) > max) {
                return Pass::Contradiction;
            }
            // Two unbounded letters can each leave a minimum to the other.
            let can_narrow = most > max || (least < min && most < 2 * UNBOUNDED as u64);
            let (mut rest, mut letter) = (if may_narrow && can_narrow { set.0 } else { 0 }, 0);
            while rest != 0 {
                if rest & 1 == 1 {
                    budget.spend(4);
                    let (low, high) = (self.low[letter] as u64, self.high[letter] as u64);
                    let floor = (min + high).saturating_sub(most);
                    let ceiling = if max == u64::MAX { UNBOUNDED } else { (max - least + low) as u32 };
                    match self.narrow(Letter(letter as u32), floor as u32, ceiling) {
                        Pass::Idle => {}
                        Pass::Narrowed => pass = Pass::Narrowed,
                        Pass::Contradiction => return Pass::Contradiction,
                    }
                }
                (rest, letter) = (rest >> 1, letter + 1);
            }
        }
        pass
    }

    /// The sums of `low` and of `high` over `set`. An unbounded letter makes the second exceed any number.
    const fn totals(&self, Mask(set): Mask, budget: &mut Budget) -> (u64, u64) {
        let (mut least, mut most) = (0, (set & !self.moved.0).count_ones() as u64 * UNBOUNDED as u64);
        let (mut rest, mut work) = (set & self.moved.0, 4);
        while rest != 0 {
            let letter = rest.trailing_zeros() as usize;
            (least, most) = (least + self.low[letter] as u64, most + self.high[letter] as u64);
            (rest, work) = (rest & (rest - 1), work + 1);
        }
        budget.spend(work);
        (least, most)
    }

    /// Instances in `set` beyond its `least`, for sums over disjoint parts of it or to make counts differ.
    const fn owed(&self, set: Mask, least: u64, budget: &mut Budget) -> u64 {
        let (mut claimed, mut owed, mut largest, mut index) = (0, 0, 0, 0);
        budget.spend(self.len);
        while index < self.len {
            if let Constraint::Sum(part, min @ 1.., _) = self.constraints[index]
                && part.0 & !set.0 == 0
                && (part.0 != set.0 || min as u64 > least)
            {
                let deficit = (min as u64).saturating_sub(self.totals(part, budget).0);
                largest = if deficit > largest { deficit } else { largest };
                if deficit != 0 && part.0 != set.0 && part.0 & claimed == 0 {
                    (claimed, owed) = (claimed | part.0, owed + deficit);
                }
            }
            index += 1;
        }
        if self.are_distinct {
            let present = self.present(set, budget);
            let spread = (present * (present + 1) / 2).saturating_sub(least);
            largest = if spread > largest { spread } else { largest };
        }
        if owed > largest { owed } else { largest }
    }

    /// How many letters of `set` must be present.
    const fn present(&self, Mask(mut set): Mask, budget: &mut Budget) -> u64 {
        let (mut present, mut letter) = (0, 0);
        while set != 0 {
            present += (set & 1 == 1 && self.low[letter] != 0) as u64;
            (set, letter) = (set >> 1, letter + 1);
        }
        budget.spend(letter);
        present
    }

    /// A letter that can grow in a sum which `low` leaves short, and by how much it should.
    pub(super) const fn shortfall(&self, budget: &mut Budget) -> Option<(Letter, u32)> {
        let mut index = self.len;
        budget.spend(index);
        while index > 0 {
            index -= 1;
            let Constraint::Sum(set, min @ 1.., _) = self.constraints[index] else { continue };
            let least = self.totals(set, budget).0;
            let mut letter = 0;
            while least < min as u64 && letter < MAX_LETTERS {
                let (deficit, room) = (min - least as u32, self.high[letter] - self.low[letter]);
                if set.0 >> letter & 1 == 1 && room != 0 {
                    return Some((Letter(letter as u32), if deficit < room { deficit } else { room }));
                }
                letter += 1;
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::Constraint::{Gap, Sum};
    use super::*;

    const A: Letter = Letter(0);
    const B: Letter = Letter(1);

    /// The bounds of A and B.
    fn propagated(constraints: &[Constraint]) -> Option<[(u32, u32); 2]> {
        let mut bounds = Bounds::new();
        constraints.iter().for_each(|constraint| bounds.add(*constraint));
        let is_consistent = bounds.propagate(2, &mut { Budget::COMPILE_TIME });
        is_consistent.then(|| [0, 1].map(|letter| (bounds.low[letter], bounds.high[letter])))
    }

    #[test]
    fn gaps_and_sums_narrow_each_other() {
        let present = Constraint::Within(A, 1, UNBOUNDED);
        assert_eq!(propagated(&[present, Gap(A, B, 1), Sum(Mask(3), 0, 4)]), Some([(1, 2), (2, 3)]));
    }

    #[test]
    fn a_minimum_falls_on_the_only_unbounded_letter() {
        let enough = Sum(Mask(3), 5, UNBOUNDED);
        assert_eq!(propagated(&[enough]), Some([(0, UNBOUNDED); 2]));
        assert_eq!(propagated(&[enough, Constraint::Within(A, 0, 2)]), Some([(0, 2), (3, UNBOUNDED)]));
    }

    #[test]
    fn a_cycle_of_gaps_is_a_contradiction_only_if_it_grows() {
        assert!(propagated(&[Gap(A, B, 0), Gap(B, A, 0)]).is_some());
        assert!(propagated(&[Gap(A, B, 1), Gap(B, A, 0)]).is_none());
    }
}
