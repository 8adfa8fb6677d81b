//! A builder for each term.

use std::vec;
use std::vec::Vec;

use super::{Formula, Tree};
use crate::arena::pattern::Piece;
use crate::arena::{Labelled, Pattern};
use crate::expansion::Cmp;
use crate::model::operand::Operand;
use crate::model::space::Space;
use crate::model::term::Relation;

#[derive(Clone)]
pub(super) enum Term<'s> {
    At(usize, Operands<'s>),
    Last(Operands<'s>),
    Same(usize, usize),
    Compare(Measure<'s>, Cmp, Measure<'s>),
    Contains(Operands<'s>),
    Injective,
    Surjective,
    Total,
    /// With `is_mirrored` it was written as `no(Y).before(X)`.
    Related {
        x: Operands<'s>,
        relation: Relation,
        y: Operands<'s>,
        is_mirrored: bool,
    },
    Member(Operand<'s>),
    /// A pattern, and the operands that it mentions, in order.
    Matches(Piece, Vec<Operand<'s>>),
    Follows(Operand<'s>),
}

impl<'s> Term<'s> {
    pub(super) fn is_comparison(&self) -> bool {
        matches!(self, Self::At(..) | Self::Last(_) | Self::Same(..) | Self::Compare(..))
    }

    fn formula(self) -> Formula<'s> {
        Formula::new(Tree::Term(self), 0)
    }
}

impl<'s> Formula<'s> {
    /// `p(position) == x`. Positions start at 1.
    pub fn at(position: usize, x: impl Into<Operands<'s>>) -> Self {
        Term::At(position, x.into()).formula()
    }

    /// `p.last() == x`.
    pub fn last(x: impl Into<Operands<'s>>) -> Self {
        Term::Last(x.into()).formula()
    }

    /// `p(first) == p(second)`.
    pub fn same(first: usize, second: usize) -> Self {
        Term::Same(first, second).formula()
    }

    /// `p.every(x)`, which needs a relation.
    pub fn every(x: impl Into<Operands<'s>>) -> Every<'s> {
        Every(x.into())
    }

    /// `p.no(x)`, which needs a relation.
    pub fn no(x: impl Into<Operands<'s>>) -> No<'s> {
        No(x.into())
    }

    /// `p.matches([items…])`.
    pub fn matches<A: 'static>(items: impl IntoIterator<Item = impl Into<Pattern<'s, A>>>) -> Self {
        let (root, mentions) = Pattern::sequence(items).into_parts();
        Term::Matches(root, mentions.into_iter().map(Operand::from).collect()).formula()
    }

    /// `p.follows(policy)`.
    pub fn follows(policy: impl Into<Operand<'s>>) -> Self {
        Term::Follows(policy.into()).formula()
    }

    /// `p.len()`, which needs a comparison.
    pub fn len() -> Quantity<'s> {
        Quantity(Measure::Len)
    }

    /// `p.count(x)`, which needs a comparison.
    pub fn count(x: impl Into<Operands<'s>>) -> Quantity<'s> {
        Quantity(Measure::Count(x.into()))
    }

    /// `p(operand)` in a group, which needs a comparison. That is false when the operand is absent.
    pub fn instances(operand: impl Into<Operand<'s>>) -> Quantity<'s> {
        Quantity(Measure::Instances(operand.into().into()))
    }

    /// `p.contains(x)`.
    pub fn contains(x: impl Into<Operands<'s>>) -> Self {
        Term::Contains(x.into()).formula()
    }

    /// `p.is_injective()`.
    pub fn is_injective() -> Self {
        Term::Injective.formula()
    }

    /// `p.is_surjective()`.
    pub fn is_surjective() -> Self {
        Term::Surjective.formula()
    }

    /// `p.is_total()`.
    pub fn is_total() -> Self {
        Term::Total.formula()
    }

    /// `space.contains(p)`.
    pub fn member_of(space: impl Into<Operand<'s>>) -> Self {
        Term::Member(space.into()).formula()
    }
}

/// One operand, or `any(…)` of several. It converts from one, and from an array, a `Vec` or an iterator.
#[derive(Clone, Debug)]
pub struct Operands<'s>(pub(super) Vec<Operand<'s>>);

impl<'s> From<Operand<'s>> for Operands<'s> {
    fn from(operand: Operand<'s>) -> Self {
        Self(vec![operand])
    }
}

impl<'s, K, A> From<Space<'s, K, A>> for Operands<'s> {
    fn from(space: Space<'s, K, A>) -> Self {
        Operand::from(space).into()
    }
}

impl<'s, A> From<Labelled<'s, A>> for Operands<'s> {
    fn from(labelled: Labelled<'s, A>) -> Self {
        Operand::from(labelled).into()
    }
}

impl<'s, T: Into<Operand<'s>>, const N: usize> From<[T; N]> for Operands<'s> {
    fn from(operands: [T; N]) -> Self {
        operands.into_iter().collect()
    }
}

impl<'s, T: Into<Operand<'s>>> From<Vec<T>> for Operands<'s> {
    fn from(operands: Vec<T>) -> Self {
        operands.into_iter().collect()
    }
}

