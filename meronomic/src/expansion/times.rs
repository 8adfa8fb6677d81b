//! The repeat of an item in a pattern or a group.

use super::argument::Value;
use super::message::{Report, fail, refuse};
use super::reduce::refuse_number;
use crate::model::limits::MAX_NUMBER;
use crate::model::term::UNBOUNDED;

/// `min <= max`, which may be `UNBOUNDED`.
#[derive(Clone, Copy)]
pub struct Times {
    pub(super) min: u32,
    pub(super) max: u32,
}

impl Times {
    pub const ONCE: Self = Self::exactly(1);

    pub const fn exactly(count: u32) -> Self {
        Self { min: count, max: count }
    }

    pub const fn at_least(min: u32) -> Self {
        Self { min, max: UNBOUNDED }
    }

    #[track_caller]
    pub const fn up_to(min: u32, max: u32) -> Self {
        Self::range(min, max, true, &mut Report::Panic)
    }

    #[track_caller]
    pub const fn below(min: u32, end: u32) -> Self {
        Self::range(min, end, false, &mut Report::Panic)
    }

    #[track_caller]
    pub(crate) const fn range(min: u32, end: u32, includes_end: bool, report: &mut Report<'_>) -> Self {
        if min < end || min == end && includes_end {
            return Self { min, max: end - !includes_end as u32 };
        }
        refuse!(
            report,
            "the range `",
            { min as usize },
            (if includes_end { "..=" } else { ".." }),
            { end as usize },
            "` holds no count; write the least first, and `..=` to include the end"
        );
        Self::ONCE
    }

    /// A count that was written as a const expression.
    #[track_caller]
    pub const fn count(value: Value<'_>, text: &str) -> u32 {
        match value {
            Value::Number(number) => {
                if number > MAX_NUMBER {
                    refuse_number(number, text, &mut Report::Panic);
                }
                number as u32
            }
            Value::Space(_) => {
                fail!(
                    "`",
                    text,
                    "` is a space, but a count follows a `*`; if this is the next item, put a `,` before it"
                )
            }
        }
    }
}
