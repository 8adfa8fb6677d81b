//! Reads plan text.
//!
//! The grammar reads the whole text first, so that a stray bracket is never reported as a broken rule. The
//! planner that `plan!` uses then checks it against the space.

mod builder;
mod characters;
mod decode;
mod error;
mod grammar;
mod labels;
mod outline;
mod quotes;
mod scanner;
mod spelling;
mod wording;

use bumpalo::Bump;

use self::error::Fault;
pub use self::error::{OwnedPlanError, PlanError, PlanErrorKind};
use crate::model::limits::{Limit, LimitError};
use crate::model::plan::Plan;
use crate::model::space::Space;

const MAX_TEXT_BYTES: usize = 16 << 20;

impl<'s, K, A> Space<'s, K, A> {
    /// Reads a plan of this space from text, in the notation of [`plan!`](crate::plan).
    ///
    /// Where only one label fits, it may be in any letter case and have `-` or a space for `_`. Line
    /// breaks, trailing commas, `#` comments and `×` for `*` are fine too.
    ///
    /// Takes time in proportion to the text's length times the number of terms, plus one proof for each
    /// space whose body is left out.
    ///
    /// ```
    /// use meronomic::{Parallel, Sequential, plan, primitives, reduce, space};
    ///
    /// primitives! { FETCH, LINT, UNIT_TEST; }
    /// const CHECKS: Parallel = space!(par(LINT, UNIT_TEST));
    /// const CI: Sequential = reduce!(seq(FETCH, CHECKS), p(1) == FETCH);
    ///
    /// let typed = CI.parse("[fetch, checks {lint, unit-test × 4}]  # nightly")?;
    /// assert_eq!(typed, plan!(CI, [FETCH, CHECKS {LINT, UNIT_TEST * 4}]));
    ///
    /// let error = CI.parse("[CHECKS {LINT}, FETCH]").unwrap_err();
    /// assert_eq!(error.broken_rules(), ["p(1) == FETCH"]);
    /// # Ok::<(), meronomic::PlanError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is malformed or ambiguous, is not a member of the space, or passes a [`Limit`].
    pub fn parse(&self, text: &str) -> Result<Plan<'s, A>, PlanError<'s>> {
        check_text_size(text.len())?;
        self.read(text)
    }

    /// Like [`parse`](Self::parse), for the contents of a file: UTF-8, or UTF-16 in either byte order,
    /// with or without a byte-order mark. A `#` comment may be in any code page.
    ///
    /// ```
    /// use meronomic::{primitives, space};
    ///
    /// primitives! { A, B; }
    /// let from_notepad = b"\xFF\xFE[\0B\0]\0\r\0\n\0";
    /// assert_eq!(space!(seq(A, B)).parse_bytes(from_notepad)?.to_string(), "[B]");
    /// # Ok::<(), meronomic::PlanError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As `parse`, and if the bytes are in any other encoding. The limit of 16 MiB is on `bytes`.
    pub fn parse_bytes(&self, bytes: &[u8]) -> Result<Plan<'s, A>, PlanError<'s>> {
        check_text_size(bytes.len())?;
        self.read(&decode::decode(bytes)?)
    }

    fn read(&self, text: &str) -> Result<Plan<'s, A>, PlanError<'s>> {
        builder::build(self, &grammar::read_plan(text, &Bump::new())?)
    }

    /// Reads a sequence from one text for each element. The texts are never joined, so that nothing in
    /// one can change how another is read.
    #[cfg(feature = "serde")]
    pub(crate) fn parse_list(&self, items: &[std::string::String]) -> Result<Plan<'s, A>, PlanError<'s>> {
        check_text_size(items.iter().map(|item| item.len()).sum())?;
        if !self.shape.admits(crate::model::form::Form::Sequence) {
            let message = "a list is a sequence, and this space has none; write the plan as one string";
            return Err(Fault::new(0, PlanErrorKind::WrongForm, message).in_whole());
        }
        builder::build(self, &grammar::read_list(items, &Bump::new())?)
    }
}

pub(crate) fn check_text_size<'s>(bytes: usize) -> Result<(), PlanError<'s>> {
    LimitError::check(Limit::TextSize, MAX_TEXT_BYTES, bytes as u64)
        .map_err(|error| Fault::limit(0, error).in_whole())
}
