//! A cursor over plan text that steps over blanks, line breaks and comments.

use super::characters::{is_blank, is_dash, is_in_label, is_line_break};

/// A label as it was typed, with any quotes.
#[derive(Clone, Copy)]
pub(super) struct Typed<'t> {
    pub text: &'t str,
    pub at: usize,
}

/// Always rests on a character that means something, or at the end.
pub(super) struct Scanner<'t> {
    rest: &'t str,
    len: usize,
    /// Where the last thing taken ends.
    pub taken_to: usize,
    /// The latest comment skipped, if any.
    latest_comment: &'t str,
}

impl<'t> Scanner<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        let mut scanner = Self { rest: text, len: text.len(), taken_to: 0, latest_comment: "" };
        scanner.take(0);
        scanner
    }

    pub(super) fn at(&self) -> usize {
        self.len - self.rest.len()
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub(super) fn latest_comment_has(&self, text: &str) -> bool {
        self.latest_comment.contains(text)
    }

    /// Takes `symbol` if it is next.
    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        self.rest.starts_with(symbol) && !self.take(symbol.len()).is_empty()
    }

    pub(super) fn is_at_label(&self) -> bool {
        self.peek()
            .is_some_and(|c| c == '"' || (is_in_label(c) && !c.is_ascii_digit() && !is_dash(c) && c != '@'))
    }

    /// Takes a label, which may be several words on one line.
    pub(super) fn label(&mut self) -> Typed<'t> {
        if self.rest.starts_with('"') {
            return Typed { at: self.at(), text: self.take(quoted_len(self.rest)) };
        }
        let mut len = 0;
        for (index, c) in self.rest.char_indices() {
            if is_in_label(c) || (c == '#' && is_raw_mark(self.rest, index)) {
                len = index + c.len_utf8();
            } else if !is_blank(c) {
                break;
            }
        }
        Typed { at: self.at(), text: self.take(len) }
    }

    /// Takes whatever may have been meant as one number, such as `4`, `-1` or `2.5`.
    pub(super) fn number(&mut self) -> &'t str {
        let len = self.rest.find(|c| !is_in_label(c) && c != '.').unwrap_or(self.rest.len());
        self.take(len)
    }

    pub(super) fn take(&mut self, len: usize) -> &'t str {
        let (taken, mut rest) = self.rest.split_at(len);
        self.taken_to = self.at() + len;
        loop {
            rest = rest.trim_start_matches(|c| is_blank(c) || is_line_break(c));
            if !rest.starts_with('#') {
                self.rest = rest;
                return taken;
            }
            (self.latest_comment, rest) = rest.split_at(rest.find(is_line_break).unwrap_or(rest.len()));
        }
    }
}

/// The length of the quoted label that `text` starts with, and of any `@` number. An open one ends with its line.
fn quoted_len(text: &str) -> usize {
    let mut is_escaped = false;
    for (index, c) in text.char_indices().skip(1) {
        match c {
            _ if is_line_break(c) => return index,
            '"' if !is_escaped => {
                let number = text[index + 1..].strip_prefix('@');
                return number.map_or(index + 1, |rest| {
                    text.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len()
                });
            }
            _ => is_escaped = c == '\\' && !is_escaped,
        }
    }
    text.len()
}

/// Whether the `#` at `index` belongs to a raw identifier, as `plan!` needs for a step named `r#loop`.
fn is_raw_mark(label: &str, index: usize) -> bool {
    let starts_a_name = |before: &str| before.is_empty() || before.trim_end_matches(is_blank).ends_with("::");
    label[..index].strip_suffix('r').is_some_and(starts_a_name)
        && label[index + 1..].starts_with(|c: char| c.is_alphabetic() || c == '_')
}
