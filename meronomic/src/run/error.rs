//! Why a run did not succeed.

use core::fmt;
use std::io;
use std::vec::Vec;

use super::failure::Failure;
use crate::model::limits::LimitError;

/// `Display` lists no more failures than this, since thousands of instances often fail alike.
const LISTED: usize = 10;

/// Why a run did not succeed. `E` is the steps' error type.
///
/// It is an [`Error`](core::error::Error) whenever `E` is `Debug` and `Display`, so `?` also works where
/// steps return a `String` or a boxed error. For that reason the steps' errors are not its `source`: its
/// message quotes the first ten, and [`failures`](Self::failures) has them all.
///
/// ```
/// use meronomic::{Plan, plan, primitives};
///
/// primitives! { BUILD, SHIP; }
/// const RELEASE: Plan = plan!(seq(BUILD, SHIP), [BUILD, SHIP]);
///
/// fn release() -> Result<(), Box<dyn std::error::Error>> {
///     RELEASE.run(|step| Err(format!("no tool for {}", step.name())))?;
///     Ok(())
/// }
///
/// assert_eq!(release().unwrap_err().to_string(), "BUILD (position 1) failed: no tool for BUILD");
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum RunError<E, Text: AsRef<str> = &'static str> {
    /// These steps failed: at least one, in the order of the plan.
    Steps(Vec<Failure<E, Text>>),
    /// The plan needs too many threads. No step has run.
    Limit(LimitError),
    /// The system refused a thread. No step has run.
    Spawn(io::Error),
}

impl<E, Text: AsRef<str>> RunError<E, Text> {
    /// Every step that failed, in the order of the plan. Empty if the run could not begin.
    #[must_use]
    pub fn failures(&self) -> &[Failure<E, Text>] {
        if let Self::Steps(failures) = self { failures } else { &[] }
    }

    /// The same as [`failures`](Self::failures), by value.
    #[must_use]
    pub fn into_failures(self) -> Vec<Failure<E, Text>> {
        if let Self::Steps(failures) = self { failures } else { Vec::new() }
    }
}

impl<E: fmt::Display> fmt::Display for RunError<E, &str> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(failures) => list(failures, f),
            Self::Limit(error) => write!(f, "cannot run the plan: {error}"),
            Self::Spawn(error) => write!(
                f,
                "cannot run the plan: the system refused a thread: {error}; use fewer instances, \
                 `run_rayon` or `run_async`"
            ),
        }
    }
}

fn list<E: fmt::Display>(failures: &[Failure<E, &str>], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if let [only] = failures {
        return fmt::Display::fmt(only, f);
    }
    write!(f, "{} steps failed:", failures.len())?;
    for failure in failures.iter().take(LISTED) {
        f.write_str("\n  ")?;
        fmt::Display::fmt(failure, f)?;
    }
    if failures.len() > LISTED { write!(f, "\n  and {} more", failures.len() - LISTED) } else { Ok(()) }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for RunError<E, &str> {}
