//! Reads the times of a CSV log, which serve only to order the events of a trace.

use jiff::civil::DateTime;
use jiff::fmt::strtime;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use crate::Result;

/// Since 1970. Only their order matters.
pub(crate) type Time = SignedDuration;

/// Times of two kinds cannot be ordered among each other.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Number,
    WithOffset,
    Local,
}

/// Reads all the times of one log.
pub(crate) struct Clock<'f> {
    format: Option<&'f str>,
    /// That of all times so far.
    pub kind: Option<Kind>,
}

impl<'f> Clock<'f> {
    pub(crate) fn new(format: Option<&'f str>) -> Self {
        Self { format, kind: None }
    }

    pub(crate) fn read(&mut self, text: &str) -> Result<Time> {
        let (time, kind) = match self.format {
            Some(format) => formatted(format, text)?,
            None => unformatted(text)?,
        };
        if *self.kind.get_or_insert(kind) == kind {
            return Ok(time);
        }
        Err(format!(
            "the time `{text}` is not written like those above it; write all as numbers, all with an offset or \
             all without one, or pass --row-order"
        )
        .into())
    }
}

fn unformatted(text: &str) -> Result<(Time, Kind)> {
    // Day and month could be either way round in any other spelling.
    match number(text).or_else(|| iso(text)).or_else(|| iso(&text.replacen('/', "-", 2))) {
        Some((_, Kind::Local)) if text.ends_with(']') => Err(zone_without_offset(text)),
        Some(read) => Ok(read),
        None => Err(format!(
            "the time `{text}` is not written like 2024-01-31 17:05:00; pass its format, as in \
             --time-format '%d/%m/%Y %H:%M', or --row-order to take the events as they stand"
        )
        .into()),
    }
}

/// A whole number is read exactly, since a float cannot tell nanoseconds apart.
fn number(text: &str) -> Option<(Time, Kind)> {
    let whole = text.parse().map(Time::from_secs).ok();
    Some((whole.or_else(|| Time::try_from_secs_f64(text.parse().ok()?).ok())?, Kind::Number))
}

fn iso(text: &str) -> Option<(Time, Kind)> {
    let (text, kind) = text.strip_suffix(" UTC").map_or((text, Kind::Local), |rest| (rest, Kind::WithOffset));
    match text.parse::<Timestamp>() {
        Ok(time) => Some((time.as_duration(), Kind::WithOffset)),
        Err(_) => Some((Offset::UTC.to_timestamp(text.parse::<DateTime>().ok()?).ok()?.as_duration(), kind)),
    }
}

fn formatted(format: &str, text: &str) -> Result<(Time, Kind)> {
    let misfit = |error| format!("`{text}` does not fit --time-format, which needs a whole date: {error}");
    let parts = strtime::parse(format, text).map_err(misfit)?;
    match parts.to_timestamp() {
        Ok(time) => Ok((time.as_duration(), Kind::WithOffset)),
        Err(_) if parts.iana_time_zone().is_some() => Err(zone_without_offset(text)),
        Err(_) => {
            let time = parts.to_datetime().and_then(|local| Offset::UTC.to_timestamp(local));
            Ok((time.map_err(misfit)?.as_duration(), Kind::Local))
        }
    }
}

fn zone_without_offset(text: &str) -> Box<dyn std::error::Error> {
    format!("the time `{text}` names a zone but no offset; add one, as in 10:00+01:00, or pass --row-order")
        .into()
}
