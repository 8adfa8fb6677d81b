//! The search for the simplest member that still fails: hill climbing, with delta debugging's removals first.
//!
//! Say that `[OPEN, WRITE, READ, WRITE, CLOSE]` fails whenever it has two WRITEs. Removing OPEN gives no
//! member, so it costs no run of the test. Removing a WRITE passes. Removing READ fails, and the search goes
//! on from there. It ends when no candidate of any [`Stage`] fails.
//!
//! Every member that it offers is less than the failure by [`Size`], so it ends. A candidate costs one copy
//! of the draft and one rank. The search knows nothing of rules, so it works for every term.

use core::iter::successors;
use std::sync::Arc;
use std::vec::Vec;

use super::draft::{Draft, Editable};
use super::edit::{Edit, Pass};
use super::source::Source;
use crate::explore::{BigUint, Member};

/// Where candidates come from.
#[derive(Clone, Copy)]
enum Stage {
    Edits(Pass),
    /// The first members of the catalog, which may be of another form or share no element with the failure.
    FirstMembers,
    /// Ranks ever closer below the failure's, for rules so tight that no edit gives a member.
    LowerRanks,
}

/// Those that gain most for each run of the test come first, since proptest limits the runs.
const STAGES: &[Stage] = &[
    Stage::Edits(Pass::Runs),
    Stage::Edits(Pass::Instances),
    Stage::Edits(Pass::Operands),
    Stage::Edits(Pass::Pairs),
    Stage::Edits(Pass::Loops),
    Stage::FirstMembers,
    Stage::Edits(Pass::Replace),
    Stage::Edits(Pass::ReplaceSeveral),
    Stage::Edits(Pass::Reorder),
    Stage::Edits(Pass::Triples),
    Stage::LowerRanks,
];

/// How many stages a search goes through.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    Removals = 5,
    Full = STAGES.len() as isize,
}

/// The search pauses once it has copied this many elements without a gain, or offered 16 members.
const EFFORT_PER_PAUSE: usize = 1 << 17;
const EFFORT_PER_OFFER: usize = EFFORT_PER_PAUSE / 16;

enum Candidate<'s> {
    Edit(Edit<'s>),
    Rank(BigUint),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    steps: u128,
    rank: BigUint,
}

/// The candidates of one stage, for one failure.
struct Round<'s> {
    draft: Draft<'s>,
    elements: usize,
    size: Size,
    candidates: Vec<Candidate<'s>>,
}

/// A member that is simpler than the failure.
pub(super) struct Simpler<'s> {
    pub(super) rank: BigUint,
    /// Says where its steps came from, if an edit of the failure gave it.
    pub(super) edited: Option<Draft<'s>>,
}

pub(super) enum Next<T> {
    Try(T),
    /// Go back to the failure for one run. That lets proptest look at its clock, and when it gives up by
    /// calling `complicate` until that is false, it is done soon.
    Pause,
    Done,
}

#[derive(Clone)]
pub(super) struct Search<'s, T: Member<'s>> {
    pub(super) source: Arc<Source<'s, T>>,
    /// The simplest member known to fail.
    failing: T,
    depth: Depth,
    /// The index of the stage, which is `depth` once the search is over.
    stage: usize,
    round: Option<Arc<Round<'s>>>,
    /// The index of the next candidate.
    next: usize,
    /// Whether `failing` has changed since this stage began.
    has_improved: bool,
    effort: usize,
}

impl<'s, T: Member<'s>> Search<'s, T> {
    pub(super) fn failing(&self) -> &T {
        &self.failing
    }
}

impl<'s, T: Editable<'s>> Search<'s, T> {
    pub(super) fn new(source: Arc<Source<'s, T>>, failing: T, depth: Depth) -> Self {
        Self { source, failing, depth, stage: 0, round: None, next: 0, has_improved: false, effort: 0 }
    }

    /// Goes through all stages again, for when the test may now answer otherwise.
    pub(super) fn restart(&mut self) {
        (self.depth, self.stage, self.round, self.next) = (Depth::Full, 0, None, 0);
    }

    /// The member last offered fails too.
    pub(super) fn accept(&mut self, failing: T) {
        (self.failing, self.round, self.has_improved, self.effort) = (failing, None, true, 0);
        // Go on from the same place, where the next elements have moved up.
        self.next -= 1;
    }

    /// The first trial that `prepare` makes of a simpler member. It gives none for one that it has tried.
    pub(super) fn next<U>(
        &mut self,
        mut prepare: impl FnMut(&Source<'s, T>, Simpler<'s>) -> Option<U>,
    ) -> Next<U> {
        while let Some(stage) = STAGES[..self.depth as usize].get(self.stage) {
            let round = self.round.clone().unwrap_or_else(|| Arc::new(self.round(*stage)));
            self.round = Some(Arc::clone(&round));
            while let Some(candidate) = round.candidates.get(self.next) {
                if self.effort >= EFFORT_PER_PAUSE {
                    self.effort = 0;
                    return Next::Pause;
                }
                self.next += 1;
                self.effort += round.elements.min(EFFORT_PER_OFFER);
                if let Some(trial) = self.simpler(&round, candidate).and_then(|it| prepare(&self.source, it))
                {
                    self.effort += EFFORT_PER_OFFER;
                    return Next::Try(trial);
                }
            }
            // One gain may open the way for others, so it takes all stages without one to finish.
            self.stage = if self.has_improved { 0 } else { self.stage + 1 };
            (self.round, self.next, self.has_improved) = (None, 0, false);
        }
        Next::Done
    }

    fn round(&self, stage: Stage) -> Round<'s> {
        let (mut draft, stock) = (self.failing.draft(), self.source.stock());
        draft.mark_origins();
        let rank = self.source.catalog.rank(&self.failing).expect("it came from the catalog");
        let candidates = match stage {
            Stage::Edits(pass) => {
                let edits = draft.paths().into_iter().flat_map(|path| pass.edits_at(&draft, &path, stock));
                edits.map(Candidate::Edit).collect()
            }
            Stage::FirstMembers => stock.earliest.iter().cloned().map(Candidate::Rank).collect(),
            Stage::LowerRanks => {
                // At most 64 gaps, however many digits the rank has.
                let shift = rank.bits().div_ceil(64);
                let gaps = successors(Some(rank.clone()), |gap| Some(gap >> shift));
                gaps.take_while(|gap| gap.bits() > 0).map(|gap| Candidate::Rank(&rank - gap)).collect()
            }
        };
        Round { size: Size { steps: draft.steps(), rank }, elements: draft.elements(), draft, candidates }
    }

    fn simpler(&self, round: &Round<'s>, candidate: &Candidate<'s>) -> Option<Simpler<'s>> {
        let (size, edited) = match candidate {
            Candidate::Edit(edit) => {
                let draft = edit.apply(&round.draft)?;
                let steps = Some(draft.steps()).filter(|steps| *steps <= round.size.steps)?;
                (Size { steps, rank: self.source.rank(&draft, &self.failing)? }, Some(draft))
            }
            Candidate::Rank(rank) => {
                (Size { steps: self.source.catalog.nth(rank)?.draft().steps(), rank: rank.clone() }, None)
            }
        };
        (size < round.size).then_some(Simpler { rank: size.rank, edited })
    }
}
