//! How often an item of a pattern stands: `?`, `*`, `+`, `* n` or `* (m..=n)`.

use proc_macro2::Delimiter;

use super::error::{Error, Result};
use super::operators::operators;
use super::print::print;
use super::rust::check_expression;
use super::term::{Value, literal};
use super::tokens::{Kind, Place, Token, unwrap, unwrap_fragment};

pub(crate) struct Repeat<'t> {
    pub min: Count<'t>,
    pub end: End<'t>,
}

impl Repeat<'_> {
    /// The least and the most, if they are literals and in order. No limit is `u32::MAX`, as in `meronomic`.
    pub(crate) fn known(&self) -> Option<[u32; 2]> {
        match *self {
            Self { min: Count::Literal(min), end: End::Exact } => Some([min, min]),
            Self { min: Count::Literal(min), end: End::Open } => Some([min, u32::MAX]),
            Self { min: Count::Literal(min), end: End::Included(Count::Literal(max)) } if min <= max => {
                Some([min, max])
            }
            _ => None,
        }
    }
}

pub(crate) enum Count<'t> {
    Literal(u32),
    /// A const expression, which the compiler evaluates.
    Const(&'t [Token]),
}

pub(crate) enum End<'t> {
    /// The same as the least.
    Exact,
    Included(Count<'t>),
    Excluded(Count<'t>),
    Open,
}

/// An item without its repeat, and the repeat if it has one.
pub(crate) fn split_off(tokens: &[Token]) -> Result<(&[Token], Option<Repeat<'_>>)> {
    let Some(start) = tokens.iter().position(is_sign) else {
        return Ok((tokens, None));
    };
    let (item, written) = tokens.split_at(start);
    let fixed = |min, end| Repeat { min: Count::Literal(min), end };
    let repeat = match written {
        _ if item.is_empty() => {
            return Err(Error::on(
                &written[..1],
                "a repeat follows what it repeats, as in `A*`; any operand is `_`",
            ));
        }
        [sign] if sign.is_punct('?') => fixed(0, End::Included(Count::Literal(1))),
        [sign] => fixed(sign.is_punct('+').into(), End::Open),
        [.., last] if is_sign(last) && is_one_repeat(written) => {
            let first = print(&tokens[..tokens.len() - 1]);
            let message =
                format!("an item takes one repeat; to repeat it again, bracket it as `[{first}]` first");
            return Err(Error::on(written, message));
        }
        [sign, count @ ..] if sign.is_punct('*') => counted(count)?,
        _ => return Err(Error::on(&written[1..2], "expected a `,` before this")),
    };
    Ok((item, Some(repeat)))
}

pub(crate) fn is_sign(token: &Token) -> bool {
    matches!(token, Token { kind: Kind::Punct('?' | '*' | '+', _), place: Place::Open, .. })
}

/// Whether all but the last of `written` is a repeat, as in `*?` and `* 2+`, and not as in `* B+`.
fn is_one_repeat(written: &[Token]) -> bool {
    matches!(written, [_, _] | [_, Token { kind: Kind::Literal(_) | Kind::Group(..), .. }, _])
}

fn counted(written: &[Token]) -> Result<Repeat<'_>> {
    let tokens = unwrap(written);
    let Some(dots) = operators(tokens).into_iter().find(|operator| operator.text == "..") else {
        return Ok(Repeat { min: number(written)?, end: End::Exact });
    };
    let min = if dots.start == 0 { Count::Literal(0) } else { number(&tokens[..dots.start])? };
    let end = match &tokens[dots.end..] {
        [] => End::Open,
        [sign] if sign.is_punct('=') => {
            return Err(Error::on(tokens, "expected a number after `..=`; for no limit write `(m..)`"));
        }
        [sign, max @ ..] if sign.is_punct('=') => End::Included(number(max)?),
        end => End::Excluded(number(end)?),
    };
    Ok(Repeat { min, end })
}

fn number(written: &[Token]) -> Result<Count<'_>> {
    let tokens = unwrap(written);
    let has = |text| operators(tokens).iter().any(|operator| operator.text == text);
    let is_forwarded = unwrap_fragment(written).len() != written.len();
    match tokens {
        [Token { kind: Kind::Literal(text), .. }] => match literal(tokens, text)? {
            Value::Literal(count) => Ok(Count::Literal(count)),
            _ => Ok(Count::Const(tokens)),
        },
        [minus, _] if minus.is_punct('-') => {
            Err(Error::on(tokens, "a count cannot be negative; counts start at 0"))
        }
        [group] if group.group(Delimiter::Bracket).is_some() || is_list(group) => {
            Err(Error::on(tokens, "expected a `,` before this"))
        }
        // As Rust, `(1 | 2)` would be 3.
        _ if tokens.is_empty() || has(",") || has("|") && !is_forwarded => Err(Error::on(
            written,
            "expected one count or a range, as in `A * 2` or `A * (1..=3)`; a choice is `A * 1 | A * 3`",
        )),
        _ => check_expression(tokens, "a `,`").map(|()| Count::Const(tokens)),
    }
}

/// `{B, C}` is a group of the pattern, where `{ N }` may be a block that gives a count.
fn is_list(token: &Token) -> bool {
    token.group(Delimiter::Brace).is_some_and(|inside| operators(inside).iter().any(|it| it.text == ","))
}
