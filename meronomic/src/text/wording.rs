//! Labels and the planner's words in messages.

use core::fmt;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use crate::expansion::plan::words::{Owner, Piece, Words};
use crate::model::notation::Quoted;

/// The most labels that one message lists.
const LISTED: usize = 16;

pub(super) fn listed(labels: impl Iterator<Item = impl fmt::Display>) -> String {
    let mut labels = labels.map(|label| format!("`{label}`"));
    let shown = labels.by_ref().take(LISTED).collect::<Vec<_>>().join(", ");
    match labels.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

pub(super) fn named(owner: Owner<'_>) -> String {
    Words::new().owner(owner).to_string()
}

impl fmt::Display for Words<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces().iter().try_for_each(|piece| match piece {
            Piece::Text(text) => f.write_str(text),
            Piece::Label(label) => Quoted(label).fmt(f),
            Piece::Number(number) => number.fmt(f),
        })
    }
}
