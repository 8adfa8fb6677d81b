//! The three forms of computon.

/// What a computon looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Form {
    /// A single step: `A`.
    Primitive,
    /// One element after another: `[A, B]`.
    Sequence,
    /// Instances side by side: `{A * 2, B}`.
    Parallel,
}

impl Form {
    /// The brackets around a body of this form.
    pub(crate) const fn brackets(self) -> (&'static str, &'static str) {
        match self {
            Self::Primitive => ("(", ")"),
            Self::Sequence => ("[", "]"),
            Self::Parallel => ("{", "}"),
        }
    }
}
