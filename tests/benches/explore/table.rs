//! Outcomes as the cells of Markdown tables.

pub(crate) use meronomic_tests::table::*;

use crate::measure::Outcome;

pub(crate) fn time(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Finished(report) => duration(Some(report.seconds)),
        Outcome::Stopped { after, .. } => format!("over {after:?}"),
        Outcome::GaveUp => "gave up".into(),
        Outcome::Absent => "not installed".into(),
    }
}

/// A speed-up, or about the least that it can be if the peer was stopped.
pub(crate) fn lead(speed_up: Option<f64>, ours: &Outcome, theirs: &Outcome) -> String {
    match (ours, theirs) {
        (Outcome::Finished(ours), Outcome::Stopped { after, .. }) => {
            format!("over {}", ratio(Some(after.as_secs_f64() / ours.seconds)))
        }
        _ => ratio(speed_up),
    }
}

pub(crate) fn memory(outcome: &Outcome) -> String {
    let so_far = if outcome.report().is_some() { "" } else { "over " };
    outcome.peak_kib().map_or(NOTHING.into(), |kib| format!("{so_far}{} MiB", rounded(kib as f64 / 1024.0)))
}
