//! The operands that must occur, and a topological sort of them.
//!
//! The nodes are events: an operand's start (its first occurrence) and its end (its last). Each arrow makes
//! one event wait for a strictly earlier one, so no sequence has a cycle of them. An end also waits for all
//! that its start does, and an operand that occurs at most once has only an end.

use super::facts::{Arrow, Bound, Facts, Kind, Link, Pin, SlotId};
use crate::model::limits::MAX_OPERANDS;
use crate::proof::Budget;
use crate::proof::rule_set::{RuleNumber, RuleSet};

const MAX_EVENTS: usize = 2 * MAX_OPERANDS;

/// An operand's slot times two, plus one for its end.
#[derive(Clone, Copy)]
pub(super) struct Event(u16);

impl Event {
    pub(super) const fn slot(self) -> SlotId {
        SlotId(self.0 / 2)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Events {
    /// Each operand is one block, and any arrow counts. An order of blocks suits them all; a cycle proves nothing.
    Blocks,
    /// Starts and ends, and only the arrows that are certain.
    Exact,
}

#[derive(Clone, Copy)]
#[repr(u8)]
enum Visit {
    Never,
    Open,
    Done,
}

/// Some operands that occur, in the order in which that was learnt.
pub(super) struct Graph<'f> {
    facts: &'f Facts<'f>,
    pub present: [SlotId; MAX_OPERANDS],
    pub len: usize,
    /// By slot: its place in `present` plus one, or 0.
    pub rank: [u16; MAX_OPERANDS],
    /// By slot: the operand that needs it, or itself, and the rule that says so.
    needed_by: [SlotId; MAX_OPERANDS],
    reason: [RuleNumber; MAX_OPERANDS],
    /// After a [`sort`](Self::sort) of blocks that found no cycle, the first `len` are their order.
    pub order: [SlotId; MAX_OPERANDS],
}

impl<'f> Graph<'f> {
    pub(super) const fn new(facts: &'f Facts<'f>) -> Self {
        Self {
            facts,
            present: [SlotId(0); _],
            len: 0,
            rank: [0; _],
            needed_by: [SlotId(0); _],
            reason: [RuleNumber(0); _],
            order: [SlotId(0); _],
        }
    }

    /// `slot` occurs, since `by` does and `reason` holds.
    pub(super) const fn add(&mut self, slot: SlotId, by: SlotId, reason: RuleNumber) {
        let index = slot.0 as usize;
        if self.rank[index] == 0 {
            (self.present[self.len], self.needed_by[index], self.reason[index]) = (slot, by, reason);
            self.len += 1;
            self.rank[index] = self.len as u16;
        }
    }

    /// Adds all that the operands need, nearest first. Stops at one that cannot occur as often as it must.
    pub(super) const fn close(&mut self, budget: &mut Budget) -> Result<(), SlotId> {
        let (Facts { needs, min, max, .. }, mut done, mut work) = (self.facts, 0, 0);
        while done < self.len {
            let slot = self.present[done];
            let index = slot.0 as usize;
            if max[index].count == 0 || max[index].count < min[index].count {
                break;
            }
            let mut link = needs.first[index];
            while link.0 != 0 {
                let Arrow { to, next, rule, .. } = needs.all[link.0 as usize - 1];
                if self.rank[to.0 as usize] == 0 {
                    self.add(to, slot, rule);
                }
                (link, work) = (next, work + 1);
            }
            done += 1;
        }
        budget.spend(work + 3 * done);
        if done < self.len { Err(self.present[done]) } else { Ok(()) }
    }

    /// What `event` waits for by `arrow`, which leaves its operand.
    const fn awaited(&self, event: Event, arrow: &Arrow, events: Events) -> Option<Event> {
        let SlotId(to) = arrow.to;
        match (events, arrow.kind) {
            _ if self.rank[to as usize] == 0 => None,
            (Events::Exact, Kind::MayWait) => None,
            (Events::Exact, Kind::EndsAfter) if event.0 & 1 == 0 => None,
            (Events::Exact, Kind::StartsAfter) if self.facts.max[to as usize].count > 1 => {
                Some(Event(2 * to))
            }
            _ => Some(Event(2 * to + 1)),
        }
    }

