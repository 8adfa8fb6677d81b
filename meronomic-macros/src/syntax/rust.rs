//! Rust's own syntax, as syn reads it: expressions, types, paths, attributes and visibility.
//!
//! Our grammar and Rust's nest inside each other, so syn is shown one level of brackets at a time. For
//! `size_of::<u8>(…) + p.matches([A+])` it sees `size_of::<u8>(x) + p.matches(x)`. What stands in brackets is
//! then ours to read, or the compiler's, which keeps an editor's help working in a half-typed closure.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{AngleBracketedGenericArguments, Attribute, Expr, ExprPath, Type, Visibility};

use super::error::{Error, Result};
use super::operators::operator_at;
use super::tokens::{Kind, Place, Range, Token, unraw};

/// How many tokens syn is shown at once. It recurses for each prefix operator, and has no limit of its own.
const WINDOW: usize = 256;

/// The first `room` tokens, with a stand-in for whatever is in brackets.
fn outline(tokens: &[Token], room: &mut usize) -> TokenStream {
    let mut trees = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let Some(left) = room.checked_sub(1) else { break };
        *room = left;
        trees.push(match &token.kind {
            Kind::Group(delimiter, inside) => {
                let is_scope = index > 0 && tokens[index - 1].is_word("pub");
                let inside = match delimiter {
                    Delimiter::None => outline(inside, room),
                    Delimiter::Parenthesis if is_scope => outline(inside, room),
                    Delimiter::Brace => TokenStream::new(),
                    _ => TokenTree::from(Ident::new("x", Span::call_site())).into(),
                };
                Group::new(*delimiter, inside).into()
            }
            // Editions differ in their keywords, and a name is the compiler's to refuse.
            Kind::Word(word) if word == "gen" => Ident::new_raw(word, Span::call_site()).into(),
            _ => token.tree.clone(),
        });
    }
    trees.into_iter().collect()
}

/// What `parser` finds at the start of `tokens`, and how many of them it takes. A forwarded fragment is
/// taken whole or not at all.
fn leading<T>(
    tokens: &[Token],
    parser: impl FnOnce(ParseStream<'_>) -> syn::Result<T>,
) -> Option<(T, usize)> {
    let mut found = None;
    let measure = |input: ParseStream<'_>| {
        let (mut cursor, mut len) = (input.cursor(), 0);
        let parsed = parser(input)?;
        while cursor < input.cursor()
            && let Some((_, next)) = cursor.token_tree()
        {
            (cursor, len) = (next, len + 1);
        }
        found = (cursor == input.cursor()).then_some((parsed, len));
        Ok(())
    };
    // Tokens that are left over are an error only to syn.
    _ = measure.parse2(outline(tokens, &mut { WINDOW }));
    found
}

pub(crate) fn fits_window(tokens: &[Token]) -> bool {
    fn size(tokens: &[Token]) -> usize {
        tokens.iter().take(WINDOW).map(|token| 1 + token.group(Delimiter::None).map_or(0, size)).sum()
    }
    size(tokens) < WINDOW
}

/// The expression that `tokens` are.
pub(crate) fn expression(tokens: &[Token]) -> Option<Expr> {
    leading(tokens, Expr::parse).filter(|(_, len)| *len == tokens.len()).map(|(expression, _)| expression)
}

/// How many tokens the expression at the start takes. One that is too long for syn is left to the compiler.
pub(crate) fn expression_len(tokens: &[Token]) -> Option<usize> {
    match tokens {
        // Most are a const or a number, and no keyword starts with a capital.
        [Token { kind: Kind::Literal(_), .. }] => Some(1),
        [Token { kind: Kind::Word(word), .. }] if word.starts_with(char::is_uppercase) => Some(1),
        _ if fits_window(tokens) => leading(tokens, Expr::parse).map(|(_, len)| len),
        _ => Some(tokens.len()),
    }
}

pub(crate) fn type_len(tokens: &[Token]) -> Option<usize> {
    leading(tokens, Type::parse).map(|(_, len)| len)
}