impl<'s, T: Into<Operand<'s>>> FromIterator<T> for Operands<'s> {
    fn from_iter<I: IntoIterator<Item = T>>(operands: I) -> Self {
        Self(operands.into_iter().map(Into::into).collect())
    }
}

/// `p.every(X)`. The relation must hold at every X, so also when there is none.
#[derive(Clone, Debug)]
#[must_use]
pub struct Every<'s>(Operands<'s>);

impl<'s> Every<'s> {
    /// Some `y` is earlier.
    pub fn after(self, y: impl Into<Operands<'s>>) -> Formula<'s> {
        related(self.0, Relation::After, y.into(), false)
    }

    /// Some `y` is later.
    pub fn before(self, y: impl Into<Operands<'s>>) -> Formula<'s> {
        related(self.0, Relation::Before, y.into(), false)
    }

    /// The element just before is a `y`.
    pub fn right_after(self, y: impl Into<Operands<'s>>) -> Formula<'s> {
        related(self.0, Relation::RightAfter, y.into(), false)
    }

    /// The element just after is a `y`.
    pub fn right_before(self, y: impl Into<Operands<'s>>) -> Formula<'s> {
        related(self.0, Relation::RightBefore, y.into(), false)
    }

    /// Some `y` is earlier, with no other X between them.
    pub fn after_own(self, y: impl Into<Operands<'s>>) -> Formula<'s> {
        related(self.0, Relation::AfterOwn, y.into(), false)
    }

    /// Some `y` is later, with no other X between them.
    pub fn before_own(self, y: impl Into<Operands<'s>>) -> Formula<'s> {
        related(self.0, Relation::BeforeOwn, y.into(), false)
    }
}

/// `p.no(X)`. The relation must hold at no X.
#[derive(Clone, Debug)]
#[must_use]
pub struct No<'s>(Operands<'s>);

impl<'s> No<'s> {
    /// Some `y` is earlier.
    pub fn after(self, y: impl Into<Operands<'s>>) -> Formula<'s> {
        related(self.0, Relation::NotAfter, y.into(), false)
    }

    /// Some `y` is later.
    pub fn before(self, y: impl Into<Operands<'s>>) -> Formula<'s> {
        related(y.into(), Relation::NotAfter, self.0, true)
    }

    /// The element just before is a `y`.
    pub fn right_after(self, y: impl Into<Operands<'s>>) -> Formula<'s> {
        related(self.0, Relation::NotRightAfter, y.into(), false)
    }

    /// The element just after is a `y`.
    pub fn right_before(self, y: impl Into<Operands<'s>>) -> Formula<'s> {
        related(y.into(), Relation::NotRightAfter, self.0, true)
    }
}

fn related<'s>(x: Operands<'s>, relation: Relation, y: Operands<'s>, is_mirrored: bool) -> Formula<'s> {
    Term::Related { x, relation, y, is_mirrored }.formula()
}

/// One side of a comparison: a length, a count, or a `usize`.
///
/// Each compares with a number. In a group, a count also compares with a count, and instances with instances.
#[derive(Clone, Debug)]
#[must_use]
pub struct Quantity<'s>(Measure<'s>);

#[derive(Clone, Debug)]
pub(super) enum Measure<'s> {
    Number(usize),
    Len,
    Count(Operands<'s>),
    Instances(Operands<'s>),
}

impl From<usize> for Quantity<'_> {
    fn from(number: usize) -> Self {
        Self(Measure::Number(number))
    }
}

impl<'s> Quantity<'s> {
    /// `self < other`.
    pub fn less_than(self, other: impl Into<Self>) -> Formula<'s> {
        self.compare(Cmp::Lt, other.into())
    }

    /// `self <= other`.
    pub fn at_most(self, other: impl Into<Self>) -> Formula<'s> {
        self.compare(Cmp::Le, other.into())
    }

    /// `self == other`.
    pub fn exactly(self, other: impl Into<Self>) -> Formula<'s> {
        self.compare(Cmp::Eq, other.into())
    }

    /// `self >= other`.
    pub fn at_least(self, other: impl Into<Self>) -> Formula<'s> {
        self.compare(Cmp::Ge, other.into())
    }

    /// `self > other`.
    pub fn more_than(self, other: impl Into<Self>) -> Formula<'s> {
        self.compare(Cmp::Gt, other.into())
    }

    fn compare(self, cmp: Cmp, other: Self) -> Formula<'s> {
        Term::Compare(self.0, cmp, other.0).formula()
    }
}