    /// Depth-first search, from the opener if there is one and from the closer last. Gives an event on a cycle.
    pub(super) const fn sort(&mut self, events: Events, budget: &mut Budget) -> Result<(), Event> {
        let Facts { waits, operands, opener, closer, .. } = self.facts;
        let mut visits = [Visit::Never; MAX_EVENTS];
        let mut stack = [(Event(0), Link(0)); MAX_EVENTS];
        let (mut turn, mut sorted, mut work, mut outcome) = (0, 0, 0, Ok(()));
        while turn < *operands + 2 && matches!(outcome, Ok(())) {
            let root = match (opener, closer) {
                (Some(Pin { slot: SlotId(slot), .. }), _) if turn == 0 => *slot,
                (_, Some(Pin { slot: SlotId(slot), .. })) if turn == *operands + 1 => *slot,
                (_, Some(Pin { slot: SlotId(slot), .. })) if turn == *slot as usize + 1 => u16::MAX,
                _ if turn == 0 => u16::MAX,
                _ => turn as u16 - 1,
            } as usize;
            turn += 1;
            if root >= *operands || self.rank[root] == 0 || !matches!(visits[2 * root + 1], Visit::Never) {
                continue;
            }
            (stack[0], visits[2 * root + 1]) = ((Event(2 * root as u16 + 1), waits.first[root]), Visit::Open);
            let mut depth = 1;
            while depth > 0 {
                let (event, link) = stack[depth - 1];
                work += 3;
                if link.0 == 0 {
                    (visits[event.0 as usize], depth) = (Visit::Done, depth - 1);
                    if event.0 & 1 == 1 {
                        (self.order[sorted], sorted) = (SlotId(event.0 / 2), sorted + 1);
                    }
                    continue;
                }
                let arrow = &waits.all[link.0 as usize - 1];
                stack[depth - 1].1 = arrow.next;
                let Some(next) = self.awaited(event, arrow, events) else { continue };
                match visits[next.0 as usize] {
                    Visit::Never => {
                        stack[depth] = (next, waits.first[next.0 as usize / 2]);
                        (visits[next.0 as usize], depth) = (Visit::Open, depth + 1);
                    }
                    Visit::Open => (outcome, depth) = (Err(next), 0),
                    Visit::Done => {}
                }
            }
        }
        debug_assert!(outcome.is_err() || sorted == self.len);
        budget.spend(10 + turn + work);
        outcome
    }

    /// Whether each block of the order waits for the one before it, with nothing of the two mixed.
    pub(super) const fn is_chain(&self) -> bool {
        let (Facts { waits, max, .. }, mut place) = (self.facts, 1);
        while place < self.len {
            let (earlier, later) = (self.order[place - 1].0 as usize, self.order[place].0 as usize);
            let mut link = waits.first[later];
            loop {
                let Link(index @ 1..) = link else { return false };
                let Arrow { to, next, kind, .. } = waits.all[index as usize - 1];
                let keeps_apart = match kind {
                    Kind::StartsAfter => max[earlier].count == 1,
                    Kind::EndsAfter => max[later].count == 1,
                    Kind::Trails => true,
                    Kind::Needs | Kind::MayWait => false,
                };
                if keeps_apart && to.0 as usize == earlier {
                    break;
                }
                link = next;
            }
            place += 1;
        }
        true
    }

    /// Whether the first element waits for another, or another for the last. If so, it adds the rules.
    pub(super) const fn crosses_an_end(&self, blamed: &mut RuleSet, budget: &mut Budget) -> bool {
        let (Facts { waits, max, opener, closer, .. }, mut place) = (self.facts, 0);
        while place < self.len && (opener.is_some() || closer.is_some()) {
            let (from, mut link) = (self.present[place], waits.first[self.present[place].0 as usize]);
            while link.0 != 0 {
                let Arrow { to, next, kind, rule } = waits.all[link.0 as usize - 1];
                link = next;
                budget.spend(3);
                // An arrow of this kind is about the pinned operand's other end, unless it occurs once.
                let (pin, other, is_other_end) = match (opener, closer) {
                    _ if self.rank[to.0 as usize] == 0 || matches!(kind, Kind::MayWait) => continue,
                    (Some(pin), _) if pin.slot.0 == from.0 => (pin, to, matches!(kind, Kind::EndsAfter)),
                    (_, Some(pin)) if pin.slot.0 == to.0 => (pin, from, matches!(kind, Kind::StartsAfter)),
                    _ => continue,
                };
                if is_other_end {
                    let Bound { count: 1, rule } = max[pin.slot.0 as usize] else { continue };
                    blamed.insert(rule);
                }
                if is_other_end || matches!(kind, Kind::Trails) {
                    self.blame_presence(other, blamed);
                }
                blamed.insert(pin.rule);
                blamed.insert(rule);
                return true;
            }
            place += 1;
        }
        false
    }

