//! The storage of one check. Const evaluation has no allocator, so the caller lends slices.

use super::formula::Atom;
use super::level::LevelProcess;
use super::machine::Machine;
use super::process::{Edge, Process};
use super::search::Visit;

/// Ends a list, or marks what has not been computed yet.
pub(super) const NONE: u32 = u32::MAX;

/// The memory or the work ran out. Nothing follows about the answer.
pub(super) struct Spent;

pub(super) type Result<T> = core::result::Result<T, Spent>;

/// `?`, which a const function cannot use.
macro_rules! within {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(spent) => return Err(spent),
        }
    };
}

/// Charges work. A unit is one call or loop turn, as the compiler counts them.
macro_rules! spend {
    ($memory:expr, $units:expr) => {
        $memory.work -= $units as i64;
        if $memory.work < 0 {
            return Err($crate::follows::memory::Spent);
        }
    };
}

pub(super) use {spend, within};

/// Some neighbours in a pool.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub start: u32,
    pub end: u32,
}

/// A vector that cannot grow past its slice.
pub(super) struct Pool<'m, T> {
    pub items: &'m mut [T],
    pub len: u32,
    capacity: u32,
}

impl<'m, T: Copy> Pool<'m, T> {
    const fn new(items: &'m mut [T]) -> Self {
        Self { capacity: items.len() as u32, items, len: 0 }
    }

    pub(super) const fn push(&mut self, item: T) -> Result<u32> {
        let index = self.len;
        if index == self.capacity {
            return Err(Spent);
        }
        self.items[index as usize] = item;
        self.len = index + 1;
        Ok(index)
    }

    /// The first of `count` new items, which hold whatever was there.
    pub(super) const fn take(&mut self, count: usize) -> Result<usize> {
        let first = self.len as usize;
        let end = first + count;
        if end > self.capacity as usize {
            return Err(Spent);
        }
        self.len = end as u32;
        Ok(first)
    }

    /// A new copy of `count` items.
    pub(super) const fn repeat(&mut self, from: usize, count: usize) -> Result<usize> {
        let first = within!(self.take(count));
        // To const evaluation, the calls below cost as much as a few dozen turns.
        if count < 32 {
            let mut index = 0;
            while index < count {
                self.items[first + index] = self.items[from + index];
                index += 1;
            }
        } else {
            let (old, new) = self.items.split_at_mut(first);
            new.split_at_mut(count).0.copy_from_slice(old.split_at(from).1.split_at(count).0);
        }
        Ok(first)
    }
}

/// What a key of the [`Table`] is about. It is mixed into every key, and into every fingerprint.
#[derive(Clone, Copy)]
pub(super) enum Topic {
    State = 1,
    Visit,
    Step,
    Then,
    Many,
    Shared,
    LevelProcess,
    Rule,
    Sight,
    Body,
    Callee,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    key: u128,
    pub value: u32,
    /// The entry is free unless this is the table's own. So clearing takes no time.
    epoch: u32,
    _fill: u64,
}

/// An open-addressed map from fingerprints to numbers.
pub(super) struct Table<'m> {
    pub entries: &'m mut [Entry],
    size: usize,
    room: usize,
    epoch: u32,
}

impl Table<'_> {
    /// The place of `key`. A new entry has the value [`NONE`].
    pub(super) const fn place(&mut self, key: u128) -> Result<usize> {
        let mut place = (key % self.size as u128) as usize;
        loop {
            let entry = &mut self.entries[place];
            if entry.epoch != self.epoch {
                if self.room == 0 {
                    return Err(Spent);
                }
                self.room -= 1;
                (entry.key, entry.value, entry.epoch) = (key, NONE, self.epoch);
                return Ok(place);
            }
            if entry.key == key {
                return Ok(place);
            }
            place = (place + 1) % self.size;
        }
    }
}

pub(super) struct Memory<'m, 's> {
    pub words: Pool<'m, u32>,
    pub atoms: Pool<'m, Atom<'s>>,
    pub machines: Pool<'m, Machine>,
    pub levels: Pool<'m, LevelProcess<'s>>,
    pub processes: Pool<'m, Process>,
    pub edges: Pool<'m, Edge>,
    pub visits: Pool<'m, Visit>,
    pub table: Table<'m>,
    /// Units of work left for the search in hand.
    pub work: i64,
}

/// Declares `$name` as a [`Memory`] of this scale, with `$store!(item, len)` making each array or vector.
macro_rules! memory {
    ($name:ident, $store:ident, $scale:expr) => {
        use $crate::follows::{formula, level, machine, memory, process, search};
        let pools = (
            &mut $store!(0, 32 * $scale),
            &mut $store!(formula::Atom::VACANT, $scale / 8),
            &mut $store!(machine::Machine::VACANT, $scale / 8),
            &mut $store!(level::LevelProcess::VACANT, $scale / 16),
            &mut $store!(process::Process::DONE, $scale),
            &mut $store!(process::Edge::VACANT, $scale),
            &mut $store!(search::Visit::START, 2 * $scale),
            &mut $store!(memory::Entry::FREE, 2 * $scale + 1),
        );
        let $name =
            memory::Memory::new(pools.0, pools.1, pools.2, pools.3, pools.4, pools.5, pools.6, pools.7);
    };
}

pub(super) use memory;

impl Entry {
    pub(super) const FREE: Self = Self { key: 0, value: 0, epoch: 0, _fill: 0 };
}

impl<'m, 's> Memory<'m, 's> {
    #[expect(clippy::too_many_arguments, reason = "one for each pool")]
    pub(super) const fn new(
        words: &'m mut [u32],
        atoms: &'m mut [Atom<'s>],
        machines: &'m mut [Machine],
        levels: &'m mut [LevelProcess<'s>],
        processes: &'m mut [Process],
        edges: &'m mut [Edge],
        visits: &'m mut [Visit],
        entries: &'m mut [Entry],
    ) -> Self {
        Self {
            words: Pool::new(words),
            atoms: Pool::new(atoms),
            machines: Pool::new(machines),
            levels: Pool::new(levels),
            processes: Pool::new(processes),
            edges: Pool::new(edges),
            visits: Pool::new(visits),
            table: Table { size: entries.len(), entries, room: 0, epoch: 0 },
            work: 0,
        }
    }

    /// The `scale` that it was made with.
    pub(super) const fn scale(&self) -> i64 {
        self.processes.capacity as i64
    }

    /// Forgets everything but the two settled states and the finished process, which come first.
    pub(super) const fn clear(&mut self) {
        (self.words.items[0], self.words.items[1]) = super::machine::SETTLED_FLAGS;
        (self.words.len, self.processes.len) = (2, 1);
        (self.atoms.len, self.machines.len, self.levels.len) = (0, 0, 0);
        (self.edges.len, self.visits.len) = (0, 0);
        self.table.epoch += 1;
        self.table.room = self.table.size / 4 * 3;
    }
}
