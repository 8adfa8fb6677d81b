//! Why a run did not succeed.

use core::fmt;
use std::io;
use std::string::String;
use std::vec::Vec;

use super::failure::Failure;
use super::refusal::ScheduleError;
use super::skip::{Skipped, Skips};
use crate::model::limits::LimitError;

/// `Display` lists no more failures than this, and no more skipped steps, since thousands are often alike.
const LISTED: usize = 10;

/// Why a run did not succeed. `E` is the steps' error type.
///
/// It is an [`Error`](core::error::Error) whenever `E` is `Debug` and `Display`, so `?` also works where
/// steps return a `String` or a boxed error. For that reason the steps' errors are not its `source`: its
/// message quotes the first ten, and [`failures`](Self::failures) has them all. The other variants give
/// their cause as the `source`.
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
#[non_exhaustive]
pub enum RunError<E, Text: AsRef<str> = &'static str> {
    /// These steps failed: at least one, in the order of the plan.
    Steps(Vec<Failure<E, Text>>),
    /// The plan needs too many threads. No step has run.
    Limit(LimitError),
    /// The system refused a thread. No step has run.
    Spawn(io::Error),
    /// A schedule's options cannot do what they say. No step has run.
    Options(ScheduleError),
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

    /// The steps that a schedule left out, in the order of the plan: at most 100,000.
    ///
    /// A plan's own runners end at a failure and list none. Run [`plan.schedule()`](crate::borrowed::Plan::schedule) for the list.
    #[must_use]
    pub fn skipped(&self) -> &[Skipped<Text>] {
        self.skips().map_or(&[], |skips| &skips.listed)
    }

    fn skips(&self) -> Option<&Skips<Text>> {
        self.failures().iter().map(|failure| &failure.skips).find(|skips| !skips.listed.is_empty())
    }
}

impl<E> RunError<E, &str> {
    /// The same with copies of its labels, so that it can outlive a space built at run time.
    #[must_use]
    pub fn into_owned(self) -> RunError<E, String> {
        match self {
            Self::Steps(failures) => RunError::Steps(failures.into_iter().map(Failure::into_owned).collect()),
            Self::Limit(error) => RunError::Limit(error),
            Self::Spawn(error) => RunError::Spawn(error),
            Self::Options(error) => RunError::Options(error),
        }
    }
}

impl<E: fmt::Debug, Text: AsRef<str>> fmt::Debug for RunError<E, Text> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (variant, field): (_, &dyn fmt::Debug) = match self {
            Self::Steps(failures) => ("Steps", failures),
            Self::Limit(error) => ("Limit", error),
            Self::Spawn(error) => ("Spawn", error),
            Self::Options(error) => ("Options", error),
        };
        f.debug_tuple(variant).field(field).finish()
    }
}

impl<E: fmt::Display, Text: AsRef<str>> fmt::Display for RunError<E, Text> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(failures) => {
                match &failures[..] {
                    [only] => fmt::Display::fmt(only, f)?,
                    all => list(all, 0, "failed", f)?,
                }
                match self.skips() {
                    Some(Skips { listed, .. }) if listed.len() == 1 => write!(f, "\n{}", listed[0]),
                    Some(Skips { listed, unlisted }) => {
                        f.write_str("\n")?;
                        list(listed, *unlisted, "were skipped", f)
                    }
                    None => Ok(()),
                }
            }
            Self::Limit(error) => write!(f, "cannot run the plan: {error}"),
            Self::Spawn(error) => write!(
                f,
                "cannot run the plan: the system refused a thread: {error}; use fewer instances, \
                 a smaller `stack_size`, `run_rayon` or `run_async`"
            ),
            Self::Options(error) => write!(f, "cannot run the schedule: {error}"),
        }
    }
}

fn list(steps: &[impl fmt::Display], others: u64, verb: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let total = others.saturating_add(steps.len() as u64);
    write!(f, "{total} steps {verb}:")?;
    for step in steps.iter().take(LISTED) {
        f.write_str("\n  ")?;
        step.fmt(f)?;
    }
    if steps.len() > LISTED { write!(f, "\n  and {} more", total - LISTED as u64) } else { Ok(()) }
}

impl<E: fmt::Debug + fmt::Display, Text: AsRef<str>> core::error::Error for RunError<E, Text> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Steps(_) => None,
            Self::Limit(error) => Some(error),
            Self::Spawn(error) => Some(error),
            Self::Options(error) => Some(error),
        }
    }
}
