//! A record as text: `m1.SPACE.STATE.CHECK`. The page on auditing specifies it.
//!
//! It is stored data. Version 1 must stay readable for good, and tests hold frozen texts of it for each term.
//! If a term's states are ever numbered otherwise, they must be converted here.

use core::fmt;
use std::format;
use std::string::String;
use std::vec::Vec;

use super::digest::{self, PatternStates, digest};
use super::tracker::Tracker;
use crate::explore::error::ExploreError;
use crate::model::term::{FAILS, HOLDS};

const VERSION: u32 = 1;
/// Base 64 for URLs and file names, as in RFC 4648.
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/// Why a monitor could not go on from a checkpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CheckpointError {
    /// The text does not start as a checkpoint does.
    NotACheckpoint,
    /// A later release wrote it, in a format that this one does not know.
    #[non_exhaustive]
    NewerVersion {
        /// The version of that format.
        version: u32,
    },
    /// It was cut short or changed.
    Damaged,
    /// It is whole, but was taken under other labels or rules.
    OtherSpace,
    /// The space has no monitor, or a limit was reached.
    Explore(ExploreError),
}

/// How the records of one space are written.
pub(super) struct Format {
    space: String,
    /// The recorded terms by their digests: each one's word in a record, and its states if it is a pattern.
    terms: Vec<(usize, Option<PatternStates>)>,
    bounds: Vec<u32>,
}

impl Format {
    pub(super) fn new(tracker: &Tracker<'_>) -> Self {
        let mut terms: Vec<_> = (1..).zip(&tracker.terms).collect();
        terms.sort_by_cached_key(|(_, term)| digest::of_term(term));
        Self {
            space: format!("{:012x}", digest::of_space(&tracker.alphabet) >> 16),
            terms: terms.into_iter().map(|(word, term)| (word, PatternStates::of(term))).collect(),
            bounds: tracker.bounds(),
        }
    }

    /// `None` stands for the start.
    pub(super) fn write(&self, tracker: &Tracker<'_>, record: Option<&[u32]>) -> String {
        let mut bits = Vec::new();
        if let Some(record) = record {
            push_number(&mut bits, record[0]);
            for (word, pattern) in &self.terms {
                let code = match (record[*word], pattern) {
                    (HOLDS, _) => 1,
                    (FAILS, _) => 2,
                    (state, pattern) => match pattern.as_ref().map_or(state, |it| it.numbers[&state]) {
                        0 => 0,
                        number => number + 2,
                    },
                };
                push_number(&mut bits, code);
            }
            bits.extend(seen_bits(tracker).map(|(word, bit)| record[word] & bit != 0));
        }
        let digit =
            |six: &[bool]| (0..6).fold(0, |sum, at| sum << 1 | usize::from(six.get(at) == Some(&true)));
        let state: String = bits.chunks(6).map(|six| char::from(DIGITS[digit(six)])).collect();
        let body = format!("m{VERSION}.{}.{state}", self.space);
        format!("{body}.{}", checksum(&body))
    }

    pub(super) fn read(
        &self,
        tracker: &Tracker<'_>,
        text: &str,
    ) -> Result<Option<Vec<u32>>, CheckpointError> {
        let text = text.trim();
        let (version, _) = text.strip_prefix('m').and_then(|it| it.split_once('.')).unzip();
        match version.and_then(|version| version.parse().ok()) {
            None | Some(0) => return Err(CheckpointError::NotACheckpoint),
            Some(VERSION) => {}
            Some(version) => return Err(CheckpointError::NewerVersion { version }),
        }
        let checked = text.rsplit_once('.').filter(|(body, check)| checksum(body) == *check);
        match checked.map(|(body, _)| body.splitn(4, '.').collect::<Vec<_>>()).as_deref() {
            Some([_, space, _]) if *space != self.space => Err(CheckpointError::OtherSpace),
            Some([_, _, ""]) => Ok(None),
            Some([_, _, state]) => self.read_record(tracker, state).map(Some).ok_or(CheckpointError::Damaged),
            _ => Err(CheckpointError::Damaged),
        }
    }

