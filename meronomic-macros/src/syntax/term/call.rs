//! A chain of calls on the computon, such as `p.every(A).after(B)`.

use proc_macro2::Delimiter;

use super::super::error::{Error, Result};
use super::super::tokens::{Kind, Range, Token, unwrap};
use super::{JOINT, METHODS, RELATIONS};

/// `.name(arguments)`, or with an empty name `(arguments)` straight after `p`.
#[derive(Clone, Copy)]
pub(crate) struct Call<'t> {
    pub name: &'t str,
    pub name_range: Range,
    pub arguments: &'t [Token],
    pub range: Range,
}

/// Whether the computon occurs, as opposed to a const that is also named `p`.
pub(crate) fn mentions_p(tokens: &[Token]) -> bool {
    tokens.iter().enumerate().any(|(index, token)| match &token.kind {
        Kind::Group(_, inside) if token.bare_word() != Some("p") => mentions_p(inside),
        _ => {
            let is_segment =
                index > 0 && (tokens[index - 1].is_punct(':') || tokens[index - 1].is_punct('.'));
            let is_used =
                tokens.get(index + 1).is_some_and(|next| next.is_punct('.') || next.parens().is_some());
            token.bare_word() == Some("p") && is_used && !is_segment
        }
    })
}

/// The calls on `p` that `tokens` consist of, if they start with it.
pub(crate) fn calls(tokens: &[Token]) -> Result<Option<Vec<Call<'_>>>> {
    let Some((first, mut rest)) = unwrap(tokens).split_first() else { return Ok(None) };
    let mut found = match (&first.kind, rest.first()) {
        (_, Some(next)) if first.bare_word() == Some("p") && !next.is_punct(':') => match &next.kind {
            Kind::Group(Delimiter::Parenthesis, arguments) => {
                let range = Range::of(&unwrap(tokens)[..2]);
                rest = &rest[1..];
                vec![Call { name: "", name_range: range, arguments, range }]
            }
            Kind::Group(Delimiter::Bracket, _) => {
                return Err(Error::on(&rest[..1], "index `p` with parentheses, from 1, as in `p(1)`"));
            }
            Kind::Punct('.', _) => Vec::new(),
            _ => return Ok(None),
        },
        (Kind::Group(Delimiter::None | Delimiter::Parenthesis, inside), _) => match calls(inside)? {
            Some(found) => found,
            None => return Ok(None),
        },
        _ => return Ok(None),
    };
    while !rest.is_empty() {
        rest = match rest {
            [dot, name, group, after @ ..]
                if dot.is_punct('.') && name.bare_word().is_some() && group.parens().is_some() =>
            {
                found.push(Call {
                    name: name.bare_word().unwrap_or_default(),
                    name_range: Range::of_one(name),
                    arguments: group.parens().unwrap_or_default(),
                    range: Range::of(&rest[1..3]),
                });
                after
            }
            [dot, Token { kind: Kind::Word(name), .. }, ..]
                if dot.is_punct('.') && METHODS.iter().chain(&RELATIONS).any(|known| known == name) =>
            {
                return Err(Error::on(
                    &rest[1..2],
                    format!("`{name}` is a method; add parentheses after it"),
                ));
            }
            [dot, ..] if dot.is_punct('.') => {
                let message = "expected a method call here, as in `p.len()` or `p.every(A).after(B)`";
                return Err(Error::on(&rest[..rest.len().min(2)], message));
            }
            [Token { kind: Kind::Punct(..), .. }, ..] => return Err(refuse_arithmetic(rest)),
            _ => return Err(Error::on(&rest[..1], format!("expected {JOINT} before this"))),
        };
    }
    Ok(Some(found))
}

pub(crate) fn refuse_arithmetic(tokens: &[Token]) -> Error {
    Error::on(
        tokens,
        "a term cannot compute with `p`; compare it with a const number, and add counts with `p.count(any(A, B))`",
    )
}

pub(crate) fn without_arguments<T>(call: Call<'_>, result: T) -> Result<T> {
    match call.arguments {
        [] => Ok(result),
        extra => Err(Error::on(extra, format!("`{}` takes no arguments; remove this", call.name))),
    }
}

pub(crate) fn refuse_extra(calls: &[Call<'_>]) -> Result<()> {
    match calls.first() {
        Some(call) => {
            Err(Error::new(call.range, "the term ends before this call; start another with `&& p.…`"))
        }
        None => Ok(()),
    }
}
