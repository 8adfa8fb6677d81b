//! Parse, then emit.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::emit::Emitter;
use super::error::{Error, Result};
use super::syntax::{assertion, cfg, fragment, plan, primitives, rust, space, tokens};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Macro {
    Primitives,
    Space,
    Reduce,
    Computon,
    Plan,
    AssertSpace,
}

/// `input` is `$crate` followed by the user's tokens.
pub(crate) fn expand(which: Macro, input: TokenStream) -> TokenStream {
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
        let answers = cfg::take_answers(&mut input);
        rust::place_tokens(&mut input);
        if let Some(condition) = cfg::apply(&mut input, &answers)? {
            return Ok(ask_compiler(which, &krate, &fragment::stream(&condition), &answers, &input));
        }
    }
    let emitter = Emitter::new(krate, &prefix, &input);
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

/// Two calls of the same macro with one answer more, of which `condition` keeps one.
fn ask_compiler(
    which: Macro,
    krate: &Ident,
    condition: &TokenStream,
    answers: &[bool],
    input: &[tokens::Token],
) -> TokenStream {
    let name = match which {
        Macro::Primitives => quote!(primitives),
        Macro::Space => quote!(space),
        Macro::Reduce => quote!(reduce),
        Macro::Computon => quote!(computon),
        Macro::Plan => quote!(plan),
        Macro::AssertSpace => quote!(assert_space),
    };
    let input: TokenStream = input.iter().map(|token| token.tree.clone()).collect();
    let call = |answer: bool| quote!(#krate::__private::#name! { #krate @cfg(#(#answers)* #answer) #input });
    let (with, without) = (call(true), call(false));
    let both = quote!(#[cfg(#condition)] #with #[cfg(not(#condition))] #without);
    if matches!(which, Macro::AssertSpace) { both } else { quote!({ #both }) }
}
