//! Formulas as flat data, since const evaluation recurses only so deep.

use super::element::Form;
use super::id::{Id, mix};
use super::limits::MAX_OPERANDS;
use super::shape::Shape;
use super::term::Test;

/// One bit for each slot of an operand table.
pub type OperandBits = [u128; MAX_OPERANDS / 128];

/// Some operands, in terms of the table of the shape that holds the formula.
#[derive(Clone, Copy, Debug)]
pub enum Set {
    Nothing,
    /// Whatever the element is.
    Everything,
    One(u16),
    /// An entry of [`Reduction::sets`].
    Any(u16),
    /// Whatever is in the table.
    Own,
    /// Whatever is not in the table.
    Foreign,
    /// The shape itself, if it is a primitive.
    Itself,
}

impl Set {
    /// Whether the operand `id` is in this set of `shape`.
    #[inline]
    pub const fn has(self, shape: &Shape, id: Id) -> bool {
        match self {
            Self::Nothing => false,
            Self::Everything => true,
            Self::One(index) => shape.operands.slots[index as usize].shape.id == id,
            Self::Own => shape.operands.find(id).is_some(),
            Self::Itself => shape.unreduced_id == id,
            Self::Foreign => shape.operands.find(id).is_none(),
            Self::Any(set) => match (shape.operands.find(id), &shape.reduction) {
                (Some(index), Some(reduction)) => {
                    reduction.sets[set as usize][index / 128] >> (index % 128) & 1 == 1
                }
                _ => false,
            },
        }
    }
}

/// A set with the fingerprint of its operands, which does not depend on any table.
#[derive(Clone, Copy)]
pub struct Selection {
    pub set: Set,
    pub id: Id,
}

impl Selection {
    pub const NOTHING: Self = Self { set: Set::Nothing, id: 0 };
    pub const EVERYTHING: Self = Self { set: Set::Everything, id: 1 };

    pub const fn one(shape: &Shape, index: usize) -> Self {
        Self { set: Set::One(index as u16), id: shape.operands.slots[index].shape.id }
    }
}

/// The forms of member for which a term can be true.
#[derive(Clone, Copy, Debug)]
pub enum Scope {
    Sequences,
    Groups,
    Both,
}

impl Scope {
    pub const fn covers(self, form: Form) -> bool {
        matches!(
            (self, form),
            (Self::Sequences | Self::Both, Form::Sequence) | (Self::Groups | Self::Both, Form::Parallel)
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub test: Test,
    pub x: Set,
    pub y: Set,
    pub scope: Scope,
    /// Equal for terms that mean the same for a member in scope, in whichever space they stand.
    pub id: Id,
}

impl Term {
    pub const fn new(test: Test, x: Selection, y: Selection, scope: Scope) -> Self {
        let (tag, first, second) = match test {
            Test::At(position) => (0, position, 0),
            Test::Last => (1, 0, 0),
            Test::Same(first, second) => (2, first, second),
            Test::Count { min, max } => (3, min, max),
            Test::Compare { order, present } => (4, order as u32, present as u32),
            Test::Injective => (5, 0, 0),
            Test::Surjective(all) => (6, all, 0),
            Test::Related(relation) => (7, relation as u32, 0),
        };
        let test_id = tag << 64 | (first as Id) << 32 | second as Id;
        Self { test, x: x.set, y: y.set, scope, id: mix(mix(x.id, test_id), y.id) }
    }

    /// `min <= p.count(set) <= max`.
    pub const fn count(set: Selection, min: u32, max: u32) -> Self {
        Self::new(Test::Count { min, max }, set, Selection::NOTHING, Scope::Both)
    }
}

/// One step of a formula in postfix order.
#[derive(Clone, Copy)]
pub enum Node {
    Term(Term),
    /// `S.contains(p)`.
    Member(&'static Shape),
    Not,
    And,
    Or,
}

/// The most values that wait at once while a formula of the deepest nesting is evaluated.
pub const FORMULA_STACK: usize = 128;

/// One `&&` part of a formula.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Rule {
    /// As the user wrote it.
    pub text: &'static str,
    pub id: Id,
    /// It is `nodes[start..end]` of its reduction.
    pub start: usize,
    pub end: usize,
}

impl Rule {
    pub const VACANT: Self = Self { text: "", id: 0, start: 0, end: 0 };
}

#[derive(Clone, Copy)]
pub struct Reduction {
    pub base: &'static Shape,
    pub rules: &'static [Rule],
    pub nodes: &'static [Node],
    pub sets: &'static [OperandBits],
}
