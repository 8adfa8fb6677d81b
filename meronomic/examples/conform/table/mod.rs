//! CSV logs, with a row for each event.
//!
//! The rows of a trace may lie anywhere, so a time and a number are kept for each event until the end.

mod header;

use std::collections::HashMap;
use std::io::{self, Read, Write};

use csv::{ByteRecord, ReaderBuilder};

use self::header::Header;
use crate::Result;
use crate::check::{ActivityId, Checker};
use crate::generate::Trace;
use crate::input::{Stream, peek};
use crate::options::Columns;
use crate::report::printable;
use crate::time::{Clock, Kind, Time};

/// A row that is added to each log. If it is not read back, an open quote has swallowed the rows before it.
const LAST_ROW: &[u8] = b"\n\0the end\n";

/// The traces by name, each with its place among them and its events.
type Traces = HashMap<String, (usize, Vec<(Time, ActivityId)>)>;

pub(crate) fn read(text: Stream<'_>, columns: &Columns, checker: &mut Checker<'_>) -> Result<()> {
    let (head, mut text) = peek(Box::new(Newlines { inner: text, after_return: false }))?;
    let header = Header::find(&head, columns)?;
    if header.time.is_none() && !columns.row_order {
        eprintln!(
            "conform: found no column for the time, so events count in the order of their rows; see --time"
        );
    }
    text.read_exact(&mut vec![0; header.offset])?;
    let mut rows = reader(text.chain(LAST_ROW), header.delimiter);
    let (mut row, mut titles) = (ByteRecord::new(), ByteRecord::new());
    rows.read_byte_record(&mut titles)?;

    let (mut traces, mut clock) = (Traces::new(), Clock::new(columns.time_format.as_deref()));
    loop {
        let start = header.lines_above + rows.position().line();
        if !rows.read_byte_record(&mut row)? || row.as_slice().ends_with(LAST_ROW) {
            return Err(
                format!("line {start}: a quote is never closed; inside quotes, write one as `\"\"`").into()
            );
        }
        if row.as_slice() == LAST_ROW.trim_ascii() {
            break;
        }
        if !row.as_slice().trim_ascii().is_empty() && !is_header_again(&row, &titles) {
            let line = header.lines_above + rows.position().line() - 1;
            if line > start && !columns.multiline && holds_rows(&row, &header) {
                return Err(format!(
                    "line {start}: a quote runs on to line {line}, over what look like rows; inside quotes, write \
                     one as `\"\"`, or pass --multiline if those lines are text"
                )
                .into());
            }
            add(&row, &header, &mut clock, checker, &mut traces)
                .map_err(|error| format!("line {line}: {error}"))?;
        }
    }

    if let (Some(column), Some(Kind::Number), None) = (header.time, clock.kind, &columns.time) {
        let name = printable(&header.names[column]);
        eprintln!(
            "conform: events count in the order of `{name}`, read as plain numbers; see --time and --time-format"
        );
    }

    let mut traces = Vec::from_iter(traces);
    traces.sort_unstable_by_key(|(_, (place, _))| *place);
    for (name, (_, mut events)) in traces {
        events.sort_by_key(|(time, _)| *time);
        events.into_iter().for_each(|(_, activity)| checker.see(activity));
        checker.finish(&name);
    }
    Ok(())
}

/// Where files were joined, the header stands again, perhaps after a byte-order mark.
fn is_header_again(row: &ByteRecord, titles: &ByteRecord) -> bool {
    let marked = usize::from(row[0].starts_with("\u{feff}".as_bytes()));
    row.iter().skip(marked).eq(titles.iter().skip(marked))
}

/// Whether a field has a line break and a whole row's delimiters, as it does between two stray quotes.
fn holds_rows(row: &ByteRecord, header: &Header) -> bool {
    let columns = |field: &[u8]| field.split(|byte| *byte == header.delimiter).count();
    row.iter().any(|field| field.contains(&b'\n') && columns(field) >= header.names.len())
}

fn add(
    row: &ByteRecord,
    header: &Header,
    clock: &mut Clock<'_>,
    checker: &mut Checker<'_>,
    traces: &mut Traces,
) -> Result<()> {
    if row.iter().skip(header.names.len()).any(|extra| !extra.trim_ascii().is_empty()) {
        let (found, expected, delimiter) = (row.len(), header.names.len(), char::from(header.delimiter));
        return Err(format!(
            "this row has {found} fields, but the header has {expected}; put quotes around a field that holds `{delimiter}`"
        )
        .into());
    }
    let value = |column: usize| {
        let name = &header.names[column];
        match str::from_utf8(row.get(column).unwrap_or_default()).map(field) {
            Ok("") => Err(format!("`{name}` is blank; fill it in, or remove the row")),
            Ok(text) => Ok(text),
            Err(_) => {
                Err(format!("`{name}` is not UTF-8, so the log may be in a code page; save it as UTF-8"))
            }
        }
    };
    let (trace, activity) = (value(header.case)?, checker.activity(unguarded(value(header.activity)?)));
    let time = match header.time {
        Some(column) => clock.read(value(column)?)?,
        None => Time::ZERO,
    };
    match traces.get_mut(trace) {
        Some((_, events)) => events.push((time, activity)),
        None => _ = traces.insert(trace.into(), (traces.len(), vec![(time, activity)])),
    }
    Ok(())
}

fn reader<R: Read>(text: R, delimiter: u8) -> csv::Reader<R> {
    ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text)
}

/// Without the space around it. After a space, as in `1, "Pay"`, the reader also leaves the quotes on.
fn field(text: &str) -> &str {
    let quoted = text.strip_prefix(' ').and_then(|it| it.trim().strip_prefix('"')?.strip_suffix('"'));
    quoted.unwrap_or(text).trim()
}

/// Whether a spreadsheet would run it, after dropping any `'`.
fn is_formula(name: &str) -> bool {
    name.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

fn unguarded(name: &str) -> &str {
    name.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(name)
}

pub(crate) fn write<'s>(traces: impl Iterator<Item = Trace<'s>>, out: &mut impl Write) -> Result<()> {
    let mut writer = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(out);
    let mut write = |row: [&str; 3]| match writer.write_record(row).map_err(csv::Error::into_kind) {
        Err(csv::ErrorKind::Io(error)) => Err(error),
        other => other.map_err(|kind| io::Error::other(format!("{kind:?}"))),
    };
    write(["case:concept:name", "concept:name", "time:timestamp"])?;
    for Trace { name, events } in traces {
        for (activity, time) in events {
            let guard = if is_formula(activity) { "'" } else { "" };
            write([&name, &format!("{guard}{activity}"), &time.to_string()])?;
        }
    }
    Ok(writer.flush()?)
}

/// Turns `\r\n` and `\r` into `\n`, which alone the CSV reader counts as a line.
struct Newlines<R> {
    inner: R,
    after_return: bool,
}

impl<R: Read> Read for Newlines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (len, mut kept) = (self.inner.read(buffer)?, 0);
            for index in 0..len {
                let byte = buffer[index];
                buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(!(self.after_return && byte == b'\n'));
                self.after_return = byte == b'\r';
            }
            if kept > 0 || len == 0 {
                return Ok(kept);
            }
        }
    }
}
