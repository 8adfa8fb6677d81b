//! Why a question about a space has no answer.

use core::fmt;

use crate::model::limits::LimitError;
use crate::model::operand::Operand;

pub(super) type Result<T> = core::result::Result<T, ExploreError>;

/// Why a space could not be explored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExploreError {
    /// The range of lengths has no upper end, and there are infinitely many members.
    #[non_exhaustive]
    Unbounded {
        /// The nested operand that is infinite. `None` if it is the space itself, or if that was built at
        /// run time: the error outlives such a space.
        operand: Option<Operand<'static>>,
    },
    /// A monitor or an audit was asked of a parallel or primitive space.
    NotSequential,
    /// The answer needs more memory or work than is allowed, or is too large to build.
    Limit(LimitError),
}

impl From<LimitError> for ExploreError {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

impl fmt::Display for ExploreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit(error) => return error.fmt(f),
            Self::NotSequential => {
                return f.write_str(
                    "monitors and audits follow a sequence, and this space has none; ask a `seq` space",
                );
            }
            Self::Unbounded { operand: None } => f.write_str("this space")?,
            Self::Unbounded { operand: Some(operand) } => write!(f, "the operand `{operand}`")?,
        }
        f.write_str(
            " has infinitely many members; give the lengths an upper end, as in `..=8`, \
             or bound it with a rule such as `p.len() <= 8`",
        )
    }
}

impl core::error::Error for ExploreError {}
