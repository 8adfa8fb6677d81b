//! The procedural macros behind `meronomic`. Use them through that crate, which documents them.
//!
//! Each macro parses its tokens into a syntax tree, refusing what is wrong on its face, and emits const
//! items whose evaluation makes every check that needs to see other items.
//!
//! The modules name each other by relative paths, so that tests and the fuzzer can mount them anywhere.

mod emit;
mod error;
mod expand;
mod follows;
mod manual;
mod syntax;

use proc_macro::TokenStream;

use expand::{Macro, expand};

macro_rules! entry_points {
    ($($name:ident => $which:ident,)*) => {$(
        #[doc(hidden)]
        #[proc_macro]
        pub fn $name(input: TokenStream) -> TokenStream {
            expand(Macro::$which, input.into()).into()
        }
    )*};
}

entry_points! {
    primitives => Primitives,
    space => Space,
    reduce => Reduce,
    computon => Computon,
    plan => Plan,
    assert_space => AssertSpace,
}

#[doc(hidden)]
#[proc_macro]
pub fn manual_page(input: TokenStream) -> TokenStream {
    manual::page(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

// `meronomic` documents it.
#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn follows(arguments: TokenStream, item: TokenStream) -> TokenStream {
    follows::expand(arguments.into(), item.into(), |span| span.unwrap().line()).into()
}
