//! The typed handle on a space.

use core::fmt;
use core::marker::PhantomData;

use super::actions::Actions;
use super::computon::Computon;
use super::judge::Judge;
use super::kind;
use super::operand::Operand;
use super::shape::Shape;

/// A set of workflows, known at compile time.
///
/// [`primitives!`](crate::primitives), [`space!`](crate::space) and [`reduce!`](crate::reduce) build
/// spaces. Write the type through its aliases [`Primitive`], [`Sequential`], [`Parallel`] and
/// [`Aggregated`]. `Action` is the type of the value that each step carries.
///
/// A space is a few pointers to constant data: it is `Copy` and costs nothing at start-up.
///
/// ```
/// use meronomic::{Sequential, computon, primitives, reduce};
///
/// primitives! { BUILD, TEST, SHIP; }
/// const RELEASE: Sequential = reduce!(seq(BUILD, TEST, SHIP), p.every(SHIP).after(TEST));
///
/// assert!(RELEASE.contains(&computon!([BUILD, TEST, SHIP])));
/// assert!(!RELEASE.contains(&computon!([BUILD, SHIP])));
/// ```
pub struct Space<'s, Kind, Action: 'static = ()> {
    pub(crate) shape: &'s Shape<'s>,
    pub(crate) actions: Actions<'s, Action>,
    pub(crate) kind: PhantomData<Kind>,
}

/// One step, declared with [`primitives!`](crate::primitives).
pub type Primitive<'s, A = ()> = Space<'s, kind::Primitive, A>;

/// A set of sequences: `seq(A, B, …)`, or a reduction of one.
pub type Sequential<'s, A = ()> = Space<'s, kind::Sequential, A>;

/// A set of parallel groups: `par(A, B, …)`, or a reduction of one.
pub type Parallel<'s, A = ()> = Space<'s, kind::Parallel, A>;

/// A union of spaces: `agg(A, B, …)` or `empty()`, or a reduction of one.
pub type Aggregated<'s, A = ()> = Space<'s, kind::Aggregated, A>;

impl<'s, K, A> Space<'s, K, A> {
    /// Whether `computon` is a member.
    ///
    /// Takes time in proportion to the computon's length times the number of terms.
    ///
    /// ```
    /// use meronomic::{Parallel, computon, primitives, reduce};
    ///
    /// primitives! { READ, WRITE; }
    /// const POOL: Parallel = reduce!(par(READ, WRITE), p.count(WRITE) <= 1);
    /// const _: () = assert!(POOL.contains(&computon!({READ * 8, WRITE})));
    /// ```
    #[must_use]
    pub const fn contains(&self, computon: &Computon<'s>) -> bool {
        let tree = computon.tree();
        Judge::new(tree.form, tree.elements).is_member(self.shape)
    }

    /// The distinct operands, in written order.
    ///
    /// A union gives its primitive parts and the operands of its other parts. A primitive has none.
    pub fn operands(
        &self,
    ) -> impl ExactSizeIterator<Item = Operand<'s>> + DoubleEndedIterator + Clone + use<'s, K, A> {
        self.shape.operands.slots.iter().map(|slot| slot.operand())
    }

    /// The operand whose label is exactly `label`. Takes time in proportion to the number of operands.
    #[must_use]
    pub fn operand(&self, label: &str) -> Option<Operand<'s>> {
        let find = |name, copy| self.operands().find(|it| it.label.name == name && it.label.copy == copy);
        // A name from an arena may hold an `@` of its own.
        find(label, 1).or_else(|| {
            let (name, copy) = label.rsplit_once('@')?;
            find(name, copy.parse().ok()?)
        })
    }
}

impl<'s, A> Primitive<'s, A> {
    /// The value it was declared with.
    #[must_use]
    pub fn action(&self) -> &'s A {
        self.actions.of(self.shape.unreduced_id)
    }
}

impl<K, A> Clone for Space<'_, K, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, A> Copy for Space<'_, K, A> {}

/// Shows the operator, the operands' labels and the rules, one level deep.
impl<K, A> fmt::Debug for Space<'_, K, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shape.fmt(f)
    }
}

impl<'s, K, A> From<Space<'s, K, A>> for Operand<'s> {
    #[inline]
    fn from(space: Space<'s, K, A>) -> Self {
        space.shape.as_operand()
    }
}

impl<'s, K, A> PartialEq<Space<'s, K, A>> for Operand<'s> {
    fn eq(&self, other: &Space<'s, K, A>) -> bool {
        self.shape.id.0 == other.shape.id.0
    }
}

impl<'s> Computon<'s> {
    /// The one member of a primitive space.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn primitive<A>(step: Primitive<'s, A>) -> Self {
        Self::owned(
            super::form::Form::Primitive,
            std::vec![super::element::Element::new(step.shape.unreduced().as_operand(), 1)],
        )
    }
}
