//! Checks thousands of rules about pairs of operands with a few bit masks.
//!
//! Whether an X breaks `p.no(X).after(Y)` depends only on whether a Y has occurred. So all such rules about X
//! are one mask of Ys, which is tested against the set of operands seen. Only when a bit *trips* are the rules
//! behind it looked up. Nine in ten rules of a mined model are of these kinds:
//!
//! | Rule | Trips |
//! |---|---|
//! | `p.no(X).after(Y)` | at an X, if a Y was seen |
//! | `!(p.contains(X) && p.contains(Y))` | the same, and the other way round |
//! | `p.every(X).after(Y)` | at an X, if no Y was seen |
//! | `p.no(X).right_after(Y)` | at an X, if the previous element was a Y |
//! | `p.every(X).right_after(Y)` | at an X, if it was not |
//! | `p.every(X).right_before(Y)` | after an X, at anything but a Y, and at the end |
//! | `implies(p.contains(X), p.contains(Y))` | at the end, if an X was seen and no Y |

use std::vec;
use std::vec::Vec;

use super::RuleId;
use crate::explore::alphabet::Alphabet;
use crate::model::claim::{Claim, Kind};

/// What may be true of an operand.
#[derive(Clone, Copy)]
enum Fact {
    Seen,
    Unseen,
    Previous,
    NotPrevious,
}

/// What a trace has done so far.
#[derive(Clone)]
pub(super) struct Facts {
    /// A bit for each operand.
    seen: Vec<u64>,
    /// Beyond every operand if there is none.
    previous: usize,
}

impl Facts {
    pub(super) fn new(operands: usize) -> Self {
        Self { seen: vec![0; operands.div_ceil(64)], previous: usize::MAX }
    }

    /// By [`Fact`]: those of 64 operands of which it is true.
    #[inline]
    fn masks(&self, word: usize) -> [u64; 4] {
        let previous = u64::from(self.previous / 64 == word) << (self.previous % 64);
        [self.seen[word], !self.seen[word], previous, !previous]
    }
}

/// The rules between one operand and 64 others.
#[derive(Clone)]
struct Wire {
    word: usize,
    /// By [`Fact`]: the operands of which it trips some rule.
    masks: [u64; 4],
    /// Sorted by [`key`].
    rules: Vec<(u8, RuleId)>,
}

pub(super) struct Tripwires {
    /// By operand: what is tested when it occurs, and at the end if it has occurred.
    on_arrival: Vec<Vec<Wire>>,
    at_end: Vec<Vec<Wire>>,
    /// By operand: each rule that says which operand must come right after it.
    successors: Vec<Vec<(RuleId, usize)>>,
}

impl Tripwires {
    pub(super) fn new(alphabet: &Alphabet<'_>) -> Self {
        let wires = vec![Vec::new(); alphabet.len()];
        Self { on_arrival: wires.clone(), at_end: wires, successors: vec![Vec::new(); alphabet.len()] }
    }

    /// False if the rule is of another kind. All that are taken hold of the empty trace.
    pub(super) fn add(&mut self, rule: RuleId, claims: [Claim; 2], alphabet: &Alphabet<'_>) -> bool {
        let operand = |slot: u16| {
            let operand = alphabet.shape.operands.slots[usize::from(slot)].operand();
            alphabet.find(operand).expect("a rule names only elements")
        };
        let mut lay = |is_at_end, x, fact, y| {
            let (x, y) = (operand(x), operand(y));
            let wires = if is_at_end { &mut self.at_end[x] } else { &mut self.on_arrival[x] };
            let place = wires.iter().position(|wire| wire.word == y / 64).unwrap_or_else(|| {
                wires.push(Wire { word: y / 64, masks: [0; 4], rules: Vec::new() });
                wires.len() - 1
            });
            wires[place].masks[fact as usize] |= 1 << (y % 64);
            wires[place].rules.push((key(fact as usize, y as u32 % 64), rule));
        };
        let [Claim { kind, x, y }, second] = claims;
        match (kind, second.kind) {
            (Kind::NotAfter, Kind::None) => lay(false, x, Fact::Seen, y),
            (Kind::After, Kind::None) => lay(false, x, Fact::Unseen, y),
            (Kind::NotRightAfter, Kind::None) => lay(false, x, Fact::Previous, y),
            (Kind::RightAfter, Kind::None) => lay(false, x, Fact::NotPrevious, y),
            (Kind::RightBefore, Kind::None) => self.successors[operand(x)].push((rule, operand(y))),
            (Kind::Brings, Kind::None) => lay(true, x, Fact::Unseen, y),
            (Kind::Excludes, Kind::None) => {
                lay(false, x, Fact::Seen, y);
                lay(false, y, Fact::Seen, x);
            }
            (Kind::Brings, Kind::Brings) => {
                lay(true, x, Fact::Unseen, y);
                lay(true, second.x, Fact::Unseen, second.y);
            }
            _ => return false,
        }
        true
    }

    /// Call it once all rules are added.
    pub(super) fn arm(&mut self) {
        let wires = self.on_arrival.iter_mut().chain(&mut self.at_end).flatten();
        wires.for_each(|wire| wire.rules.sort_by_key(|(key, _)| *key));
    }

    /// It may report a rule again at a later element.
    #[inline]
    pub(super) fn step(&self, facts: &mut Facts, operand: Option<usize>, mut report: impl FnMut(RuleId)) {
        self.test_successor(facts, operand, &mut report);
        if let Some(operand) = operand {
            test(&self.on_arrival[operand], facts, &mut report);
            facts.seen[operand / 64] |= 1 << (operand % 64);
        }
        facts.previous = operand.unwrap_or(usize::MAX);
    }

    /// Reports the rules that the end of the trace breaks, and starts again.
    #[inline]
    pub(super) fn finish(&self, facts: &mut Facts, mut report: impl FnMut(RuleId)) {
        self.test_successor(facts, None, &mut report);
        for (word, &(mut seen)) in facts.seen.iter().enumerate() {
            while seen != 0 {
                test(&self.at_end[word * 64 + seen.trailing_zeros() as usize], facts, &mut report);
                seen &= seen - 1;
            }
        }
        facts.seen.fill(0);
        facts.previous = usize::MAX;
    }

    #[inline]
    fn test_successor(&self, facts: &Facts, next: Option<usize>, report: &mut impl FnMut(RuleId)) {
        let Some(wanted) = self.successors.get(facts.previous) else { return };
        wanted.iter().filter(|(_, operand)| Some(*operand) != next).for_each(|(rule, _)| report(*rule));
    }
}

fn key(fact: usize, bit: u32) -> u8 {
    fact as u8 * 64 + bit as u8
}

#[inline]
fn test(wires: &[Wire], facts: &Facts, report: &mut impl FnMut(RuleId)) {
    for wire in wires {
        let masks = facts.masks(wire.word);
        let tripped: [u64; 4] = core::array::from_fn(|fact| masks[fact] & wire.masks[fact]);
        if tripped.iter().fold(0, |any, tripped| any | tripped) == 0 {
            continue;
        }
        for (fact, mut bits) in tripped.into_iter().enumerate() {
            while bits != 0 {
                let wanted = key(fact, bits.trailing_zeros());
                let rules = &wire.rules[wire.rules.partition_point(|(key, _)| *key < wanted)..];
                rules.iter().take_while(|(key, _)| *key == wanted).for_each(|(_, rule)| report(*rule));
                bits &= bits - 1;
            }
        }
    }
}
