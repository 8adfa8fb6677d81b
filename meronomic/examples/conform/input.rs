//! Opens a log as a stream of UTF-8. Its first bytes tell how it is stored, whatever its name.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use clap::ValueEnum;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use quick_xml::events::Event;

use crate::Result;

/// How much is read ahead to tell what a log is.
const HEAD: u64 = 64 << 10;
/// A file of this size gets a progress bar, if there is a terminal to show it.
const LARGE: u64 = 1 << 20;

pub(crate) type Stream<'r> = Box<dyn Read + 'r>;

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Xes,
    Csv,
}

pub(crate) struct Log<'r> {
    pub format: Format,
    pub text: Stream<'r>,
}

pub(crate) fn open(path: &Path) -> Result<Log<'static>> {
    let (bytes, len): (Stream<'_>, _) = if path == Path::new("-") {
        (Box::new(io::stdin()), None)
    } else {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        (Box::new(file), metadata.is_file().then_some(metadata.len()))
    };
    let (bar, template) = match len {
        Some(..LARGE) => return decode(bytes),
        Some(len) => (ProgressBar::new(len), "{wide_bar} {bytes} of {total_bytes}, {eta} left"),
        None => (ProgressBar::no_length(), "{spinner} {bytes} read"),
    };
    decode(
        bar.with_style(ProgressStyle::with_template(template)?)
            .with_finish(ProgressFinish::AndClear)
            .wrap_read(bytes),
    )
}

pub(crate) fn decode<'r>(bytes: impl Read + 'r) -> Result<Log<'r>> {
    let (mut head, mut bytes) = peek(Box::new(bytes))?;
    if head.starts_with(&[0x1f, 0x8b]) {
        (head, bytes) = peek(Box::new(MultiGzDecoder::new(bytes)))?;
    }
    let encoding = match head[..] {
        [b'P', b'K', 3, 4, ..] => {
            return Err("this is a ZIP file or a workbook; unpack it, or save it as CSV".into());
        }
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] | [0, 0, ..] => {
            return Err("this is UTF-32, or not text at all; save it as UTF-8".into());
        }
        [_, 0, ..] => Some(UTF_16LE),
        [0, ..] => Some(UTF_16BE),
        _ => declared_encoding(&head)?,
    };
    // A byte-order mark comes first. UTF-8 is passed on unchecked, so that a bad byte is an error and not a `�`.
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.encoding(encoding).bom_override(true).utf8_passthru(true).strip_bom(true);
    let (head, text) = peek(Box::new(decoder.build(bytes)))?;
    let format = if head.trim_ascii_start().starts_with(b"<") { Format::Xes } else { Format::Csv };
    Ok(Log { format, text })
}

/// The start of `stream`, and all of it.
pub(crate) fn peek(mut stream: Stream<'_>) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let mut head = Vec::new();
    stream.by_ref().take(HEAD).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

/// What `<?xml … ?>` says, unless that is a form of Unicode: the bytes have already told those apart.
fn declared_encoding(head: &[u8]) -> Result<Option<&'static Encoding>> {
    let mut reader = quick_xml::Reader::from_reader(head.trim_ascii_start());
    let Ok(Event::Decl(declaration)) = reader.read_event() else { return Ok(None) };
    let Some(label) = declaration.encoding().transpose()? else { return Ok(None) };
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| format!("the encoding `{label}` is not known; save the log as UTF-8"))?;
    Ok(Some(encoding).filter(|encoding| encoding.output_encoding() != UTF_8))
}
