//! Gathers the order that terms need, and keeps the fewest waits: a transitive reduction with choices.
//!
//! "X after any of these" could be met by several waits. It asks for the earliest of them, unless the other
//! waits already put one before X. Waits are decided by target, in order, and for one target from the
//! nearest source back. By then all that could imply a wait or meet its need has been decided, so none that
//! is kept is spare. For `[A, B, C]` with "C after B" and "C after A or B", B → C is kept and A → C is not.
//!
//! Each node has a row of bits for its ancestors, so a kept wait costs a pass over one row.

use core::cmp::Reverse;
use std::vec;
use std::vec::Vec;

use crate::run::waits::{Node, Waits};

/// The rows are quadratic, so a longer sequence keeps each wait that was asked for.
const MAX_REDUCED: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ChoiceId(u32);

/// What makes a wait unnecessary, short of being implied.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unless {
    Never,
    /// Its target comes after one of these.
    AfterAny(ChoiceId),
    /// Its source comes before one of these.
    BeforeAny(ChoiceId),
}

pub(super) struct Needs {
    elements: usize,
    /// For each junction, its first successor.
    junctions: Vec<Node>,
    choices: Vec<Vec<Node>>,
    waits: Vec<(Node, Node, Unless)>,
}

/// Every list of nodes is in order, and the sequence as written meets each need.
impl Needs {
    pub(super) const fn new(elements: usize) -> Self {
        Self { elements, junctions: Vec::new(), choices: Vec::new(), waits: Vec::new() }
    }

    /// All of each block come before all of the next.
    pub(super) fn in_turn<'b>(&mut self, blocks: impl IntoIterator<Item = &'b [Node]>) {
        let mut earlier: &[Node] = &[];
        for later in blocks.into_iter().filter(|block| !block.is_empty()) {
            debug_assert!(earlier.last() < later.first());
            if earlier.len() * later.len() > earlier.len() + later.len() {
                let junction = [Node((self.elements + self.junctions.len()) as u32)];
                self.junctions.push(later[0]);
                self.join(earlier, &junction, Unless::Never);
                self.join(&junction, later, Unless::Never);
            } else {
                self.join(earlier, later, Unless::Never);
            }
            earlier = later;
        }
    }

    pub(super) fn each_after_any(&mut self, each: &[Node], any: &[Node]) {
        let first = any[0];
        let unless = self.choice(any).map_or(Unless::Never, Unless::AfterAny);
        self.join(&[first], each, unless);
    }

    pub(super) fn each_before_any(&mut self, each: &[Node], any: &[Node]) {
        let last = any[any.len() - 1];
        let unless = self.choice(any).map_or(Unless::Never, Unless::BeforeAny);
        self.join(each, &[last], unless);
    }

    fn choice(&mut self, any: &[Node]) -> Option<ChoiceId> {
        (any.len() > 1 && self.elements <= MAX_REDUCED).then(|| {
            self.choices.push(any.into());
            ChoiceId(self.choices.len() as u32 - 1)
        })
    }

    fn join(&mut self, earlier: &[Node], later: &[Node], unless: Unless) {
        self.waits.extend(earlier.iter().flat_map(|from| later.iter().map(move |to| (*from, *to, unless))));
    }

    pub(super) fn into_waits(mut self) -> Waits {
        // A junction stands just before its first successor.
        let rank = |node: Node| match node.index().checked_sub(self.elements) {
            Some(junction) => (self.junctions[junction], false, node),
            None => (node, true, node),
        };
        let mut order: Vec<_> = (0..(self.elements + self.junctions.len()) as u32).map(Node).collect();
        order.sort_by_key(|node| rank(*node));
        let mut turns = vec![0_u32; order.len()];
        order.iter().zip(0..).for_each(|(node, turn)| turns[node.index()] = turn);
        self.waits.sort_unstable_by_key(|&(from, to, unless)| {
            (turns[to.index()], Reverse(turns[from.index()]), unless)
        });
        self.waits.dedup();
        if self.elements <= MAX_REDUCED {
            let mut ancestors = Ancestors::new(self.elements, order.len());
            self.waits.retain(|&(from, to, unless)| {
                let any = |ChoiceId(choice)| self.choices[choice as usize].iter();
                let is_met = match unless {
                    Unless::Never => false,
                    Unless::AfterAny(choice) => any(choice).any(|other| ancestors.has(to, *other)),
                    Unless::BeforeAny(choice) => any(choice).any(|other| ancestors.has(*other, from)),
                };
                !is_met && ancestors.inherit(to, from)
            });
        }
        Waits::new(self.elements, order, self.waits.iter().map(|&(from, to, _)| (from, to)).collect())
    }
}

/// For each node, the elements that come before it.
struct Ancestors {
    elements: usize,
    row: usize,
    bits: Vec<u64>,
}

impl Ancestors {
    fn new(elements: usize, nodes: usize) -> Self {
        let row = elements.div_ceil(64);
        Self { elements, row, bits: vec![0; row * nodes] }
    }

    fn has(&self, node: Node, element: Node) -> bool {
        self.bits[node.index() * self.row + element.index() / 64] >> (element.0 % 64) & 1 == 1
    }

    /// Puts `earlier` and its ancestors before `node`, and tells whether any was not yet.
    fn inherit(&mut self, node: Node, earlier: Node) -> bool {
        let (to, from) = (node.index() * self.row, earlier.index() * self.row);
        let mut is_new = earlier.index() < self.elements;
        if is_new {
            if self.has(node, earlier) {
                return false;
            }
            self.bits[to + earlier.index() / 64] |= 1 << (earlier.0 % 64);
        }
        for word in 0..self.row {
            is_new |= self.bits[from + word] & !self.bits[to + word] != 0;
            self.bits[to + word] |= self.bits[from + word];
        }
        is_new
    }
}
