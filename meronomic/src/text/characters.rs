//! What each character of plan text counts as, and how messages show it.

use core::fmt::{self, Write};

use unicode_normalization::char::is_combining_mark;

pub(super) const BYTE_ORDER_MARK: char = '\u{feff}';

/// Everything that an editor may show as the end of a line, so that no comment hides more than it seems to.
pub(super) fn is_line_break(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Space within a line, including the invisible kinds that come with pasted text.
pub(super) fn is_blank(c: char) -> bool {
    (c.is_whitespace() && !is_line_break(c)) || matches!(c, '\u{200b}' | '\u{2060}' | BYTE_ORDER_MARK)
}

/// `-`, and what word processors put in its place.
pub(super) fn is_dash(c: char) -> bool {
    matches!(c, '-' | '\u{2010}'..='\u{2014}' | '\u{2212}')
}

pub(super) fn is_times(c: char) -> bool {
    matches!(c, '*' | '×')
}

/// Beyond ASCII this errs towards yes, so that every Rust identifier is covered in any Unicode version.
pub(super) fn is_in_label(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | ':' | '@');
    }
    !(is_blank(c) || is_line_break(c) || is_times(c) || c.is_control())
}

/// A character that passes [`is_in_label`] but is more likely punctuation from another keyboard.
pub(super) fn is_foreign_symbol(c: char) -> bool {
    !(c.is_ascii() || c.is_alphanumeric() || is_combining_mark(c) || is_blank(c) || is_dash(c))
}

/// The start of a user's text, with nothing in it that a terminal would act on.
pub(super) struct Shown<'t>(pub &'t str);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST: usize = 60;
        let mut chars = self.0.chars();
        for c in chars.by_ref().take(MOST) {
            match c {
                _ if is_blank(c) => f.write_char(' ')?,
                _ if c.is_ascii_graphic() || is_combining_mark(c) => f.write_char(c)?,
                _ => write!(f, "{}", c.escape_debug())?,
            }
        }
        if chars.next().is_some() { f.write_char('…') } else { Ok(()) }
    }
}

/// One character in a message, with its code point where it could pass for another.
pub(super) struct Named(pub char);

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", Shown(self.0.encode_utf8(&mut [0; 4])))?;
        if self.0.is_ascii_graphic() { Ok(()) } else { write!(f, " (U+{:04X})", u32::from(self.0)) }
    }
}
