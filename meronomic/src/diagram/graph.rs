//! A picture, before it is written in any language.

use std::string::{String, ToString};
use std::vec::Vec;

use crate::model::notation::Printable;

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Down,
    Right,
}

#[derive(Clone, Copy)]
pub(super) enum Figure {
    Step,
    Operator,
    Rules,
    /// A fork or a join.
    Junction,
    /// A composite whose body is drawn elsewhere.
    Repeat,
}

/// Lines for the reader, joined by line feeds. It holds no other control character.
#[derive(Default)]
pub(super) struct Caption(String);

impl Caption {
    pub(super) fn new(line: &str) -> Self {
        let mut caption = Self::default();
        caption.append(line);
        caption
    }

    pub(super) fn add_line(&mut self, line: &str) {
        if !self.0.is_empty() {
            self.0.push('\n');
        }
        self.append(line);
    }

    /// Continues the last line.
    pub(super) fn append(&mut self, text: &str) {
        self.0 += &Printable(text).to_string();
    }

    pub(super) fn as_str(&self) -> &str {
        &self.0
    }
}

/// An item's index in its graph. It follows the written order, so names never vary between builds.
pub(super) type Key = usize;

pub(super) enum Item {
    Node(Figure, Caption),
    /// Begins a frame round the items up to the matching `Close`.
    Open(Caption),
    Close,
}

pub(super) struct Edge {
    pub from: Key,
    pub to: Key,
    pub caption: Option<Caption>,
    pub dashed: bool,
}

impl Edge {
    pub(super) fn plain(from: Key, to: Key) -> Self {
        Self { from, to, caption: None, dashed: false }
    }
}

pub(super) struct Graph {
    pub direction: Direction,
    pub items: Vec<Item>,
    pub edges: Vec<Edge>,
}

impl Graph {
    pub(super) fn new(direction: Direction) -> Self {
        Self { direction, items: Vec::new(), edges: Vec::new() }
    }

    pub(super) fn add(&mut self, item: Item) -> Key {
        self.items.push(item);
        self.items.len() - 1
    }

    /// Each item with its key and the spaces to indent it by.
    pub(super) fn outline(&self) -> impl Iterator<Item = (Key, &Item, usize)> {
        let mut depth = 1;
        self.items.iter().enumerate().map(move |(key, item)| {
            depth -= usize::from(matches!(item, Item::Close));
            let indent = 4 * depth;
            depth += usize::from(matches!(item, Item::Open(_)));
            (key, item, indent)
        })
    }
}