/// The outer attributes that `tokens` start with, each a `#` and its brackets, and the tokens after them.
pub(crate) fn attributes(tokens: &[Token]) -> (&[Token], &[Token]) {
    let mut len = 0;
    // One at a time, since each line of a doc comment is one.
    while let Some(pair @ [hash, _]) = tokens.get(len..len + 2)
        && hash.is_punct('#')
        && leading(pair, Attribute::parse_outer).is_some()
    {
        len += 2;
    }
    tokens.split_at(len)
}

pub(crate) fn visibility_len(tokens: &[Token]) -> usize {
    leading(&tokens[..tokens.len().min(2)], Visibility::parse).map_or(0, |(_, len)| len)
}

/// The names in the path that `tokens` start with, and the tokens after it. `<T as Trait>` adds no name.
pub(crate) fn path(tokens: &[Token]) -> Option<(Vec<String>, &[Token])> {
    let name = |word: &str| unraw(word).trim_start_matches('$').to_owned();
    if let [Token { kind: Kind::Word(word), .. }, rest @ ..] = tokens
        && !rest.first().is_some_and(|next| next.is_punct(':'))
    {
        return Some((vec![name(word)], rest));
    }
    let (ExprPath { qself, path, .. }, len) = leading(tokens, ExprPath::parse)?;
    let own = path.segments.iter().skip(qself.map_or(0, |qself| qself.position));
    Some((own.map(|segment| name(&segment.ident.to_string())).collect(), &tokens[len..]))
}

/// Refuses all but one expression. `joint` is what the user may have left out between two.
pub(crate) fn check_expression(tokens: &[Token], joint: &str) -> Result<()> {
    match expression_len(tokens) {
        Some(len) if len == tokens.len() => Ok(()),
        Some(len) => Err(missing_joint(&tokens[len], joint)),
        None => {
            Err(Error::on(tokens, "this expression is unfinished or malformed; complete it, or remove it"))
        }
    }
}

pub(crate) fn missing_joint(next: &Token, joint: &str) -> Error {
    Error::new(Range::of_one(next), format!("expected {joint} before this"))
}

/// Gives each token its [`Place`], so that our grammar is not split at an operator of Rust's.
pub(crate) fn place_tokens(tokens: &mut [Token]) {
    let (mut index, mut expects_value) = (0, true);
    while let Some(token) = tokens.get(index) {
        let (rest, after) = (&tokens[index..], &tokens[index + 1..]);
        match token.word() {
            Some("if" | "match" | "while" | "in") => {
                // A failure ends the search, which keeps bad input linear.
                let Some((_, len)) = leading(after, Expr::parse_without_eager_brace) else { break };
                if after.get(len).is_some_and(|next| matches!(next.kind, Kind::Group(..))) {
                    tokens[index + 1..][..len].iter_mut().for_each(|token| token.place = Place::Condition);
                }
                (index, expects_value) = (index + 1, true);
            }
            Some("as") => {
                // With no type that takes it, the `<` of `N as usize < p.len()` is a comparison.
                let len = leading(after, Type::without_plus).map_or(0, |(_, len)| len);
                tokens[index + 1..][..len].iter_mut().for_each(|token| token.place = Place::Type);
                (index, expects_value) = (index + 1 + len, false);
            }
            _ if expects_value && token.is_punct('<') => {
                let len = if index > 0 && tokens[index - 1].is_punct(':') {
                    leading(rest, AngleBracketedGenericArguments::parse).map(|(_, len)| len)
                } else {
                    leading(rest, ExprPath::parse).map(|(_, len)| len)
                };
                let Some(len) = len else { break };
                tokens[index..][..len].iter_mut().for_each(|token| token.place = Place::Type);
                (index, expects_value) = (index + len, false);
            }
            _ => {
                let operator = operator_at(tokens, index);
                expects_value = token.is_any_punct() && !token.is_punct('?');
                index = operator.map_or(index + 1, |operator| operator.end);
            }
        }
    }
    for token in tokens {
        if let Kind::Group(_, inside) = &mut token.kind {
            place_tokens(inside);
        }
    }
}
