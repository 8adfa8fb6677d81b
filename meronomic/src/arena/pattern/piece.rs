//! The tree of a pattern, without its operands, and its spelling.

use core::fmt;
use core::ops::{Bound, RangeBounds};
use std::boxed::Box;
use std::format;
use std::string::String;
use std::vec::Vec;

use crate::arena::error::{BuildError, Result, checked};
use crate::expansion::Times;
use crate::expansion::message::Report;

#[derive(Clone)]
pub(in crate::arena) enum Piece {
    /// The next of the pattern's mentions.
    Operand,
    Joined(Joint, Vec<Piece>),
    Repeated(Box<Piece>, Repeat),
    /// Stands for a tree that passed the limit on nesting, so that no walk can overflow the stack.
    TooDeep,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::arena) enum Joint {
    Then,
    Either,
    Any,
    Except,
}

impl Piece {
    pub(super) fn is_choice(&self) -> bool {
        matches!(self, Self::Joined(Joint::Either, _))
    }

    /// The number of pieces in the tree.
    pub(super) fn size(&self) -> usize {
        1 + match self {
            Self::Operand | Self::TooDeep => 0,
            Self::Joined(_, parts) => parts.iter().map(Self::size).sum(),
            Self::Repeated(item, _) => item.size(),
        }
    }

    /// As it would be written in a macro.
    pub(in crate::arena) fn spell(&self, mentions: &mut dyn Iterator<Item = String>) -> String {
        let (joint, parts) = match self {
            Self::Operand => return mentions.next().unwrap_or_default(),
            Self::Repeated(item, repeat) => return format!("{}{repeat}", item.spell_tightly(mentions)),
            Self::TooDeep => return "…".into(),
            Self::Joined(joint, parts) => (*joint, parts),
        };
        let spell = if joint == Joint::Either { Self::spell_tightly } else { Self::spell };
        let parts: Vec<_> = parts.iter().map(|part| spell(part, mentions)).collect();
        match (joint, &parts[..]) {
            (Joint::Then, _) => format!("[{}]", parts.join(", ")),
            (Joint::Either, _) => parts.join(" | "),
            (Joint::Any, _) => format!("any({})", parts.join(", ")),
            (Joint::Except, []) => "_".into(),
            (Joint::Except, [only]) => format!("!{only}"),
            (Joint::Except, _) => format!("!any({})", parts.join(", ")),
        }
    }

    fn spell_tightly(&self, mentions: &mut dyn Iterator<Item = String>) -> String {
        let text = self.spell(mentions);
        if self.is_choice() { format!("({text})") } else { text }
    }
}

/// A range of counts, not yet checked.
#[derive(Clone, Copy)]
pub(in crate::arena) struct Repeat {
    min: usize,
    end: Bound<usize>,
}

impl Repeat {
    pub(super) const ONCE: Self = Self { min: 1, end: Bound::Included(1) };

    pub(super) fn new(times: impl RangeBounds<usize>) -> Self {
        let min = match times.start_bound() {
            Bound::Included(min) => *min,
            Bound::Excluded(below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        Self { min, end: times.end_bound().cloned() }
    }

    pub(super) fn times(self, report: &mut Report<'_>) -> Result<Times> {
        let min = checked(self.min)?;
        let times = match self.end {
            Bound::Included(max) => Times::range(min, checked(max)?, true, report),
            Bound::Excluded(end) => Times::range(min, checked(end)?, false, report),
            Bound::Unbounded => Times::at_least(min),
        };
        BuildError::check(report).map(|()| times)
    }
}

impl fmt::Display for Repeat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.end) {
            (0, Bound::Included(1)) => f.write_str("?"),
            (0, Bound::Unbounded) => f.write_str("*"),
            (1, Bound::Unbounded) => f.write_str("+"),
            (min, Bound::Included(max)) if min == max => write!(f, " * {min}"),
            (min, Bound::Included(max)) => write!(f, " * ({min}..={max})"),
            (min, Bound::Excluded(end)) => write!(f, " * ({min}..{end})"),
            (min, Bound::Unbounded) => write!(f, " * ({min}..)"),
        }
    }
}
