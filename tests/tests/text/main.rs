//! Plan text: its notation, what it forgives, its errors and limits, and the example that takes it.

mod archive;
mod blame;
mod config;
mod errors;
#[path = "../support/example.rs"]
mod example;
mod files;
mod forging;
mod forgiving;
mod left_out;
mod limits;
mod notation;
mod properties;
mod quoted;
mod spaces;
mod unlabelled;

use meronomic::{PlanError, PlanErrorKind, Space};

/// The error for `text`, which must be of `kind` and say `words`.
#[track_caller]
fn refused<K, A>(space: Space<K, A>, text: &str, kind: PlanErrorKind, words: &str) -> PlanError {
    let error = space.parse(text).expect_err(text);
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{words:?} is not in:\n{error}");
    error
}

fn place(error: &PlanError) -> (usize, usize) {
    (error.line(), error.column())
}
