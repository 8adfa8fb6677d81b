//! Outcomes as the cells of Markdown tables.

pub(crate) use meronomic_tests::table::*;

use crate::measure::Outcome;

pub(crate) fn time(outcome: &Outcome) -> String {
    duration(outcome.report().map(|report| report.seconds))
}

pub(crate) fn memory(outcome: &Outcome) -> String {
    let so_far = if outcome.report().is_some() { "" } else { "over " };
    outcome.peak_kib().map_or(NOTHING.into(), |kib| format!("{so_far}{} MiB", rounded(kib as f64 / 1024.0)))
}
