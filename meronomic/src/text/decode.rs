//! From the bytes of a file to plan text.

use std::borrow::Cow;

use super::error::{Fault, PlanError, PlanErrorKind};
use crate::encoding::{self, Undecodable};

pub(super) fn decode<'s>(bytes: &[u8]) -> Result<Cow<'_, str>, PlanError<'s>> {
    encoding::decode(bytes).map_err(|Undecodable { text_so_far, message }| {
        Fault::new(text_so_far.len(), PlanErrorKind::Encoding, message).in_text(&text_so_far)
    })
}
