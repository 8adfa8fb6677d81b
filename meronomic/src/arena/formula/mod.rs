//! Formulas as values, for [`Arena::reduce`](crate::Arena::reduce).
//!
//! Start from [`Formula`]. The other types here are the unfinished terms that its functions give.

mod print;
mod room;
mod term;
mod write;

use core::fmt;
use core::ops::{BitAnd, BitOr, Not};
use std::boxed::Box;
use std::string::String;
use std::vec;
use std::vec::Vec;

use self::print::Printer;
#[cfg(feature = "declare")]
pub(crate) use self::room::MAX_RULES;
pub(super) use self::room::Room;
pub use self::term::{Every, No, Operands, Quantity};
use self::term::{Measure, Term};
pub(super) use self::write::write_rules;
use crate::model::limits::MAX_DEPTH;

/// A statement about one member of a space: what [`reduce!`](crate::reduce) takes, as a value.
///
/// Its functions give the terms, and `!`, `&`, `|` and [`implies`](Self::implies) join them. Messages quote
/// it in the macro's spelling, which `Debug` shows too, unless it has its own [`text`](Self::text).
///
/// ```
/// use meronomic::{Formula, primitives};
///
/// primitives! { A, B; }
/// let formula = Formula::every(B).after(A) | !Formula::count([A, B]).at_most(3);
/// assert_eq!(format!("{formula:?}"), "p.every(B).after(A) || !(p.count(any(A, B)) <= 3)");
/// ```
#[derive(Clone)]
#[must_use]
pub struct Formula<'s> {
    tree: Tree<'s>,
    text: Option<String>,
    /// The levels of parentheses in its spelling.
    depth: usize,
}

#[derive(Clone)]
enum Tree<'s> {
    Term(Term<'s>),
    Not(Box<Formula<'s>>),
    /// Two or more, joined from the left. A list, so that a long chain does not nest.
    Chain(Joint, Vec<Formula<'s>>),
    Implies(Box<[Formula<'s>; 2]>),
    /// Stands for a tree that passed the limit on nesting, so that no walk can overflow the stack.
    TooDeep,
}

#[derive(Clone, Copy, PartialEq)]
enum Joint {
    And,
    Or,
}

impl<'s> Formula<'s> {
    /// `implies(self, conclusion)`.
    pub fn implies(self, conclusion: Self) -> Self {
        let depth = self.depth.max(conclusion.depth) + 1;
        Self::new(Tree::Implies(Box::new([self, conclusion])), depth)
    }

    /// Makes this one rule, which messages quote as `text`.
    ///
    /// It has no effect on a part of a larger rule, as under `!` or `|`.
    pub fn text(self, text: impl Into<String>) -> Self {
        Self { text: Some(text.into()), ..self }
    }

    fn new(tree: Tree<'s>, depth: usize) -> Self {
        Self { tree: if depth > MAX_DEPTH { Tree::TooDeep } else { tree }, text: None, depth }
    }

    fn join(self, joint: Joint, right: Self) -> Self {
        let depth_in = |part: &Self| part.depth + usize::from(part.needs_parentheses_in(joint));
        let (left_depth, right_depth) = (depth_in(&self), depth_in(&right));
        match self {
            Self { tree: Tree::Chain(own, mut parts), text: None, depth } if own == joint => {
                parts.push(right);
                Self::new(Tree::Chain(joint, parts), depth.max(right_depth))
            }
            left => Self::new(Tree::Chain(joint, vec![left, right]), left_depth.max(right_depth)),
        }
    }

    fn needs_parentheses_in(&self, joint: Joint) -> bool {
        matches!(self.tree, Tree::Chain(own, _) if own == Joint::Or || joint == Joint::And)
    }

    fn needs_parentheses_after_not(&self) -> bool {
        match &self.tree {
            Tree::Term(term) => term.is_comparison(),
            tree => matches!(tree, Tree::Chain(..)),
        }
    }

    /// Divides it at each outermost `&`, as the macro does at `&&`.
    pub(super) fn into_rules(self, rules: &mut Vec<Self>) {
        match self {
            Self { tree: Tree::Chain(Joint::And, parts), text: None, .. } => {
                parts.into_iter().for_each(|part| part.into_rules(rules));
            }
            rule => rules.push(rule),
        }
    }
}

impl Not for Formula<'_> {
    type Output = Self;

    fn not(self) -> Self {
        if let Tree::Not(inner) = self.tree {
            return Self { text: None, ..*inner };
        }
        let depth = self.depth + usize::from(self.needs_parentheses_after_not());
        Self::new(Tree::Not(Box::new(self)), depth)
    }
}

impl BitAnd for Formula<'_> {
    type Output = Self;

    fn bitand(self, right: Self) -> Self {
        self.join(Joint::And, right)
    }
}

impl BitOr for Formula<'_> {
    type Output = Self;

    fn bitor(self, right: Self) -> Self {
        self.join(Joint::Or, right)
    }
}

impl fmt::Debug for Formula<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.text {
            Some(text) => f.write_str(text),
            None => Printer::ALONE.formula(self, f),
        }
    }
}
