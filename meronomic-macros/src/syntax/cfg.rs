//! `#[cfg(…)]` on an operand.
//!
//! A macro cannot evaluate a condition, so it has the compiler do so: it expands to two calls of itself, one
//! under the condition and one under its negation, each with the answer in front of the user's tokens. Once
//! every condition has its answer, an operand that is left out is simply not there.

use std::collections::HashMap;

use proc_macro2::Delimiter;

use super::error::{Error, Result};
use super::print::print;
use super::rust::attributes;
use super::tokens::{Kind, Place, Token, unwrap_fragment};

/// Each takes one of the compiler's 128 levels of macro expansion.
const MAX_CONDITIONS: usize = 64;

/// Removes the answers so far, which stand in front of the user's tokens as `@cfg(true false …)`.
pub(crate) fn take_answers(tokens: &mut Vec<Token>) -> Vec<bool> {
    let [at, word, list, ..] = &tokens[..] else { return Vec::new() };
    let Some(list) = list.parens().filter(|_| at.is_punct('@') && word.is_word("cfg")) else {
        return Vec::new();
    };
    let answers = list.iter().map(|answer| answer.is_word("true")).collect();
    tokens.drain(..3);
    answers
}

/// Marks the attributes whose condition is false. Gives the first condition that has no answer yet.
pub(crate) fn apply(tokens: &mut [Token], answers: &[bool]) -> Result<Option<Vec<Token>>> {
    let mut marker = Marker { answers, numbers: HashMap::new(), open: None };
    marker.mark(tokens)?;
    Ok(marker.open)
}

struct Marker<'a> {
    answers: &'a [bool],
    /// The distinct conditions, numbered in written order.
    numbers: HashMap<String, usize>,
    open: Option<Vec<Token>>,
}

impl Marker<'_> {
    fn mark(&mut self, tokens: &mut [Token]) -> Result<()> {
        for index in 0..tokens.len() {
            if let Some(condition) = condition(&tokens[index..]) {
                let next = self.numbers.len();
                let number = *self.numbers.entry(print(condition)).or_insert(next);
                match self.answers.get(number) {
                    _ if number == MAX_CONDITIONS => {
                        let message = format!(
                            "this makes {} different conditions in one macro call, but the limit is \
                             {MAX_CONDITIONS}; move some operands into a space of their own",
                            number + 1
                        );
                        return Err(Error::on(condition, message));
                    }
                    Some(true) => {}
                    Some(false) => tokens[index].place = Place::LeftOut,
                    None => _ = self.open.get_or_insert_with(|| condition.to_vec()),
                }
            } else if let Kind::Group(_, inside) = &mut tokens[index].kind {
                self.mark(inside)?;
            }
        }
        Ok(())
    }
}

/// The condition of the `#[cfg(…)]` that `tokens` start with.
fn condition(tokens: &[Token]) -> Option<&[Token]> {
    let [hash, brackets, ..] = tokens else { return None };
    match unwrap_fragment(brackets.group(Delimiter::Bracket).filter(|_| hash.is_punct('#'))?) {
        [name, arguments] if name.bare_word() == Some("cfg") => {
            arguments.parens().filter(|it| !it.is_empty())
        }
        _ => None,
    }
}

/// An operand, apart from its attributes.
pub(crate) struct Conditional<'t> {
    pub is_present: bool,
    pub attributes: &'t [Token],
    pub rest: &'t [Token],
}

pub(crate) fn strip(tokens: &[Token]) -> Result<Conditional<'_>> {
    let (attributes, rest) = attributes(unwrap_fragment(tokens));
    if attributes.is_empty() {
        return Ok(Conditional { is_present: true, attributes, rest: tokens });
    }
    if let Some(other) = attributes.chunks(2).find(|attribute| condition(attribute).is_none()) {
        let message = "an operand takes only `#[cfg(condition)]`; remove this, or make it a `//` comment";
        return Err(Error::on(other, message));
    }
    if unwrap_fragment(rest).is_empty() {
        return Err(Error::on(attributes, "expected an operand after this attribute"));
    }
    // A forwarded operand may bring attributes of its own.
    let inner = strip(rest)?;
    let is_present = inner.is_present && attributes.iter().all(|token| token.place != Place::LeftOut);
    Ok(Conditional { is_present, attributes, rest: inner.rest })
}

/// Those of `pieces` that are compiled, without their attributes.
pub(crate) fn present<'t>(pieces: &[&'t [Token]]) -> Result<Vec<&'t [Token]>> {
    let kept = |piece: &&'t [Token]| strip(piece).map(|it| it.is_present.then_some(it.rest)).transpose();
    pieces.iter().filter_map(kept).collect()
}
