//! From the bytes of a file to text.

use std::borrow::Cow;
use std::format;
use std::string::String;

/// Bytes that are not text.
pub(crate) struct Undecodable {
    pub text_so_far: String,
    pub message: String,
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Undecodable> {
    // Without a mark, the zero bytes of the first character tell: our formats start in ASCII.
    match bytes {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [1..=0xFF, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0xFF, ..] => Err(refuse("", "this text is in UTF-32")),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes).map(Cow::Owned),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes).map(Cow::Owned),
        _ => utf8(bytes).map(Cow::Borrowed),
    }
}

fn utf8(bytes: &[u8]) -> Result<&str, Undecodable> {
    str::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        let cause = format!(
            "the byte 0x{:02X} is not UTF-8, so the text may be in a code page such as Windows-1252",
            rest[0]
        );
        refuse(&String::from_utf8_lossy(valid), &cause)
    })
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
