//! Reads the times of a CSV log, which serve only to order the events of a trace.

use jiff::civil::DateTime;
use jiff::fmt::strtime;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use crate::Result;

/// Since 1970. Only their order matters.
pub(crate) type Time = SignedDuration;

/// Reads all the times of one log.
pub(crate) struct Clock<'f> {
    format: Option<&'f str>,
    /// Whether they are plain numbers, which cannot be ordered among dates.
    is_numeric: Option<bool>,
}

impl<'f> Clock<'f> {
    pub(crate) fn new(format: Option<&'f str>) -> Self {
        Self { format, is_numeric: None }
    }

    pub(crate) fn read(&mut self, text: &str) -> Result<Time> {
        if let Some(format) = self.format {
            return formatted(format, text)
                .map_err(|error| format!("`{text}` does not fit --time-format: {error}").into());
        }
        let number = number(text);
        if *self.is_numeric.get_or_insert(number.is_some()) != number.is_some() {
            return Err(format!(
                "the time `{text}` is not written like those above it; write all alike, or pass --row-order"
            )
            .into());
        }
        // Day and month could be either way round in any other spelling.
        number.or_else(|| iso(text)).or_else(|| iso(&text.replacen('/', "-", 2))).ok_or_else(|| {
            format!(
                "the time `{text}` is not written like 2024-01-31 17:05:00; pass its format, as in \
                 --time-format '%d/%m/%Y %H:%M', or --row-order to take the events as they stand"
            )
            .into()
        })
    }
}

/// A whole number is read exactly, since a float cannot tell nanoseconds apart.
fn number(text: &str) -> Option<Time> {
    text.parse().map(Time::from_secs).ok().or_else(|| Time::try_from_secs_f64(text.parse().ok()?).ok())
}

fn iso(text: &str) -> Option<Time> {
    let text = text.strip_suffix(" UTC").unwrap_or(text);
    let time = text.parse().or_else(|_| Offset::UTC.to_timestamp(text.parse::<DateTime>()?));
    time.ok().map(Timestamp::as_duration)
}

fn formatted(format: &str, text: &str) -> std::result::Result<Time, jiff::Error> {
    let parts = strtime::parse(format, text)?;
    let time = parts.to_timestamp().or_else(|_| Offset::UTC.to_timestamp(parts.to_datetime()?));
    time.map(Timestamp::as_duration)
}
