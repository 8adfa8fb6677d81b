//! One mistake, as a compile error on the tokens that make it.

use proc_macro2::{Delimiter, Group, Literal, TokenStream};
use quote::{TokenStreamExt, quote_spanned};

use super::syntax::tokens::{Range, Token};

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub(crate) struct Error {
    range: Range,
    message: String,
}

impl Error {
    pub(crate) fn new(range: Range, message: impl Into<String>) -> Self {
        Self { range, message: message.into() }
    }

    pub(crate) fn on(tokens: &[Token], message: impl Into<String>) -> Self {
        Self::new(Range::of(tokens), message)
    }

    pub(crate) fn at_call(message: impl Into<String>) -> Self {
        Self::new(Range::call(), message)
    }

    /// Stable Rust cannot join spans, but the compiler reports a call from its first token to its last.
    pub(crate) fn into_tokens(self) -> TokenStream {
        let mut message = Literal::string(&self.message);
        message.set_span(self.range.last);
        let mut body = Group::new(Delimiter::Brace, proc_macro2::TokenTree::from(message).into());
        body.set_span(self.range.last);
        let mut tokens = quote_spanned!(self.range.first=> ::core::compile_error!);
        tokens.append(body);
        tokens
    }
}

/// "; did you mean `x`?" if one of `known` is close to `written`, or else a list of them all.
/// `synonyms` pairs other words that people reach for with the one they want.
pub(crate) fn suggestion(written: &str, known: &[&str], synonyms: &[(&str, &str)]) -> String {
    let written = written.to_lowercase();
    let synonym = synonyms.iter().find(|(other, _)| *other == written).map(|(_, wanted)| *wanted);
    let nearest = known
        .iter()
        .map(|name| (strsim::damerau_levenshtein(&written, name), *name))
        .min_by_key(|(distance, _)| *distance)
        .filter(|(distance, name)| *distance <= name.len().div_ceil(3))
        .map(|(_, name)| name);
    match synonym.or(nearest) {
        Some(name) => format!("; did you mean `{name}`?"),
        None => format!("; use one of `{}`", known.join("`, `")),
    }
}
