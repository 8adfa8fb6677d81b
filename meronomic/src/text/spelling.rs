//! When two spellings are the same label, and when one is a typo for another.

use std::borrow::Cow;
use std::string::String;

use unicode_normalization::UnicodeNormalization;

use super::characters::{is_blank, is_dash};

/// The label as Rust would read it in `plan!`. Words that only blanks part are parted by one space.
pub(super) fn exact(written: &str) -> Cow<'_, str> {
    if written.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return written.into();
    }
    let is_joint = |c| matches!(c, ':' | '@' | '_') || is_dash(c);
    let mut label = String::with_capacity(written.len());
    for word in written.split(is_blank).filter(|word| !word.is_empty()) {
        if !(label.is_empty() || label.ends_with(is_joint) || word.starts_with(is_joint)) {
            label.push(' ');
        }
        label.push_str(word);
    }
    let label = label.strip_prefix("::").unwrap_or(&label);
    let label = label.strip_suffix("@1").unwrap_or(label).replace("r#", "");
    if label.is_ascii() { label.into() } else { label.nfc().collect() }
}

/// The number after an `@`.
pub(super) fn copy_number(digits: &str) -> Option<u16> {
    digits.parse().ok().filter(|_| !digits.starts_with(['0', '+']))
}

/// What is left of an exact spelling without its letter case and its choice of `_`, `-` or space.
pub(super) fn lenient(exact: &str) -> String {
    // Only a round through both cases makes `ẞ`, `ß` and `SS` alike, and the two small sigmas.
    let cased = if exact.is_ascii() {
        exact.to_ascii_uppercase()
    } else {
        exact.nfd().flat_map(char::to_lowercase).flat_map(char::to_uppercase).collect()
    };
    cased.chars().map(|c| if c == ' ' || is_dash(c) { '_' } else { c }).collect()
}

/// The number of edits between two lenient spellings, if few enough for a typo.
pub(super) fn typo_distance(typed: &str, label: &str) -> Option<usize> {
    let (typed_len, label_len) = (typed.chars().count(), label.chars().count());
    let longer = typed_len.max(label_len);
    let allowed = longer.div_ceil(3).min(longer.saturating_sub(1));
    if typed_len.abs_diff(label_len) > allowed {
        return None;
    }
    Some(strsim::osa_distance(typed, label)).filter(|&distance| distance <= allowed)
}
