//! Formulas as flat data, since const evaluation recurses only so deep.

use super::claim::Claim;
use super::form::Form;
use super::id::{Id, mix};
use super::limits::MAX_OPERANDS;
use super::shape::Shape;
use super::term::{IN_X, IN_Y, Role, Test};

/// One bit for each slot of an operand table.
pub(crate) type OperandBits = [u128; MAX_OPERANDS / 128];

/// Some operands, in terms of the table of the shape that holds the formula.
#[derive(Clone, Copy, Debug)]
pub enum Set {
    Nothing,
    /// Whatever the element is.
    Everything,
    One(u16),
    /// An entry of [`Reduction::sets`].
    Any(u32),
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
    pub const fn has(self, shape: &Shape<'_>, id: Id) -> bool {
        match self {
            Self::Nothing => false,
            Self::Everything => true,
            Self::One(index) => shape.operands.slots[index as usize].shape.id.0 == id.0,
            Self::Own => shape.operands.find(id).is_some(),
            Self::Itself => shape.unreduced_id.0 == id.0,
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
    pub const NOTHING: Self = Self { set: Set::Nothing, id: Id::NOTHING };
    pub const EVERYTHING: Self = Self { set: Set::Everything, id: Id(1) };

    pub const fn one(shape: &Shape<'_>, index: usize) -> Self {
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

/// Where a term's roles come from.
#[derive(Clone, Copy, Debug)]
pub enum Casting<'s> {
    /// From its sets X and Y, so there are four at most.
    Sets,
    /// One for each operand of this shape: its slot there, plus one. The term's sets say nothing.
    Listed(&'s Shape<'s>),
    /// For an operand of `policy`, one more than its role in `term`, which stands in a rule of `holder`.
    /// The term's own sets say nothing.
    Within { policy: &'s Shape<'s>, holder: &'s Shape<'s>, term: &'s Term<'s> },
}

#[derive(Clone, Copy, Debug)]
pub struct Term<'s> {
    pub test: Test<'s>,
    pub x: Set,
    pub y: Set,
    pub casting: Casting<'s>,
    pub scope: Scope,
    /// Equal for terms that mean the same for a member in scope, in whichever space they stand.
    pub id: Id,
}

impl<'s> Term<'s> {
    pub const fn new(test: Test<'s>, x: Selection, y: Selection, scope: Scope) -> Self {
        let id = mix(mix(x.id.0, test.fingerprint()).0, y.id.0);
        Self { test, x: x.set, y: y.set, casting: Casting::Sets, scope, id }
    }

    /// What the operand `id` is to this term, which stands in a rule of `shape`.
    #[inline]
    pub const fn role(&self, shape: &Shape<'_>, id: Id) -> Role {
        match self.casting {
            Casting::Sets => Role(self.x.has(shape, id) as u16 * IN_X + self.y.has(shape, id) as u16 * IN_Y),
            Casting::Listed(named) => match named.operands.find(id) {
                Some(slot) => Role(slot as u16 + 1),
                None => Role::BYSTANDER,
            },
            Casting::Within { policy, holder, term } => match policy.operands.find(id) {
                Some(_) => Role(term.role(holder, id).0 + 1),
                None => Role::BYSTANDER,
            },
        }
    }

    /// `min <= p.count(set) <= max`.
    pub const fn count(set: Selection, min: u32, max: u32) -> Self {
        Self::new(Test::Count { min, max }, set, Selection::NOTHING, Scope::Both)
    }
}

/// One step of a formula in postfix order.
#[derive(Clone, Copy)]
pub(crate) enum Node<'s> {
    Term(Term<'s>),
    /// `S.contains(p)`.
    Member(&'s Shape<'s>),
    Not,
    And,
    Or,
}

/// The most values that wait at once while a formula of the deepest nesting is evaluated.
pub(crate) const FORMULA_STACK: usize = 128;

/// One `&&` part of a formula.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Rule<'s> {
    /// As the user wrote it.
    pub text: &'s str,
    pub id: Id,
    /// It is `nodes[start..end]` of its reduction.
    pub start: usize,
    pub end: usize,
    pub(crate) claims: [Claim; 2],
}

impl Rule<'_> {
    pub const VACANT: Self = Self { text: "", id: Id::NOTHING, start: 0, end: 0, claims: [Claim::NONE; 2] };
}

/// How a reduction was written. Its rules alone say what it means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Formula,
    /// `[…]`, whose one rule is `p.matches`, or `{…}`, with a rule for each operand's count.
    Pattern,
    /// Each rule is one term: first each operand exactly once, in an order that is a member, and then
    /// `p.every(TO).after(FROM)` for each arrow.
    Graph,
    /// No rules.
    Distinct,
}

#[derive(Clone, Copy)]
pub(crate) struct Reduction<'s> {
    pub base: &'s Shape<'s>,
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    pub origin: Origin,
    pub rules: &'s [Rule<'s>],
    pub nodes: &'s [Node<'s>],
    pub sets: &'s [OperandBits],
}
