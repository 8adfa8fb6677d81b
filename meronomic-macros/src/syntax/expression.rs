//! As much of Rust's expression grammar as it takes to find where one ends.

use proc_macro2::{Delimiter, Spacing};

use super::error::{Error, Result};
use super::tokens::{Kind, Range, Token, unraw};

/// An operator or separator, as `tokens[start..end]`.
#[derive(Clone, Copy)]
pub struct Operator {
    pub text: &'static str,
    pub start: usize,
    pub end: usize,
}

const OPERATORS: [&str; 26] = [
    "&&", "||", "==", "!=", "<=", ">=", "<<", ">>", "::", "->", "=>", "..", "<", ">", "=", "&", "|", "^",
    "+", "-", "*", "/", "%", ",", ";", ":",
];

/// The operator that starts at `tokens[start]`.
pub fn operator_at(tokens: &[Token], start: usize) -> Option<Operator> {
    let Kind::Punct(first, spacing) = tokens.get(start)?.kind else { return None };
    let second = match (spacing, tokens.get(start + 1)) {
        (Spacing::Joint, Some(Token { kind: Kind::Punct(second, _), .. })) => *second as u8,
        _ => b' ',
    };
    let text = OPERATORS.iter().find(|text| match text.as_bytes() {
        [a, b] => *a == first as u8 && *b == second,
        one => one[0] == first as u8,
    })?;
    Some(Operator { text, start, end: start + text.len() })
}

/// The index after the `>` that closes the `<` at `tokens[open]`.
pub fn generics_end(tokens: &[Token], open: usize) -> Option<usize> {
    let mut depth = 0_usize;
    for index in open..tokens.len() {
        if tokens[index].is_punct('<') {
            depth += 1;
        } else if tokens[index].is_punct('>') && index > open && !tokens[index - 1].is_punct('-') {
            depth = depth.checked_sub(1)?;
            if depth == 0 {
                return Some(index + 1);
            }
        }
    }
    None
}

/// A stretch of an expression.
enum Piece {
    Operator(Operator),
    /// The token at this index.
    Token(usize),
    /// Generic arguments, or the head of an `if` or `match`.
    Skipped,
}

fn pieces(tokens: &[Token]) -> Vec<Piece> {
    let mut found = Vec::new();
    let mut index = 0;
    // Once a search ahead has failed it is not repeated, which keeps bad input linear.
    let (mut generics_close, mut blocks_follow) = (true, true);
    while let Some(token) = tokens.get(index) {
        let expects_value = matches!(found.last(), None | Some(Piece::Operator(_)));
        let skipped_to = if generics_close && expects_value && token.is_punct('<') {
            let end = generics_end(tokens, index);
            generics_close = end.is_some();
            end
        } else if blocks_follow && matches!(token.word(), Some("if" | "match")) {
            let head = tokens[index..].iter().position(|token| token.group(Delimiter::Brace).is_some());
            blocks_follow = head.is_some();
            head.map(|head| index + head)
        } else {
            None
        };
        let (piece, end) = match (skipped_to, operator_at(tokens, index)) {
            (Some(end), _) => (Piece::Skipped, end),
            (None, Some(operator)) => (Piece::Operator(operator), operator.end),
            (None, None) => (Piece::Token(index), index + 1),
        };
        found.push(piece);
        index = end;
    }
    found
}

/// The operators of an expression, without those in generic arguments or in the head of an `if` or `match`.
pub fn operators(tokens: &[Token]) -> Vec<Operator> {
    let operator = |piece| if let Piece::Operator(operator) = piece { Some(operator) } else { None };
    pieces(tokens).into_iter().filter_map(operator).collect()
}

/// The pieces between each `separator`. None may be empty; `missing` says what was expected there.
pub fn split<'t>(tokens: &'t [Token], separator: &str, missing: &str) -> Result<Vec<&'t [Token]>> {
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
    Ok(pieces)
}

/// The names in the path that `tokens` start with, and the tokens after it.
pub fn path(tokens: &[Token]) -> Option<(Vec<&str>, &[Token])> {
    let is_joint = |index| operator_at(tokens, index).is_some_and(|operator| operator.text == "::");
    let mut names = Vec::new();
    let mut index = if is_joint(0) { 2 } else { 0 };
    loop {
        let token = tokens.get(index)?;
        index = match &token.kind {
            Kind::Word(word) => {
                names.push(unraw(word).trim_start_matches('$'));
                index + 1
            }
            Kind::Group(Delimiter::None, inside) => {
                let (inner, []) = path(inside)? else { return None };
                names.extend(inner);
                index + 1
            }
            _ if token.is_punct('<') => generics_end(tokens, index)?,
            _ => return None,
        };
        if !is_joint(index) {
            return (!names.is_empty()).then(|| (names, &tokens[index..]));
        }
        index += 2;
    }
}

/// Refuses a const expression that is plainly half typed; the compiler judges the rest. `joint` is what the
/// user may have left out between two values.
pub fn check_expression(tokens: &[Token], joint: &str) -> Result<()> {
    check_joints(tokens, joint)?;
    let loose_end = match pieces(tokens).last() {
        Some(Piece::Operator(operator)) => &tokens[operator.start..],
        Some(&Piece::Token(last)) if is_connecting(&tokens[last]) => &tokens[last..],
        _ => return Ok(()),
    };
    Err(Error::on(loose_end, "this expression is unfinished; complete it, or remove this"))
}

/// Refuses two values with nothing between them.
pub fn check_joints(tokens: &[Token], joint: &str) -> Result<()> {
    for pair in pieces(tokens).windows(2) {
        if let [Piece::Token(first), Piece::Token(second)] = *pair
            && let (first, second) = (&tokens[first], &tokens[second])
            && !is_connecting(first)
            && !is_connecting(second)
            && matches!(second.kind, Kind::Word(_) | Kind::Literal(_))
        {
            return Err(Error::new(Range::of_one(second), format!("expected {joint} before this")));
        }
    }
    Ok(())
}

/// Whether a value may follow `token` directly.
fn is_connecting(token: &Token) -> bool {
    token.is_any_punct()
        || matches!(token.word(), Some("as" | "if" | "else" | "match" | "const" | "unsafe" | "mut"))
}
