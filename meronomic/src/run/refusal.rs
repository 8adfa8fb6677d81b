//! Why there is no schedule, or why one cannot run as asked.

use core::fmt;
use std::string::String;
use std::vec::Vec;

use crate::model::form::Form;
use crate::model::limits::LimitError;
use crate::model::notation::Printable;

/// Why a [`Schedule`](crate::borrowed::Schedule) could not be made, or its options were refused.
///
/// A `path` holds labels, from the top of the space down.
///
/// ```
/// use meronomic::{primitives, reduce};
///
/// primitives! { BUILD, DOCS; }
/// let error = reduce!(seq(BUILD, DOCS), p.is_injective() && p.contains(BUILD)).schedule().unwrap_err();
/// assert!(error.to_string().contains("its plans differ in whether DOCS runs"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScheduleError {
    /// The plan given to `overlap` is not of that space.
    #[non_exhaustive]
    NotAMember {
        /// The first ten. None if the plan has other operands, or another form.
        broken_rules: Vec<String>,
    },
    /// The space's plans differ in how often an operand runs.
    #[non_exhaustive]
    OpenCount {
        /// It ends in that operand.
        path: Vec<String>,
        /// Two numbers that it may have, the smaller first.
        counts: [usize; 2],
    },
    /// The space's plans differ in the form of a body.
    #[non_exhaustive]
    OpenForm {
        /// It ends in that body's composite. Empty at the top.
        path: Vec<String>,
        /// Two forms that it may have.
        forms: [Form; 2],
    },
    /// The space has no plan.
    Empty,
    /// The prover could not tell whether the space's plans differ only in order.
    #[non_exhaustive]
    Undecided {
        /// It ends in the composite that it gave up on. Empty at the top.
        path: Vec<String>,
    },
    /// The space's plans are too large.
    Limit(LimitError),
    /// `always` or `when` names something that is no operand of the space, at any depth.
    #[non_exhaustive]
    UnknownOperand {
        /// Its label, or for a composite that has none, how it is built.
        label: String,
    },
    /// `jobs(0)`.
    NoJobs,
}

/// `CHECKS > TEST`, or these words for an empty path.
struct Path<'p>(&'p [String], &'p str);

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() { f.write_str(self.1) } else { Printable(&self.0.join(" > ")).fmt(f) }
    }
}

const fn noun(form: Form) -> &'static str {
    match form {
        Form::Primitive => "a single step",
        Form::Sequence => "a sequence",
        Form::Parallel => "a group",
    }
}

impl fmt::Display for ScheduleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CANNOT: &str = "cannot schedule the space";
        const CHOOSE: &str = "choose a plan, and call `overlap(&plan)` on the space";
        match self {
            Self::NotAMember { broken_rules } => {
                f.write_str("cannot overlap a plan of another space: ")?;
                if broken_rules.is_empty() {
                    f.write_str("this space has other operands, or members of another form")?;
                }
                for (index, rule) in broken_rules.iter().enumerate() {
                    write!(f, "{} `{}`", if index == 0 { "it breaks" } else { "," }, Printable(rule))?;
                }
                f.write_str("; call `overlap` on the plan's own space")
            }
            Self::OpenCount { path, counts: [0, _] } => {
                write!(f, "{CANNOT}: its plans differ in whether {} runs; {CHOOSE}", Path(path, ""))
            }
            Self::OpenCount { path, counts: [fewer, more] } => write!(
                f,
                "{CANNOT}: its plans differ in how many times {} runs, such as {fewer} or {more}; {CHOOSE}",
                Path(path, "")
            ),
            Self::OpenForm { path, forms } => {
                let (path, [one, other]) = (Path(path, "the whole"), forms.map(noun));
                write!(f, "{CANNOT}: its plans differ in whether {path} is {one} or {other}; {CHOOSE}")
            }
            Self::Empty => write!(f, "{CANNOT}: it has no plan; drop one of the rules that conflict"),
            Self::Undecided { path } => write!(
                f,
                "{CANNOT}: could not tell whether the plans of {} differ only in order; {CHOOSE}",
                Path(path, "the space")
            ),
            Self::Limit(error) => write!(f, "{CANNOT}: {error}"),
            Self::UnknownOperand { label } => write!(
                f,
                "`always` or `when` names `{}`, which is no operand here at any depth; name one that is, \
                 such as `space.operand(\"LABEL\")` gives",
                Printable(label)
            ),
            Self::NoJobs => f.write_str("`jobs(0)` lets no step run; allow at least 1"),
        }
    }
}

impl core::error::Error for ScheduleError {}
