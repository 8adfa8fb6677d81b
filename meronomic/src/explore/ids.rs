//! Numbers that stand for things. Each indexes vectors and slices, and is no other kind's number.

/// Declares an id around an unsigned type that is no wider than `usize`.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident($number:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub $number);

        impl $name {
            #[inline]
            pub(crate) fn new(index: usize) -> Self {
                debug_assert!(<$number>::try_from(index).is_ok());
                Self(index as $number)
            }

            #[inline]
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `len` ids.
            #[inline]
            pub(crate) fn all(len: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..len).map(Self::new)
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(id: $name) -> Self {
                id.index()
            }
        }

        id!(@index $name, [T]);
        id!(@index $name, std::vec::Vec<T>);
    };
    (@index $name:ident, $items:ty) => {
        impl<T> core::ops::Index<$name> for $items {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> core::ops::IndexMut<$name> for $items {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

id! {
    /// An atom or a gate of a goal. It is also the place of that node's word in a state.
    NodeId(u32)
}

id! {
    /// Some operands that are alike.
    ClassId(u16)
}

id! {
    /// A state of an automaton, or a node of a decision diagram. They are numbered as they are first met.
    StateId(u32)
}

impl StateId {
    pub(crate) const START: Self = Self(0);
}
