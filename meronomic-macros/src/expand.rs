//! Parse, then emit.

use proc_macro2::{TokenStream, TokenTree};

use super::emit::Emitter;
use super::error::{Error, Result};
use super::syntax::{assertion, plan, primitives, rust, space, tokens};

#[derive(Clone, Copy, Debug)]
pub enum Macro {
    Primitives,
    Space,
    Reduce,
    Computon,
    Plan,
    AssertSpace,
}

/// `input` is `$crate` followed by the user's tokens.
pub fn expand(which: Macro, input: TokenStream) -> TokenStream {
    try_expand(which, input).unwrap_or_else(Error::into_tokens)
}

fn try_expand(which: Macro, input: TokenStream) -> Result<TokenStream> {
    let mut input = input.into_iter();
    let Some(TokenTree::Ident(krate)) = input.next() else {
        return Err(Error::at_call("call this macro through the `meronomic` crate"));
    };
    let (mut input, prefix) = tokens::read(input)?;
    // An action is all Rust, and is never split.
    if !matches!(which, Macro::Primitives) {
        rust::place_tokens(&mut input);
    }
    let emitter = Emitter::new(krate, prefix);
    Ok(match which {
        Macro::Space | Macro::Reduce if space::is_mention(&input) => TokenStream::new(),
        Macro::Primitives => emitter.primitives(primitives::parse(&input)),
        Macro::Space => emitter.space(&space::parse_invocation(&input)?),
        Macro::Reduce => emitter.space(&space::parse_reduce(&input, tokens::Range::call(), 0)?),
        Macro::Computon => emitter.computon(&plan::parse_computon(&input)?),
        Macro::Plan => emitter.plan(&plan::parse_plan(&input)?),
        Macro::AssertSpace => emitter.assertion(&assertion::parse(&input)?),
    })
}
