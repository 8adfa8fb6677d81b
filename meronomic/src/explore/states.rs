//! Numbers the distinct states of a machine.

use core::hash::BuildHasher;
use std::vec::Vec;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::error::Result;
use super::meter::Meter;

pub(super) type Map<K, V> = hashbrown::HashMap<K, V, FixedState>;

/// What one more state adds to the index, allowing for its growth.
const INDEX_BYTES: usize = 24;

/// Past this many states, a look-up waits for main memory.
const CACHED_STATES: usize = 1 << 20;

/// States of one width, numbered in the order they were first seen.
pub(super) struct States {
    width: usize,
    words: Vec<u32>,
    /// Each number with its state's hash, so that growing reads no state.
    index: HashTable<(u32, u32)>,
}

impl States {
    pub(super) fn new(width: usize) -> Self {
        Self { width, words: Vec::new(), index: HashTable::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.index.len()
    }

    pub(super) fn get(&self, number: u32) -> &[u32] {
        &self.words[number as usize * self.width..][..self.width]
    }

    /// The memory that the states take up.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + self.len() * INDEX_BYTES
    }

    pub(super) fn find(&self, state: &[u32]) -> Option<u32> {
        self.find_hashed(state, hash(state))
    }

    #[inline]
    fn find_hashed(&self, state: &[u32], hash: u32) -> Option<u32> {
        let is_same = |entry: &(u32, u32)| entry.1 == hash && self.get(entry.0) == state;
        self.index.find(spread(hash), is_same).map(|(number, _)| *number)
    }

    /// The number of `state`, and whether it is new.
    pub(super) fn insert(&mut self, state: &[u32], meter: &mut Meter) -> Result<(u32, bool)> {
        meter.work(if self.len() < CACHED_STATES { 60 } else { 180 } + self.width / 2)?;
        let hash = hash(state);
        if let Some(number) = self.find_hashed(state, hash) {
            return Ok((number, false));
        }
        meter.reserve(&mut self.words, self.width)?;
        meter.hold(INDEX_BYTES)?;
        self.index.try_reserve(1, |entry| spread(entry.1)).map_err(|_| meter.denied(INDEX_BYTES))?;
        let number = self.len() as u32;
        self.words.extend_from_slice(state);
        self.index.insert_unique(spread(hash), (number, hash), |entry| spread(entry.1));
        Ok((number, true))
    }

    /// Forgets the states and keeps the storage.
    pub(super) fn clear(&mut self, meter: &mut Meter) {
        meter.release(self.len() * INDEX_BYTES);
        self.words.clear();
        self.index.clear();
    }

    pub(super) fn free(mut self, meter: &mut Meter) {
        self.clear(meter);
        meter.free(self.words);
    }
}

fn hash(state: &[u32]) -> u32 {
    FixedState::default().hash_one(state) as u32
}

/// The table reads both ends of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
