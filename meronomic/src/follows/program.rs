//! A control-flow graph as a list of instructions. `#[follows]` writes one for each function.
//!
//! `if urgent { test()?; } publish()` is, in short:
//!
//! | At | Op | Name | Target |
//! |---|---|---|---|
//! | 0 | `FORK` | | 3 |
//! | 1 | `TRIED` | test | |
//! | 2 | `FAIL` | | 1 |
//! | 3 | `CALL` | publish | |
//! | 4 | `EXIT` | | |
//! | 5 | `STOP` | | |
//!
//! The macro cannot see the policy, so it lists every call, and names are given their meanings here. A space
//! or a plan is the program that calls it and exits.

use crate::model::element::Tree;
use crate::model::shape::Shape;

/// An op, a name, a target and a line, in little-endian bytes: one, two, two and three of them.
pub(super) type Instruction = [u8; 8];

/// The ops. Each goes on to the next instruction unless it says otherwise. The macro has the same list.
pub(super) mod op {
    pub(crate) const CALL: u8 = 0;
    /// A call with a `?` applied straight to it.
    pub(crate) const TRIED: u8 = 1;
    /// May go to the target. Its name says what kind of branch it is.
    pub(crate) const FORK: u8 = 2;
    pub(crate) const JUMP: u8 = 3;
    /// Goes to the target unless the condition with its name is compiled.
    pub(crate) const CFG: u8 = 4;
    /// May return. Its name says how.
    pub(crate) const EXIT: u8 = 5;
    /// May return an error. Its name says how, and its target is its `TRIED`, or else itself.
    pub(crate) const FAIL: u8 = 6;
    /// A call of `exit`, which may be that of the process unless its name is a step.
    pub(crate) const MAY_EXIT: u8 = 7;
    pub(crate) const STOP: u8 = 8;
    /// From here up: a use of a name that is refused if the name is a step.
    pub(crate) const IN_CLOSURE: u8 = 9;
    pub(crate) const IN_ASYNC: u8 = 10;
    pub(crate) const IN_MACRO: u8 = 11;
    pub(crate) const AS_VALUE: u8 = 12;
    /// Not refused if the name in its target, which is given the value, is a step too.
    pub(crate) const AWAITED_LATER: u8 = 13;
    pub(crate) const CONSTRUCTOR: u8 = 14;
    /// A `step!` of a macro's parameter, which is always refused.
    pub(crate) const ANY_STEP: u8 = 15;
}

/// The name is no step.
pub(super) const NOTHING: u16 = 0;
/// The name stands for any member of its binding's space. Lesser meanings are a policy's slot, plus one.
pub(super) const CALLEE: u16 = u16::MAX;

/// Two of the policy's labels match the name.
pub(super) const AMBIGUOUS: u16 = CALLEE - 1;

/// What a name was bound to in the attribute, and how that was written.
pub(super) type Binding<'s> = (Option<&'s Shape<'s>>, &'s str);

#[derive(Clone, Copy)]
pub(super) enum Callees<'p, 's> {
    /// By name, from 1.
    Bound(&'p [Binding<'s>]),
    Space(&'s Shape<'s>),
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    Plan(Tree<'p, 's>),
}

pub(super) struct Program<'p, 's> {
    pub code: &'p [Instruction],
    /// By name.
    pub meanings: &'p [u16],
    pub callees: Callees<'p, 's>,
    /// Whether each `#[cfg]` holds.
    pub conditions: &'p [bool],
    /// Some name is a [`CALLEE`].
    pub has_callees: bool,
}

impl<'p, 's> Program<'p, 's> {
    pub(super) const fn calling(callee: Callees<'p, 's>) -> Self {
        Self {
            code: &[
                [op::CALL, 1, 0, 0, 0, 0, 0, 0],
                [op::EXIT, 0, 0, 0, 0, 0, 0, 0],
                [op::STOP, 0, 0, 0, 0, 0, 0, 0],
            ],
            meanings: &[NOTHING, CALLEE],
            callees: callee,
            conditions: &[],
            has_callees: true,
        }
    }
}

/// A name or a target from its two bytes. These are macros, since const evaluation pays for each call.
macro_rules! number {
    ($low:ident, $high:ident) => {
        $low as usize | ($high as usize) << 8
    };
}

/// The op, name and target of an instruction.
macro_rules! decode {
    ($instruction:expr) => {{
        let [op, a, b, c, d, ..] = $instruction;
        (op, a as usize | (b as usize) << 8, c as u32 | (d as u32) << 8)
    }};
}

pub(super) use {decode, number};

pub(super) const fn line([.., a, b, c]: Instruction) -> usize {
    u32::from_le_bytes([a, b, c, 0]) as usize
}

impl Program<'_, '_> {
    pub(super) const fn has_step_in(&self, mut at: usize, end: usize) -> bool {
        while at < end {
            if let (op::CALL | op::TRIED, name, _) = decode!(self.code[at])
                && self.meanings[name] != NOTHING
            {
                return true;
            }
            at += 1;
        }
        false
    }
}
