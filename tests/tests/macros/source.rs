//! The source of `meronomic-macros`, which runs outside the compiler on `proc-macro2`.

#[path = "../../../meronomic-macros/src/emit/mod.rs"]
mod emit;
#[path = "../../../meronomic-macros/src/error.rs"]
mod error;
#[path = "../../../meronomic-macros/src/expand.rs"]
mod expand;
#[path = "../../../meronomic-macros/src/syntax/mod.rs"]
pub(crate) mod syntax;

use proc_macro2::TokenStream;
use quote::quote;

pub(crate) use self::expand::Macro;

pub(crate) const MACROS: [Macro; 6] =
    [Macro::Primitives, Macro::Space, Macro::Reduce, Macro::Computon, Macro::Plan, Macro::AssertSpace];

/// What the public macro makes of `input`, once the compiler has found every other `#[cfg]` false.
pub(crate) fn expand(which: Macro, input: &TokenStream) -> TokenStream {
    let answers = (0..64).map(|condition| condition % 2 == 1);
    match which {
        Macro::Primitives => expand::expand(which, quote!(meronomic #input)),
        _ => expand::expand(which, quote!(meronomic @cfg(#(#answers)*) #input)),
    }
}

/// Panics unless `input` expands to code or to one error with a message. Only `primitives!`, whose
/// entries stand alone, may give both.
pub(crate) fn check_expansion(which: Macro, input: &TokenStream) {
    let output = expand(which, input).to_string();
    if matches!(which, Macro::Primitives) || input.to_string().contains("compile_error") {
        return;
    }
    match output.strip_prefix(":: core :: compile_error ! {") {
        Some(message) => {
            assert!(message.len() > 20 && !message.contains("compile_error"), "{input} gave {output}")
        }
        None => assert!(!output.contains("compile_error"), "{input} gave {output}"),
    }
}