    /// Adds the rules by which `slot` occurs.
    pub(super) const fn blame_presence(&self, slot: SlotId, blamed: &mut RuleSet) {
        self.blame_chain(slot, blamed, &mut [false; _]);
    }

    /// The same, up to an operand that is `explained`.
    const fn blame_chain(
        &self,
        SlotId(mut slot): SlotId,
        blamed: &mut RuleSet,
        explained: &mut [bool; MAX_OPERANDS],
    ) {
        while !explained[slot as usize] {
            explained[slot as usize] = true;
            blamed.insert(self.reason[slot as usize]);
            slot = self.needed_by[slot as usize].0;
        }
    }

    /// Adds the rules by which the first `len` operands occur.
    pub(super) const fn blame_first(&self, mut len: usize, blamed: &mut RuleSet) {
        while len > 0 {
            len -= 1;
            blamed.insert(self.reason[self.present[len].0 as usize]);
        }
    }

    /// Adds the rules of a shortest cycle through `origin`, found breadth first, and those that bring it about.
    pub(super) const fn blame_cycle(&self, origin: Event, blamed: &mut RuleSet, budget: &mut Budget) {
        let (waits, mut queue) = (&self.facts.waits, [origin; MAX_EVENTS + 1]);
        // By event: the event that waits for it on a shortest path, and the arrow.
        let mut reached = [(origin, Link(0)); MAX_EVENTS];
        let (mut done, mut len, mut work) = (0, 1, 0);
        while reached[origin.0 as usize].1.0 == 0 {
            debug_assert!(done < len, "the origin is on a cycle");
            let (event, mut link) = (queue[done], waits.first[queue[done].0 as usize / 2]);
            while link.0 != 0 {
                let arrow = &waits.all[link.0 as usize - 1];
                if let Some(next) = self.awaited(event, arrow, Events::Exact)
                    && reached[next.0 as usize].1.0 == 0
                {
                    (reached[next.0 as usize], queue[len], len) = ((event, link), next, len + 1);
                }
                (link, work) = (arrow.next, work + 3);
            }
            done += 1;
        }
        let (mut event, mut nearest, mut is_explained) = (origin, origin.slot(), false);
        let mut explained = [false; _];
        loop {
            // `waiter` stands between the arrow `into` it and the arrow `out` of it, to `event`.
            let (waiter, Link(out)) = reached[event.0 as usize];
            let (into, slot) = (reached[waiter.0 as usize].1, waiter.slot());
            let (into, out) = (waits.all[into.0 as usize - 1], waits.all[out as usize - 1]);
            blamed.insert(out.rule);
            match (into.kind, out.kind) {
                (Kind::StartsAfter, Kind::EndsAfter) => {
                    _ = blamed.insert(self.facts.max[slot.0 as usize].rule)
                }
                // A neighbour on the cycle needs it.
                (Kind::StartsAfter, _) | (_, Kind::EndsAfter) => {}
                _ => {
                    self.blame_chain(slot, blamed, &mut explained);
                    is_explained = true;
                }
            }
            if self.rank[slot.0 as usize] < self.rank[nearest.0 as usize] {
                nearest = slot;
            }
            (event, work) = (waiter, work + 6);
            if event.0 == origin.0 {
                break;
            }
        }
        // Each operand of the cycle needs all the others.
        if !is_explained {
            self.blame_presence(nearest, blamed);
        }
        budget.spend(work);
    }
}
