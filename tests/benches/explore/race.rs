//! Runs the contenders on a case, and keeps the list of what Meronomic loses.

use std::env;
use std::process::Command;
use std::time::Duration;

use crate::case::Case;
use crate::measure::{Job, Outcome, Task, in_own_process};
use crate::rules::language;
use crate::table::{heading, ratio, row};
use crate::tuning::Join::{InPairs, InTurn};
use crate::tuning::Order::{BansFirst, ByActivity, Written};
use crate::tuning::{Tuning, best};
use crate::{CONTEND, mona, python};

#[derive(Clone, Copy)]
pub(crate) enum Peer {
    AutomataLib,
    Oxidd,
    Mona,
}

impl Peer {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::AutomataLib => "automata-lib (Python)",
            Self::Oxidd => "OxiDD",
            Self::Mona => "MONA",
        }
    }

    /// The tunings that did best when all were tried, the likeliest first.
    fn shortlist(self, case: &Case) -> Vec<Tuning> {
        let ways: &[_] = match (self, case.is_model()) {
            (Self::AutomataLib | Self::Oxidd, true) => {
                &[(ByActivity, InPairs, false), (ByActivity, InPairs, true)]
            }
            (Self::AutomataLib, false) => &[
                (BansFirst, InPairs, false),
                (ByActivity, InPairs, true),
                (Written, InPairs, false),
                (BansFirst, InTurn, false),
            ],
            (Self::Oxidd, false) => &[
                (ByActivity, InPairs, false),
                (Written, InTurn, false),
                (Written, InTurn, true),
                (ByActivity, InTurn, false),
                (Written, InPairs, false),
            ],
            (Self::Mona, _) => &[(ByActivity, InPairs, false), (BansFirst, InPairs, false)],
        };
        ways.iter().map(|&(order, join, is_thorough)| Tuning::new(order, join, is_thorough)).collect()
    }
}

pub(crate) struct Race {
    /// For each run of a contender.
    pub cap: Duration,
    pub tries_all_tunings: bool,
    tunings: Vec<(String, [String; 2])>,
    losses: Vec<(String, [String; 3])>,
}

impl Race {
    pub(crate) fn new(cap: Duration) -> Self {
        Self { cap, tries_all_tunings: false, tunings: Vec::new(), losses: Vec::new() }
    }

    /// A contender that is part of this program.
    pub(crate) fn run(&self, case: &Case, task: Task) -> Outcome {
        run(case, task, self.cap)
    }

    /// The peer at its best: MONA on satisfiability, and the others on counting to `max_length`.
    pub(crate) fn peer(&mut self, peer: Peer, case: &Case, max_length: usize) -> Outcome {
        let tunings = match peer {
            _ if !self.tries_all_tunings => peer.shortlist(case),
            Peer::Mona => [peer.shortlist(case), Tuning::all(&[false])].concat(),
            _ => [peer.shortlist(case), Tuning::all(&[false, true])].concat(),
        };
        let patience = if self.tries_all_tunings { usize::MAX } else { 2 };
        let (outcome, tuning) = best(&tunings, self.cap, patience, |tuning, cap| {
            let language = || language(&case.subject, max_length).arranged(tuning);
            match peer {
                Peer::AutomataLib => python::count(&language(), tuning, cap),
                Peer::Oxidd => run(case, Task::Bdd { max_length, tuning }, cap),
                Peer::Mona => mona::satisfy(&language(), tuning, cap),
            }
        });
        if let (Some(tuning), true) = (tuning, max_length == case.max_length) {
            self.tunings.push((case.name.into(), [peer.name().into(), tuning.to_string()]));
        }
        outcome
    }

    /// The peer's time over ours. Their answers must agree.
    pub(crate) fn speed_up(
        &mut self,
        name: &str,
        work: &str,
        ours: &Outcome,
        peer: &str,
        theirs: &Outcome,
    ) -> Option<f64> {
        let Some(ours) = ours.report() else {
            let by = if theirs.report().is_some() { "only it finished" } else { "neither finished" };
            self.losses.push((name.into(), [work.into(), peer.into(), by.into()]));
            return None;
        };
        let theirs = theirs.report()?;
        assert_eq!(ours.answer, theirs.answer, "{peer} gives another answer for {name}");
        self.compare(name, work, peer, Some(ours.seconds), Some(theirs.seconds))
    }

    /// The peer's figure over ours, where less is better.
    pub(crate) fn compare(
        &mut self,
        name: &str,
        work: &str,
        peer: &str,
        ours: Option<f64>,
        theirs: Option<f64>,
    ) -> Option<f64> {
        let lead = theirs? / ours?;
        if lead < 1.0 {
            self.losses.push((name.into(), [work.into(), peer.into(), ratio(Some(1.0 / lead))]));
        }
        Some(lead)
    }

    pub(crate) fn print(&self) {
        if !self.tunings.is_empty() {
            heading("Each peer's best tuning", &["Case", "Peer", "Tuning"]);
            self.tunings.iter().for_each(|(name, cells)| row(name, cells));
        }
        heading("Where Meronomic loses", &["Case", "Work", "To", "By"]);
        self.losses.iter().for_each(|(name, cells)| row(name, cells));
    }
}

fn run(case: &Case, task: Task, cap: Duration) -> Outcome {
    let job = Job { subject: case.subject.clone(), task };
    in_own_process(Command::new(env::current_exe().unwrap()).arg(CONTEND), &job, cap)
}
