//! Keeps a fragment that a `macro_rules!` forwarded in one piece.
//!
//! The compiler drops the invisible brackets around a fragment once a procedural macro has handled it, so
//! `$n * 2` would be 3 for `1 + 1`.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::expression::{operator_at, operators};
use super::tokens::{Kind, Token, unwrap_fragment};

/// How tightly something binds its neighbours.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Binding {
    Separator,
    Or,
    And,
    Comparison,
    Arithmetic,
    /// `!x`, `x.y`, `x(y)`, `x[y]` and `x as y`.
    Tight,
}

/// The user's tokens, to hand back to the compiler.
pub fn stream(tokens: &[Token]) -> TokenStream {
    let tree = |(index, token): (usize, &Token)| {
        let span = token.tree.span();
        let (delimiter, inside, span) = match &token.kind {
            // Our hygiene keeps the lint against needless parentheses away.
            Kind::Group(_, inside) if needs_parentheses(tokens, index) => {
                (Delimiter::Parenthesis, inside, Span::mixed_site().located_at(span))
            }
            Kind::Group(delimiter, inside) if has_fragment(inside) => (*delimiter, inside, span),
            _ => return token.tree.clone(),
        };
        let mut group = Group::new(delimiter, stream(inside));
        group.set_span(span);
        TokenTree::from(group)
    };
    tokens.iter().enumerate().map(tree).collect()
}

fn has_fragment(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| match &token.kind {
        Kind::Group(delimiter, inside) => *delimiter == Delimiter::None || has_fragment(inside),
        _ => false,
    })
}

/// Whether `tokens[index]` is a fragment that would come apart if it were written bare.
pub fn needs_parentheses(tokens: &[Token], index: usize) -> bool {
    let Some(fragment) = tokens[index].group(Delimiter::None).map(unwrap_fragment) else { return false };
    let is_cast = fragment.iter().any(|token| token.is_word("as"));
    let inside = operators(fragment).into_iter().filter_map(|operator| binding(operator.text));
    match inside.chain(is_cast.then_some(Binding::Arithmetic)).min() {
        // With a separator it is a statement or an item.
        None | Some(Binding::Separator) => false,
        Some(Binding::Arithmetic) => binding_around(tokens, index) >= Binding::Arithmetic,
        Some(loosest) => binding_around(tokens, index) > loosest,
    }
}

fn binding_around(tokens: &[Token], index: usize) -> Binding {
    let is_postfix = |next: &Token| {
        matches!(next.kind, Kind::Punct('.', _) | Kind::Group(Delimiter::Parenthesis | Delimiter::Bracket, _))
            || next.is_word("as")
    };
    if index > 0 && tokens[index - 1].is_punct('!') || tokens.get(index + 1).is_some_and(is_postfix) {
        return Binding::Tight;
    }
    let before = [2, 1]
        .iter()
        .find_map(|len| operator_at(tokens, index.checked_sub(*len)?).filter(|found| found.end == index));
    let neighbours = before.into_iter().chain(operator_at(tokens, index + 1));
    neighbours.filter_map(|operator| binding(operator.text)).max().unwrap_or(Binding::Separator)
}

fn binding(operator: &str) -> Option<Binding> {
    Some(match operator {
        "::" | "->" => return None,
        "," | ";" | ":" | "=" | "=>" => Binding::Separator,
        "||" => Binding::Or,
        "&&" => Binding::And,
        "==" | "!=" | "<" | "<=" | ">" | ">=" => Binding::Comparison,
        _ => Binding::Arithmetic,
    })
}
