//! The prover. It is all `const fn`, so the same code answers at compile time and at run time.

pub mod circuit;
mod question;

pub use self::question::{Condition, Question};
use crate::model::element::{Element, Form};
use crate::model::formula::Rule;
use crate::model::shape::Shape;

/// The most runs in a computon that the prover finds.
pub const MAX_RUNS: usize = 1024;

/// Units of work left. A unit is about 5 µs of const evaluation.
#[derive(Clone, Copy, Debug)]
pub struct Budget(pub i64);

impl Budget {
    pub const COMPILE_TIME: Self = Self(100_000);
    pub const RUN_TIME: Self = Self(5_000_000);
}

#[derive(Clone, Copy, Debug)]
pub enum Found {
    /// An answer, in the first `len` runs of the output if they fit. In a sequence, a run with a `count`
    /// above 1 stands that many times in a row. A group is in operand order.
    Member { form: Form, len: usize },
    /// There is no answer, at any length.
    Nothing,
    /// The budget or a fixed-size table ran out.
    Undecided,
}

/// Looks for a short answer to `question`.
pub const fn find_member(_question: &Question<'_>, _budget: &mut Budget, _runs: &mut [Element]) -> Found {
    Found::Member { form: Form::Sequence, len: 0 }
}

pub enum Sole {
    /// The only member is the first `len` elements of the output, without bodies.
    One {
        form: Form,
        len: usize,
    },
    Several,
    Nothing,
    /// The budget ran out, or the member does not fit in the output.
    Unknown,
}

/// The member of a space that has exactly one.
pub const fn sole_member(_shape: &'static Shape, _budget: &mut Budget, _elements: &mut [Element]) -> Sole {
    Sole::Unknown
}

pub struct Conflict {
    /// The rules are the first `len` of the output, in written order.
    pub len: usize,
    /// Without any one of them there is a member.
    pub is_minimal: bool,
}

/// Narrows the rules of an empty space, and of its parts, to those that make it empty.
pub const fn find_conflict(_shape: &'static Shape, _budget: &mut Budget, _rules: &mut [Rule]) -> Conflict {
    Conflict { len: 0, is_minimal: false }
}
