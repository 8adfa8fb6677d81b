//! From the bytes of a file to plan text.

use std::borrow::Cow;

use super::error::{Fault, PlanError, PlanErrorKind};
use super::scanner::Scanner;
use crate::encoding::{self, Undecodable};

pub(super) fn decode<'s>(bytes: &[u8]) -> Result<Cow<'_, str>, PlanError<'s>> {
    encoding::decode_sparing(bytes, first_outside_comments).map_err(|Undecodable { text_so_far, message }| {
        Fault::new(text_so_far.len(), PlanErrorKind::Encoding, message).in_text(&text_so_far)
    })
}

/// The index of the first of these ascending offsets that lies in no comment of `text`.
fn first_outside_comments(text: &str, offsets: &[usize]) -> Option<usize> {
    let (mut scanner, mut index) = (Scanner::new(text), 0);
    while let Some(next) = scanner.peek() {
        // The scanner has passed over any comments since the last token.
        index += offsets[index..].iter().take_while(|&&offset| offset < scanner.at()).count();
        if scanner.is_at_label() {
            scanner.label();
        } else {
            scanner.take(next.len_utf8());
        }
        if *offsets.get(index)? < scanner.taken_to {
            return Some(index);
        }
    }
    None
}
