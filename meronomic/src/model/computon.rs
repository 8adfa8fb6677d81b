//! One member of a space, one level deep.

use super::element::{Store, Tree};
use super::form::Form;
use super::notation::{Notation, act_as_tree};
use super::operand::Operand;

/// One member of a space, one level deep: a step, a sequence of operands, or a parallel group of them.
///
/// Write one with [`computon!`](crate::computon), or build one at run time. A [`Plan`](crate::Plan) goes
/// further and chooses a member for each composite element.
///
/// ```
/// use meronomic::{Form, computon, primitives};
///
/// primitives! { READ, WRITE; }
/// let pool = computon!({READ * 3, WRITE});
/// assert_eq!((pool.form(), pool.len()), (Form::Parallel, 4));
/// assert_eq!(pool, computon!({WRITE, READ * 3}));
/// assert_eq!(pool.to_string(), "{READ * 3, WRITE}");
/// ```
#[derive(Clone)]
pub struct Computon<'s> {
    // The macro writes a struct literal, which lets the compiler see that a const needs no drop.
    #[doc(hidden)]
    pub __form: Form,
    #[doc(hidden)]
    pub __elements: Store<'s>,
}

#[expect(clippy::len_without_is_empty, reason = "a computon is never empty")]
impl<'s> Computon<'s> {
    pub(crate) const fn tree(&self) -> Tree<'_, 's> {
        Tree { form: self.__form, elements: self.__elements.as_slice(), all: &[] }
    }

    fn notation(&self) -> Notation<'_, 's> {
        Notation { tree: self.tree(), space: None }
    }

    /// Whether it is a step, a sequence or a parallel group.
    #[must_use]
    pub const fn form(&self) -> Form {
        self.__form
    }

    /// The number of elements of a sequence, or of instances in a group. A step has length 1.
    #[must_use]
    pub fn len(&self) -> usize {
        self.elements().map(|(_, instances)| instances).sum()
    }

    /// Each element with its number of instances, which is 1 outside a parallel group.
    pub fn elements(
        &self,
    ) -> impl ExactSizeIterator<Item = (Operand<'s>, usize)> + DoubleEndedIterator + Clone {
        self.tree().elements.iter().map(|element| (element.operand, element.count as usize))
    }
}

act_as_tree!(Computon);

#[cfg(feature = "std")]
pub use building::ComputonError;

#[cfg(feature = "std")]
mod building {
    use core::fmt;
    use std::vec::Vec;

    use super::super::element::Element;
    use super::super::limits::{Limit, LimitError, MAX_NUMBER};
    use super::{Computon, Form, Operand, Store};

    /// Why a computon could not be built.
    #[derive(Clone, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum ComputonError {
        /// It would have no elements.
        Empty,
        /// An operand would have too many instances.
        Limit(LimitError),
    }

    impl<'s> Computon<'s> {
        pub(crate) fn owned(form: Form, elements: Vec<Element<'s>>) -> Self {
            Self { __form: form, __elements: Store::Owned(elements) }
        }

        /// The sequence of `elements`, which are spaces of one type or [`Operand`]s.
        ///
        /// ```
        /// use meronomic::{Computon, computon, primitives};
        ///
        /// primitives! { A, B; }
        /// assert_eq!(Computon::sequence([B, A, B])?, computon!([B, A, B]));
        /// # Ok::<(), meronomic::ComputonError>(())
        /// ```
        ///
        /// # Errors
        ///
        /// If there are no elements.
        pub fn sequence(
            elements: impl IntoIterator<Item = impl Into<Operand<'s>>>,
        ) -> Result<Self, ComputonError> {
            let elements = elements.into_iter().map(|operand| Element::new(operand.into(), 1));
            Self::non_empty(Form::Sequence, elements.collect())
        }

        /// The parallel group with these instance counts.
        ///
        /// The counts of a repeated operand add up, and an operand with none is absent.
        ///
        /// # Errors
        ///
        /// If there are no instances, or more than 1,000,000 of one operand.
        pub fn parallel(
            counts: impl IntoIterator<Item = (impl Into<Operand<'s>>, usize)>,
        ) -> Result<Self, ComputonError> {
            let mut elements: Vec<Element> = Vec::new();
            for (operand, count) in counts.into_iter().filter(|(_, count)| *count > 0) {
                let operand = operand.into();
                let index =
                    elements.iter().position(|element| element.operand == operand).unwrap_or_else(|| {
                        elements.push(Element::new(operand, 0));
                        elements.len() - 1
                    });
                let total = u64::from(elements[index].count).saturating_add(count as u64);
                LimitError::check(Limit::Instances, MAX_NUMBER, total).map_err(ComputonError::Limit)?;
                elements[index].count = total as u32;
            }
            Self::non_empty(Form::Parallel, elements)
        }

        fn non_empty(form: Form, elements: Vec<Element<'s>>) -> Result<Self, ComputonError> {
            if elements.is_empty() { Err(ComputonError::Empty) } else { Ok(Self::owned(form, elements)) }
        }
    }

    impl fmt::Display for ComputonError {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            match self {
                Self::Empty => f.write_str("a computon cannot be empty; give it at least one element"),
                Self::Limit(error) => error.fmt(f),
            }
        }
    }

    impl core::error::Error for ComputonError {}
}
