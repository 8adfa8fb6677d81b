//! The operands and numbers in a term.

use super::super::error::{Error, Result};
use super::super::operators::{operators, split};
use super::super::rust::check_expression;
use super::super::space::{self, Space};
use super::super::tokens::{Kind, Range, Token, unwrap};
use super::super::{MAX_NUMBER, cfg, deeper};
use super::call::{Call, mentions_p, refuse_arithmetic};
use super::{JOINT, Parser};

/// What a place in a term takes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Wanted {
    Operand,
    Number,
    /// Only the argument's type can tell.
    Either,
}

pub(crate) enum Value<'t> {
    Literal(u32),
    /// A const expression, which the compiler evaluates.
    Const(&'t [Token], Wanted),
    Inline(Space<'t>),
    Any(Vec<Value<'t>>),
}

impl Parser {
    pub(super) fn argument<'t>(&self, call: Call<'t>, wanted: Wanted) -> Result<Value<'t>> {
        match split(call.arguments, ",", "an argument")?[..] {
            [only] => self.value(only, wanted),
            _ if call.name.is_empty() => {
                Err(Error::new(call.range, "`p(…)` takes one position or operand, as in `p(1)` or `p(A)`"))
            }
            _ => Err(Error::new(
                call.range,
                format!("`{0}` takes one operand; write `{0}(A)` or `{0}(any(A, B))`", call.name),
            )),
        }
    }

    pub(super) fn value<'t>(&self, written: &'t [Token], wanted: Wanted) -> Result<Value<'t>> {
        let tokens = unwrap(written);
        let value = match tokens {
            [] => return Err(Error::on(written, "expected an operand or a number here")),
            [name, group] if name.is_word("any") && group.parens().is_some() => self.any(tokens, group)?,
            [Token { kind: Kind::Literal(text), .. }] => literal(tokens, text)?,
            [hash, ..] if hash.is_punct('#') => {
                let message =
                    "in a formula, `#[cfg]` goes on an operand of `any`, as in `any(#[cfg(unix)] A)`";
                return Err(Error::on(tokens, message));
            }
            [minus, _] if minus.is_punct('-') => {
                return Err(Error::on(
                    tokens,
                    "a number cannot be negative; counts start at 0, and the last position is `p.last()`",
                ));
            }
            _ if space::is_inline(tokens) => {
                Value::Inline(space::parse(tokens, deeper(self.depth, Range::of(tokens), "space")?)?)
            }
            _ => {
                check_expression(tokens, JOINT)?;
                if mentions_p(tokens) {
                    return Err(refuse_arithmetic(tokens));
                }
                refuse_alternatives(tokens, wanted)?;
                Value::Const(tokens, wanted)
            }
        };
        match (&value, wanted) {
            (Value::Literal(_) | Value::Const(_, Wanted::Number), Wanted::Operand) => {
                Err(Error::on(tokens, "expected an operand, not a number; name a step, or write `any(A, B)`"))
            }
            (Value::Any(_) | Value::Inline(_), Wanted::Number) => Err(Error::on(
                tokens,
                "expected a number, not an operand; count an operand with `p.count(…)`",
            )),
            _ => Ok(value),
        }
    }

    fn any<'t>(&self, tokens: &[Token], group: &'t Token) -> Result<Value<'t>> {
        let pieces = split(group.parens().unwrap_or_default(), ",", "an operand")?;
        if pieces.is_empty() {
            return Err(Error::on(tokens, "`any` needs an operand, as in `any(A, B)`"));
        }
        let mut members = Vec::new();
        for piece in cfg::present(&pieces)? {
            match self.value(piece, Wanted::Operand)? {
                Value::Any(nested) => members.extend(nested),
                member => members.push(member),
            }
        }
        Ok(Value::Any(members))
    }
}

/// `A || B` is neither an operand nor a number, and `A | B` can only be a number.
fn refuse_alternatives(tokens: &[Token], wanted: Wanted) -> Result<()> {
    if let Some(sign) = operators(tokens).iter().find(|operator| operator.text == "=") {
        return Err(Error::on(&tokens[sign.start..sign.end], "compare with `==`, not `=`"));
    }
    let is_alternative = |text| text == "||" || text == "|" && wanted == Wanted::Operand;
    if !operators(tokens).iter().any(|operator| is_alternative(operator.text)) {
        return Ok(());
    }
    Err(Error::on(
        tokens,
        match wanted {
            Wanted::Number => "write each comparison in full, as in `p.len() == 1 || p.len() == 3`",
            _ => "write a choice of operands as `any(A, B)`",
        },
    ))
}

/// Plain decimals are read here. Other spellings of a number go to the compiler.
pub(crate) fn literal<'t>(tokens: &'t [Token], text: &str) -> Result<Value<'t>> {
    if !text.starts_with(|first: char| first.is_ascii_digit()) {
        return Err(Error::on(
            tokens,
            format!("expected an operand or a `usize`, not {text}; name an operand without quotes"),
        ));
    }
    if text.contains('.') {
        return Err(Error::on(tokens, format!("expected a whole number, not {text}; round it")));
    }
    if !text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_') {
        return Ok(Value::Const(tokens, Wanted::Number));
    }
    match text.replace('_', "").parse() {
        Ok(number @ ..=MAX_NUMBER) => Ok(Value::Literal(number)),
        _ => Err(Error::on(
            tokens,
            format!("this number is {text}, but the limit is {MAX_NUMBER}; use a smaller one"),
        )),
    }
}
