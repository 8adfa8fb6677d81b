//! Members in order of cost, by Lawler's method: each is the cheapest member plus some *detours*.
//!
//! An engine builds a member as a series of choices. At each it offers its options, sorted by the least cost
//! of a member that takes them, and a [`Chooser`] picks one. The first option everywhere gives the cheapest
//! member. Any other is a detour, and a member costs the least cost plus the extra of each of its detours.
//!
//! With A at 1 and B at 3, the sequences of length two are `[A, A]` with no detour, `[A, B]` and `[B, A]`
//! with one of extra 2, and `[B, B]` with both.
//!
//! A member's *parent* is the one without its last detour. The children of a parent are sorted by that
//! detour, so only two members can become due when one is given out: its first child, and its next sibling.
//! A member therefore costs two walks and two entries in a heap, however many options there are.
//!
//! The options' costs must be exact up to a constant for each choice, and a walk must be repeatable.

use core::cmp::Reverse;
use std::collections::BinaryHeap;
use std::vec::Vec;

use super::cost::Cost;

/// An option other than the first. Among equal extras, the latest choice comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Detour {
    extra: Cost,
    /// How many choices the walk made before this one.
    choice: Reverse<u64>,
    option: usize,
}

/// Steers one walk, and notes the cheapest detour that could be added to it.
pub(crate) struct Chooser<'d> {
    /// Those still to take, in the order of their choices.
    detours: &'d [Detour],
    choices_made: u64,
    /// How many instances run what is being chosen.
    pub instances: u128,
    /// False if no other walk will follow, so that equal parts need be walked only once.
    pub seeks_detours: bool,
    /// Only detours above this one are noted.
    floor: Option<Detour>,
    noted: Option<Detour>,
}

impl<'d> Chooser<'d> {
    /// Takes the first option everywhere.
    pub(crate) fn cheapest() -> Self {
        Self { seeks_detours: false, ..Self::new(&[], None) }
    }

    fn new(detours: &'d [Detour], floor: Option<Detour>) -> Self {
        Self { detours, choices_made: 0, instances: 1, seeks_detours: true, floor, noted: None }
    }

    /// One of `options`, which are sorted by `cost`. The first is possible.
    pub(crate) fn pick<T: Copy>(&mut self, options: &[T], cost: impl Fn(T) -> Cost) -> T {
        let choice = Reverse(self.choices_made);
        self.choices_made += 1;
        if let [detour, later @ ..] = self.detours {
            if detour.choice != choice {
                return options[0];
            }
            self.detours = later;
            return options[detour.option];
        }
        let least = cost(options[0]);
        debug_assert!(least != Cost::IMPOSSIBLE && options.get(1).is_none_or(|next| cost(*next) >= least));
        let detour = |option: usize| Detour {
            extra: cost(options[option]).minus(least).times(self.instances),
            choice,
            option,
        };
        let (mut low, mut high) = (1, if self.floor.is_some() { options.len() } else { 1 });
        while low < high {
            let middle = low.midpoint(high);
            if Some(detour(middle)) > self.floor { high = middle } else { low = middle + 1 }
        }
        if options.get(low).is_some_and(|option| cost(*option) != Cost::IMPOSSIBLE) {
            let found = detour(low);
            self.noted = Some(self.noted.map_or(found, |noted| noted.min(found)));
        }
        options[0]
    }
}

/// A member that was given out, by its place in [`Frontier::given`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct MemberId(usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// The sum over all its detours.
    extra: Cost,
    /// Its parent and last detour. `None` for the cheapest member.
    origin: Option<(MemberId, Detour)>,
}

/// The members given out so far, and those that may be next.
#[derive(Clone)]
pub(crate) struct Frontier {
    given: Vec<Entry>,
    due: BinaryHeap<Reverse<Entry>>,
}

impl Frontier {
    pub(crate) fn new(has_members: bool) -> Self {
        let cheapest = has_members.then_some(Reverse(Entry { extra: Cost::FREE, origin: None }));
        Self { given: Vec::new(), due: cheapest.into_iter().collect() }
    }

    /// What `walk` gives for the cheapest member that has not been given out.
    pub(crate) fn next<T>(&mut self, mut walk: impl FnMut(&mut Chooser<'_>) -> T) -> Option<T> {
        let Reverse(entry) = self.due.pop()?;
        let origins = core::iter::successors(entry.origin, |(parent, _)| self.given[parent.0].origin);
        let mut detours: Vec<_> = origins.map(|(_, detour)| detour).collect();
        detours.reverse();
        let own = MemberId(self.given.len());
        self.given.push(entry);
        let mut expand = |parent: MemberId, mut chooser: Chooser<'_>| {
            let member = walk(&mut chooser);
            self.due.extend(chooser.noted.map(|detour| {
                let extra = self.given[parent.0].extra.plus(detour.extra);
                Reverse(Entry { extra, origin: Some((parent, detour)) })
            }));
            member
        };
        if let Some((parent, last)) = entry.origin {
            expand(parent, Chooser::new(&detours[..detours.len() - 1], Some(last)));
        }
        Some(expand(own, Chooser::new(&detours, None)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_series_of_choices_comes_once_and_in_order_of_cost() {
        let menus: [&[u64]; 3] = [&[1, 3, 3], &[0, 10], &[5, 6, 7, 40]];
        let mut frontier = Frontier::new(true);
        let walk = |chooser: &mut Chooser<'_>| {
            menus.map(|menu| {
                let options: Vec<_> = menu.iter().copied().enumerate().collect();
                chooser.pick(&options, |(_, cost)| cost.into())
            })
        };
        let mut all: Vec<_> = core::iter::from_fn(|| frontier.next(walk)).collect();
        assert!(all.is_sorted_by_key(|picks| picks.iter().map(|(_, cost)| cost).sum::<u64>()));
        assert_eq!(all.len(), 24);
        all.sort_unstable();
        all.dedup();
        assert_eq!(all.len(), 24);
    }
}
