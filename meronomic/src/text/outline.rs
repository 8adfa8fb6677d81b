//! A plan as the grammar read it: its entries for the planner, and where each stands in the text.

use std::vec::Vec;

use super::error::{Fault, PlanError};
use super::scanner::Typed;
use crate::model::form::Form;
use crate::model::written::{Part, Spot, Written};

/// Byte offsets into the entry's own text, which is within 16 MiB.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub start: u32,
    pub label_end: u32,
    pub open: u32,
    pub close: u32,
}

pub(super) enum Source<'t> {
    Whole(&'t str),
    /// Each item's text, with the entry that it starts at.
    #[cfg(feature = "serde")]
    List(Vec<(usize, &'t str)>),
}

pub(super) struct Outline<'t> {
    pub entries: Vec<Written<'t>>,
    /// One for each entry.
    pub spans: Vec<Span>,
    pub source: Source<'t>,
}

impl<'t> Outline<'t> {
    pub(super) fn new(source: Source<'t>) -> Self {
        Self { entries: Vec::new(), spans: Vec::new(), source }
    }

    /// Adds an entry that starts at `start`, and gives its index.
    pub(super) fn push(&mut self, entry: Written<'t>, start: usize, label_len: usize) -> usize {
        let (start, label_end) = (start as u32, (start + label_len) as u32);
        self.entries.push(entry);
        self.spans.push(Span { start, label_end, open: start, close: start });
        self.entries.len() - 1
    }

    /// Says that the entries after `entry` are its body, `len` of them directly.
    pub(super) fn close(&mut self, entry: usize, form: Form, len: usize) {
        let below = (self.entries.len() - entry - 1) as u32;
        self.entries[entry] = Written::with_body(self.entries[entry], form, len as u32, below);
    }

    /// The text that holds `entry`, and its index in a list. A list as a whole has no text.
    fn text_of(
        &self,
        #[cfg_attr(not(feature = "serde"), expect(unused))] entry: usize,
    ) -> Option<(Option<usize>, &'t str)> {
        match &self.source {
            Source::Whole(text) => Some((None, text)),
            #[cfg(feature = "serde")]
            Source::List(items) => {
                let item = items.partition_point(|(first, _)| *first <= entry).checked_sub(1)?;
                Some((Some(item), items[item].1))
            }
        }
    }

    pub(super) fn label(&self, entry: usize) -> Typed<'t> {
        let (Span { start, label_end, .. }, at) = (self.spans[entry], self.spans[entry].start as usize);
        let text = self.text_of(entry).map_or("", |(_, text)| &text[start as usize..label_end as usize]);
        Typed { text, at }
    }

    pub(super) fn offset(&self, Spot { entry, part }: Spot) -> usize {
        let Span { start, open, close, .. } = self.spans[entry];
        (match part {
            Part::Element => start,
            Part::Body => open,
            Part::End => close,
        }) as usize
    }

    /// `fault` lies in the text of `entry`.
    pub(super) fn locate<'s>(&self, entry: usize, fault: Fault<'s>) -> PlanError<'s> {
        match self.text_of(entry) {
            Some((item, text)) => fault.in_item(item, text),
            None => fault.in_whole(),
        }
    }
}
