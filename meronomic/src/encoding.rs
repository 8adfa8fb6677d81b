//! From the bytes of a file to text.

use std::borrow::Cow;
use std::format;
use std::string::String;
use std::vec::Vec;

/// Bytes that are not text.
pub(crate) struct Undecodable {
    pub text_so_far: String,
    pub message: String,
}

/// Lets bytes that are not UTF-8 pass where the format does not read them, as in a comment.
///
/// `first_that_matters` gets the text with U+FFFD for such bytes, and the offset of each in it. It gives an
/// index into the offsets.
pub(crate) fn decode_sparing(
    bytes: &[u8],
    first_that_matters: impl FnOnce(&str, &[usize]) -> Option<usize>,
) -> Result<Cow<'_, str>, Undecodable> {
    // Without a mark, the zero bytes of the first character tell: our formats start in ASCII.
    match bytes {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [1..=0xFF, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0xFF, ..] => Err(refuse("", "this text is in UTF-32")),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes).map(Cow::Owned),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes).map(Cow::Owned),
        _ => utf8(bytes, first_that_matters),
    }
}

fn utf8(
    bytes: &[u8],
    first_that_matters: impl FnOnce(&str, &[usize]) -> Option<usize>,
) -> Result<Cow<'_, str>, Undecodable> {
    if let Some(start) = appended_utf16(bytes) {
        let cause = "this text starts as UTF-8 and goes on as UTF-16, as after `>>` in Windows PowerShell";
        return Err(refuse(&String::from_utf8_lossy(&bytes[..start]), cause));
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.into());
    }
    let (mut text, mut offsets, mut strays) = (String::new(), Vec::new(), Vec::new());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if let [stray, ..] = chunk.invalid() {
            offsets.push(text.len());
            strays.push(*stray);
            text.push(char::REPLACEMENT_CHARACTER);
        }
    }
    let Some(index) = first_that_matters(&text, &offsets) else { return Ok(text.into()) };
    let cause = format!(
        "the byte 0x{:02X} is not UTF-8, so the text may be in a code page such as Windows-1252",
        strays[index]
    );
    Err(refuse(&text[..offsets[index]], &cause))
}

/// Where two ASCII characters in UTF-16 first stand in a row, or one after a byte-order mark.
fn appended_utf16(bytes: &[u8]) -> Option<usize> {
    if !bytes.contains(&0) {
        return None;
    }
    let start = bytes.windows(4).position(|unit| {
        matches!(unit, [0xFF, 0xFE, _, 0] | [0xFE, 0xFF, 0, _] | [1..=0x7F, 0, 1..=0x7F, 0])
    })?;
    // Big-endian text without a mark matches one byte early, and leaves an odd number of bytes.
    Some(start + (bytes.len() - start) % 2)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    const CAUSE: &str = "this text starts as UTF-16, but here it has half of a character";
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(decoded.map_err(|_| refuse(&text, CAUSE))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(refuse(&text, CAUSE)) }
}

fn refuse(text_so_far: &str, cause: &str) -> Undecodable {
    Undecodable { text_so_far: text_so_far.into(), message: format!("{cause}; save it as UTF-8") }
}