    /// A checksum is easily forged, so no state is taken that its term's machine could not have.
    fn read_record(&self, tracker: &Tracker<'_>, state: &str) -> Option<Vec<u32>> {
        let digits = state.bytes().map(|byte| DIGITS.iter().position(|digit| *digit == byte));
        let digits: Vec<_> = digits.collect::<Option<_>>()?;
        let mut bits = digits.iter().flat_map(|digit| (0..6).rev().map(move |at| digit >> at & 1 == 1));
        let (mut record, horizon) = (tracker.recorder.start(), tracker.recorder.horizon);
        record[0] = take_number(&mut bits).filter(|len| (horizon.min(1)..=horizon).contains(len))?;
        for (word, pattern) in &self.terms {
            record[*word] = match take_number(&mut bits)? {
                1 => HOLDS,
                2 => FAILS,
                code => {
                    let number = code.saturating_sub(2);
                    let state = pattern
                        .as_ref()
                        .map_or(Some(number), |it| it.states.get(number as usize).copied())?;
                    let horizon = tracker.terms[word - 1].test.traits().horizon;
                    (state < self.bounds[*word] && (horizon == 0 || record[0] < horizon)).then_some(state)?
                }
            };
        }
        for (word, bit) in seen_bits(tracker) {
            record[word] |= if bits.next()? { bit } else { 0 };
        }
        bits.enumerate().all(|(padding, bit)| padding < 5 && !bit).then_some(record)
    }
}

fn seen_bits(tracker: &Tracker<'_>) -> impl Iterator<Item = (usize, u32)> {
    (0..tracker.alphabet.len()).filter_map(|operand| tracker.seen_bit(operand))
}

fn checksum(body: &str) -> String {
    format!("{:08x}", digest(body.bytes().map(u64::from)) >> 32)
}

/// Elias's gamma code of `number + 1`: its binary digits, after one 0 for each but the first. So 0 is `1`, and
/// 4 is `00101`.
fn push_number(bits: &mut Vec<bool>, number: u32) {
    let value = u64::from(number) + 1;
    bits.extend((0..=2 * value.ilog2()).rev().map(|at| at < 64 && value >> at & 1 == 1));
}

fn take_number(bits: &mut impl Iterator<Item = bool>) -> Option<u32> {
    let zeros = bits.take(33).position(|bit| bit)?;
    let value = (0..zeros).try_fold(1, |value: u64, _| Some(value << 1 | u64::from(bits.next()?)))?;
    (value - 1).try_into().ok()
}

impl From<ExploreError> for CheckpointError {
    fn from(error: ExploreError) -> Self {
        Self::Explore(error)
    }
}

impl fmt::Display for CheckpointError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotACheckpoint => f.write_str(
                "this is not a checkpoint, which starts with `m1.`; pass the text that `Monitor::checkpoint` gave",
            ),
            Self::NewerVersion { version } => write!(
                f,
                "this checkpoint is in format {version}, but this release reads up to format {VERSION}; update meronomic"
            ),
            Self::Damaged => f.write_str(
                "this checkpoint was cut short or changed; store all of its text, in a place that keeps its case",
            ),
            Self::OtherSpace => f.write_str(
                "this checkpoint is of a space with other labels or rules; resume it on the space that took it, \
                 or push the steps so far to a new monitor",
            ),
            Self::Explore(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for CheckpointError {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Arena, Formula};

    #[test]
    fn numbers_come_back_from_their_gamma_codes() {
        let (numbers, mut bits) = ([0, 4, 1, u32::MAX, 1_000_002], Vec::new());
        numbers.iter().for_each(|number| push_number(&mut bits, *number));
        assert_eq!(bits[..6], [true, false, false, true, false, true]);
        let mut bits = bits.into_iter();
        assert!(core::iter::from_fn(|| take_number(&mut bits)).eq(numbers));
        assert_eq!(take_number(&mut core::iter::repeat(false)), None);
    }

    #[test]
    fn a_forged_checksum_makes_nothing_panic() {
        let arena = Arena::new();
        let [a, b, c] = ["a", "b", "c"].map(|label| arena.primitive(label, ()));
        let policy = arena.reduce(arena.seq([a, b]).unwrap(), [Formula::same(1, 3)]).unwrap();
        let either = Formula::is_surjective() | Formula::follows(policy);
        let rules = [Formula::same(2, 4), Formula::count(a).at_most(3), Formula::len().at_most(6), either];
        let mut monitor = arena.reduce(arena.seq([a, b, c]).unwrap(), rules).unwrap().monitor().unwrap();
        let start = monitor.checkpoint();
        let (prefix, mut taken) = (start.split_once("..").unwrap().0, 0);
        for seed in 0..20_000 {
            let digit = |at| char::from(DIGITS[digest([seed, at]) as usize % 64]);
            let body = format!("{prefix}.{}", (0..=2 + seed % 3).map(digit).collect::<String>());
            match monitor.restore(&format!("{body}.{}", checksum(&body))) {
                Err(error) => assert_eq!(error, CheckpointError::Damaged),
                Ok(()) => {
                    taken += 1;
                    [a, b, c].into_iter().for_each(|step| _ = monitor.push(step).map_err(|it| it.rules()));
                }
            }
        }
        assert!(taken > 10, "{taken}");
    }
}
