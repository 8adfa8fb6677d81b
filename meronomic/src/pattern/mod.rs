//! Compiles a pattern such as `[A, (B | C)*, D?]` to the automaton that `p.matches` runs.
//!
//! It is the usual pair of algorithms: Thompson's construction in [`nfa`], then the subset construction in
//! [`subsets`]. Both are `const fn`, so a count may be any const expression, and both work in fixed tables.
//!
//! The automaton is deterministic, so a sequence that a pattern can read in two ways is still one member.

mod members;
mod nfa;
mod subsets;
#[cfg(test)]
mod tests;

pub(crate) use self::members::has_member;
use self::nfa::{MAX_NODES, Nfa, Node, NodeId};
use self::subsets::{MAX_POOL, MAX_STATES, Mention, Subset, Tables};
use crate::model::limits::MAX_OPERANDS;
use crate::model::term::Role;

/// One node of a pattern's tree. A pattern is a list of them in postfix order, so its root is the last.
///
/// `[A, !B*]` is `Operand(A)`, `Operand(B)`, `Except`, `Repeat`, `Then`, with the starts 0, 1, 1, 1 and 0.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub(crate) kind: Kind,
    /// Where its subtree starts. Its children lie from there up to itself.
    pub(crate) start: u32,
}

impl Piece {
    pub(crate) const VACANT: Self = Self { kind: Kind::Then, start: 0 };
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Operand(Role),
    /// One element that is one of its children, which are operands. There is at least one.
    Any,
    /// One element that is none of its children, which are operands.
    Except,
    Then,
    /// It has at least one child.
    Either,
    /// `min <= max`, which may be `UNBOUNDED`.
    Repeat {
        min: u32,
        max: u32,
    },
}

/// The limit that a pattern passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TooLarge {
    /// Elements and choices, with every repeat written out.
    Nodes(usize),
    /// Different things to remember about the elements so far.
    States(usize),
    /// Steps of the subset construction.
    Work(usize),
}

/// The entries in each table of a first attempt. To const evaluation, clearing the full tables costs as much as
/// compiling a common pattern.
const SMALL: usize = 64;

/// The number of words in the automaton of `pieces`. If they fit in `words`, they are now there.
pub(crate) const fn compile(pieces: &[Piece], words: &mut [u32]) -> Result<usize, TooLarge> {
    if pieces.len() < SMALL
        && let Ok(len) = compile_in::<SMALL, SMALL, { 2 * SMALL }, { 2 * SMALL }, SMALL>(pieces, words)
    {
        return Ok(len);
    }
    compile_in::<MAX_NODES, MAX_STATES, MAX_POOL, { 2 * MAX_NODES }, { MAX_OPERANDS + 1 }>(pieces, words)
}

/// `PENDING` is twice `NODES`, and `ROLES` is above every role.
#[inline(never)]
const fn compile_in<
    const NODES: usize,
    const STATES: usize,
    const POOL: usize,
    const PENDING: usize,
    const ROLES: usize,
>(
    pieces: &[Piece],
    words: &mut [u32],
) -> Result<usize, TooLarge> {
    let mut nodes = [Node::ACCEPT; NODES];
    let Some(entry) = Nfa::build(pieces, &mut nodes) else { return Err(TooLarge::Nodes(NODES)) };
    let tables = Tables {
        states: &mut [Subset::VACANT; STATES],
        pool: &mut [NodeId(0); POOL],
        buckets: &mut [0; STATES],
        reached_in: &mut [0; NODES],
        pending: &mut [NodeId(0); PENDING],
        closure_of: &mut [0; NODES],
        mentions: &mut [Mention::NONE; ROLES],
        roles: &mut [0; ROLES],
    };
    subsets::determinise(pieces, &nodes, entry, tables, words)
}
