//! Keeps a fragment that a `macro_rules!` forwarded in one piece.
//!
//! The compiler drops the invisible brackets around a fragment once a procedural macro has handled it, so
//! `$n * 2` would be 3 for `1 + 1`.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::{BinOp, Expr};

use super::operators::operator_at;
use super::rust::{expression, fits_window};
use super::tokens::{Kind, Token, unwrap_fragment};

/// How tightly something binds its neighbours.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Binding {
    Separator,
    /// `a..b`, and a closure.
    Range,
    Or,
    And,
    Comparison,
    Arithmetic,
    /// `!x`, `-x` and `&x`, and what is cast.
    Prefix,
    /// `x.y`, `x(y)`, `x[y]` and `x?`.
    Postfix,
}

/// The user's tokens, to hand back to the compiler.
pub(crate) fn stream(tokens: &[Token]) -> TokenStream {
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
pub(crate) fn needs_parentheses(tokens: &[Token], index: usize) -> bool {
    let Some(fragment) = tokens[index].group(Delimiter::None).map(unwrap_fragment) else { return false };
    let (around, next) = (binding_around(tokens, index), tokens.get(index + 1));
    let precedes_block = next.is_some_and(|next| next.group(Delimiter::Brace).is_some());
    if fragment.len() < 2 || around == Binding::Separator && !precedes_block {
        return false;
    }
    match expression(fragment) {
        Some(Expr::Binary(binary)) => match binary.op {
            BinOp::Or(_) => around > Binding::Or,
            BinOp::And(_) => around > Binding::And,
            BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_) => {
                around >= Binding::Comparison
            }
            _ => around >= Binding::Arithmetic,
        },
        // A `<` after a type would open its generic arguments.
        Some(Expr::Cast(_)) => around >= Binding::Arithmetic || next.is_some_and(|next| next.is_punct('<')),
        Some(Expr::Unary(_) | Expr::Reference(_) | Expr::RawAddr(_)) => around == Binding::Postfix,
        Some(Expr::Range(_) | Expr::Closure(_) | Expr::Assign(_) | Expr::Return(_) | Expr::Break(_)) => {
            around >= Binding::Range
        }
        // At the start of a statement, these would end it.
        Some(Expr::If(_) | Expr::Match(_)) => around >= Binding::Arithmetic,
        Some(Expr::Struct(_)) => precedes_block || around >= Binding::Comparison,
        Some(_) => false,
        // A type, a pattern or a statement, unless it was too long to read.
        None => !fits_window(fragment) && around >= Binding::Range,
    }
}

fn binding_around(tokens: &[Token], index: usize) -> Binding {
    let after = operator_at(tokens, index + 1);
    let is_postfix = |next: &Token| {
        matches!(
            next.kind,
            Kind::Punct('.' | '?', _) | Kind::Group(Delimiter::Parenthesis | Delimiter::Bracket, _)
        )
    };
    let next = tokens.get(index + 1);
    if after.is_none() && next.is_some_and(is_postfix) {
        return Binding::Postfix;
    }
    if index > 0 && tokens[index - 1].is_punct('!') || next.is_some_and(|next| next.is_word("as")) {
        return Binding::Prefix;
    }
    let before = [2, 1]
        .iter()
        .find_map(|len| operator_at(tokens, index.checked_sub(*len)?).filter(|found| found.end == index));
    let neighbours = before.into_iter().chain(after);
    neighbours.filter_map(|operator| binding(operator.text)).max().unwrap_or(Binding::Separator)
}

fn binding(operator: &str) -> Option<Binding> {
    Some(match operator {
        "::" | "->" => return None,
        "," | ";" | ":" | "=" | "=>" => Binding::Separator,
        ".." => Binding::Range,
        "||" => Binding::Or,
        "&&" => Binding::And,
        "==" | "!=" | "<" | "<=" | ">" | ">=" => Binding::Comparison,
        _ => Binding::Arithmetic,
    })
}
