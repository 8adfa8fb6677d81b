//! The encodings that plan files come in.

use meronomic::PlanErrorKind::{Encoding, UnknownLabel};
use meronomic::plan;

use super::place;
use super::spaces::*;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// `text` in each encoding that is read, without and with a byte-order mark.
pub(crate) fn encodings(text: &str) -> Vec<Vec<u8>> {
    let each = |text: &str| [text.into(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)];
    [each(text), each(&format!("\u{feff}{text}"))].concat()
}

#[track_caller]
fn assert_undecodable(bytes: &[u8], at: (usize, usize), words: &str) {
    let error = CI.parse_bytes(bytes).unwrap_err();
    assert_eq!((error.kind(), place(&error)), (Encoding, at), "{error}");
    assert!(error.to_string().contains(words) && error.to_string().contains("save it as UTF-8"), "{error}");
}

#[test]
fn every_encoding_gives_the_same_plan() {
    for bytes in encodings("# 🚀\r\n[größe, 検査]\r\n") {
        assert_eq!(WORLD.parse_bytes(&bytes), Ok(plan!(WORLD, [GRÖSSE, 検査])));
    }
}

#[test]
fn every_encoding_gives_the_same_place() {
    for bytes in encodings("[größe,\r\n検査, NOPE]") {
        let error = WORLD.parse_bytes(&bytes).unwrap_err();
        assert_eq!((error.kind(), place(&error)), (UnknownLabel, (2, 5)));
    }
}

#[test]
fn a_code_page_is_not_guessed() {
    assert_undecodable(b"[FETCH,\n CHECKS {LINT \xD7 1}]", (2, 15), "the byte 0xD7");
}

#[test]
fn broken_utf16_is_refused() {
    assert_undecodable(b"\xFF\xFE[\0A\0]", (1, 3), "half of a character");
    assert_undecodable(b"\xFE\xFF\0[\xD8\x3D\0]", (1, 2), "half of a character");
}

#[test]
fn utf32_is_named() {
    for text in ["[FETCH]", "\u{feff}[FETCH]"] {
        for unit in [u32::to_le_bytes, u32::to_be_bytes] {
            assert_undecodable(
                &text.chars().map(u32::from).flat_map(unit).collect::<Vec<_>>(),
                (1, 1),
                "UTF-32",
            );
        }
    }
}

#[test]
fn a_comment_may_be_in_any_code_page() {
    // Windows-1252, then Shift JIS, whose second bytes look like `\`, `[` and `{`.
    let file = b"# Gr\xF6\xDFe \x85 \"\n[FETCH, # \x95\x5C\x81\x5B\x96\x7B\r\n FETCH] #\xE9";
    assert_eq!(CI.parse_bytes(file), Ok(plan!(CI, [FETCH, FETCH])));
    assert_undecodable(b"# \xE9\n[F\xC9TCH] # \xE9", (2, 3), "the byte 0xC9");
    // Neither of these `#` starts a comment.
    assert_undecodable(b"[\"a # \xE9\"]", (1, 7), "the byte 0xE9");
    assert_undecodable(b"[r#loop, \xE9]", (1, 10), "the byte 0xE9");
}

#[test]
fn utf16_that_was_appended_to_utf8_is_named() {
    for start in ["[FETCH,\n", "[FETCH] # note\n"] {
        for mark in ["", "\u{feff}"] {
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                let file = [start.as_bytes(), &utf16(&format!("{mark}FETCH]\r\n"), unit)].concat();
                assert_undecodable(&file, (2, 1), "starts as UTF-8 and goes on as UTF-16");
            }
        }
    }
}
