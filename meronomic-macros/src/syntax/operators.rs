//! The operators and separators at which our grammar is split.

use proc_macro2::Spacing;

use super::error::{Error, Result};
use super::tokens::{Kind, Place, Token, unwrap_fragment};

/// An operator or separator, as `tokens[start..end]`.
#[derive(Clone, Copy)]
pub(crate) struct Operator {
    pub text: &'static str,
    pub start: usize,
    pub end: usize,
}

/// The operator that starts at `tokens[start]`.
pub(crate) fn operator_at(tokens: &[Token], start: usize) -> Option<Operator> {
    let Kind::Punct(first, spacing) = tokens.get(start)?.kind else { return None };
    let second = match (spacing, tokens.get(start + 1)) {
        (Spacing::Joint, Some(Token { kind: Kind::Punct(second, _), .. })) => *second,
        _ => ' ',
    };
    let text = match (first, second) {
        ('&', '&') => "&&",
        ('|', '|') => "||",
        ('=', '=') => "==",
        ('!', '=') => "!=",
        ('<', '=') => "<=",
        ('>', '=') => ">=",
        ('<', '<') => "<<",
        ('>', '>') => ">>",
        (':', ':') => "::",
        ('-', '>') => "->",
        ('=', '>') => "=>",
        ('.', '.') => "..",
        ('<', _) => "<",
        ('>', _) => ">",
        ('=', _) => "=",
        ('&', _) => "&",
        ('|', _) => "|",
        ('^', _) => "^",
        ('+', _) => "+",
        ('-', _) => "-",
        ('*', _) => "*",
        ('/', _) => "/",
        ('%', _) => "%",
        (',', _) => ",",
        (';', _) => ";",
        (':', _) => ":",
        _ => return None,
    };
    Some(Operator { text, start, end: start + text.len() })
}

/// The operators among `tokens`, without those inside a Rust type or condition.
pub(crate) fn operators(tokens: &[Token]) -> Vec<Operator> {
    let (mut found, mut index) = (Vec::new(), 0);
    while index < tokens.len() {
        if let Token { kind: Kind::Punct(..), place: Place::Open, .. } = tokens[index]
            && let Some(operator) = operator_at(tokens, index)
        {
            found.push(operator);
            index = operator.end;
        } else {
            index += 1;
        }
    }
    found
}

/// The pieces between each `separator`. None may be empty; `missing` says what was expected there.
pub(crate) fn split<'t>(tokens: &'t [Token], separator: &str, missing: &str) -> Result<Vec<&'t [Token]>> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for operator in operators(tokens).into_iter().filter(|operator| operator.text == separator) {
        let place = &tokens[operator.start..operator.end];
        if operator.start == start {
            return Err(Error::on(place, format!("expected {missing} before this `{separator}`")));
        }
        if operator.end == tokens.len() && separator != "," {
            return Err(Error::on(place, format!("expected {missing} after this `{separator}`")));
        }
        pieces.push(&tokens[start..operator.start]);
        start = operator.end;
    }
    if start < tokens.len() {
        pieces.push(&tokens[start..]);
    }
    // A macro may forward a fragment with nothing in it, such as a `vis`.
    match pieces.iter().find(|piece| unwrap_fragment(piece).is_empty()) {
        Some(nothing) => Err(Error::on(nothing, format!("expected {missing}, but this fragment is empty"))),
        None => Ok(pieces),
    }
}
