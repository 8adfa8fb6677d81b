//! The search for the simplest member that still fails.

use core::fmt;
use core::iter::successors;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::vec::Vec;

use proptest::strategy::ValueTree;

use super::Source;
use super::draft::{Draft, Editable};
use super::edit::{Edit, Pass};
use crate::explore::{BigUint, Member};

/// Where candidates come from.
#[derive(Clone, Copy)]
enum Stage {
    Edits(Pass),
    /// The first members of the catalog, which may be of another form or share no element with the failure.
    Earliest,
    /// Ranks ever closer below the failure's, for rules so tight that no edit gives a member.
    Below,
}

/// Those that gain most for each run of the test come first, since proptest limits the runs.
const STAGES: [Stage; 9] = [
    Stage::Edits(Pass::Runs),
    Stage::Edits(Pass::Operands),
    Stage::Edits(Pass::Pairs),
    Stage::Earliest,
    Stage::Edits(Pass::Replace),
    Stage::Edits(Pass::ReplaceSeveral),
    Stage::Edits(Pass::Reorder),
    Stage::Edits(Pass::Triples),
    Stage::Below,
];

enum Candidate<'s> {
    Edit(Edit<'s>),
    Rank(BigUint),
}

/// Each shrink is less in this order than the last, so shrinking ends.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    steps: u128,
    rank: BigUint,
}

/// The candidates of one stage, for one failure.
struct Round<'s> {
    draft: Draft<'s>,
    size: Size,
    candidates: Vec<Candidate<'s>>,
}

/// A value of a [`CatalogStrategy`](crate::CatalogStrategy), and the state of its shrinking.
#[derive(Clone)]
pub struct CatalogValueTree<'s, T: Member<'s>> {
    source: Arc<Source<'s, T>>,
    /// The simplest member known to fail.
    failing: T,
    /// The member under test, unless that is `failing`.
    trial: Option<T>,
    tried: BTreeSet<BigUint>,
    /// The index of the stage, which is past the end once shrinking is over.
    stage: usize,
    round: Option<Arc<Round<'s>>>,
    /// The index of the next candidate.
    next: usize,
    /// Whether `failing` has changed since this stage began.
    has_improved: bool,
}

impl<'s, T: Editable<'s>> CatalogValueTree<'s, T> {
    pub(super) fn new(source: Arc<Source<'s, T>>, failing: T) -> Self {
        let tried = BTreeSet::new();
        Self { source, failing, trial: None, tried, stage: 0, round: None, next: 0, has_improved: false }
    }

    fn round(&self, stage: Stage) -> Round<'s> {
        let (draft, stock) = (self.failing.draft(), self.source.stock());
        let rank = self.source.catalog.rank(&self.failing).expect("it came from the catalog");
        let candidates = match stage {
            Stage::Edits(pass) => {
                let edits = draft.paths().into_iter().flat_map(|path| pass.edits_at(&draft, &path, stock));
                edits.map(Candidate::Edit).collect()
            }
            Stage::Earliest => stock.earliest.iter().cloned().map(Candidate::Rank).collect(),
            Stage::Below => {
                // At most 64 gaps, however many digits the rank has.
                let shift = rank.bits().div_ceil(64);
                let gaps = successors(Some(rank.clone()), |gap| Some(gap >> shift));
                gaps.take_while(|gap| gap.bits() > 0).map(|gap| Candidate::Rank(&rank - gap)).collect()
            }
        };
        Round { size: Size { steps: draft.steps(), rank }, draft, candidates }
    }

    /// The member that `candidate` gives, if it is simpler than the failure and has not been tried.
    fn admit(&mut self, round: &Round<'s>, candidate: &Candidate<'s>) -> Option<T> {
        let catalog = &self.source.catalog;
        let size = match candidate {
            Candidate::Edit(edit) => {
                let draft = edit.apply(&round.draft)?;
                let steps = Some(draft.steps()).filter(|steps| *steps <= round.size.steps)?;
                Size { steps, rank: self.source.rank(&draft, &self.failing)? }
            }
            Candidate::Rank(rank) => Size { steps: catalog.nth(rank)?.draft().steps(), rank: rank.clone() },
        };
        (size < round.size && self.tried.insert(size.rank.clone())).then(|| catalog.nth(&size.rank))?
    }

    fn next_trial(&mut self) -> Option<T> {
        loop {
            let stage = *STAGES.get(self.stage)?;
            let round = self.round.take().unwrap_or_else(|| Arc::new(self.round(stage)));
            while let Some(candidate) = round.candidates.get(self.next) {
                self.next += 1;
                if let Some(member) = self.admit(&round, candidate) {
                    self.round = Some(round);
                    return Some(member);
                }
            }
            // One gain may open the way for others, so it takes all stages without one to finish.
            self.stage = if self.has_improved { 0 } else { self.stage + 1 };
            (self.next, self.has_improved) = (0, false);
        }
    }
}

impl<'s, T: Editable<'s>> ValueTree for CatalogValueTree<'s, T> {
    type Value = T;

    fn current(&self) -> T {
        self.trial.as_ref().unwrap_or(&self.failing).clone()
    }

    fn simplify(&mut self) -> bool {
        if let Some(failing) = self.trial.take() {
            // Go on from the same place, where the next elements have moved up.
            (self.failing, self.round, self.has_improved) = (failing, None, true);
            self.next -= 1;
        }
        self.trial = self.next_trial();
        self.trial.is_some()
    }

    /// Goes straight to the next candidate, and back to the failure only when none is left. Going back each
    /// time would spend half of proptest's runs on a known result.
    fn complicate(&mut self) -> bool {
        let was_on_trial = self.trial.is_some();
        if was_on_trial {
            self.trial = self.next_trial();
        }
        was_on_trial
    }
}

impl<'s, T: Member<'s> + fmt::Debug> fmt::Debug for CatalogValueTree<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("CatalogValueTree");
        fields.field("failing", &self.failing).field("trial", &self.trial).finish_non_exhaustive()
    }
}
