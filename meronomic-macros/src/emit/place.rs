//! Where a primitive or a `distinct` is written, which is its identity.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::{at, hash};

/// Tells this macro call from every other in its crate, and two versions of a crate apart.
///
/// File, line and column are those of the outermost macro call, which may declare one name in two function
/// bodies. Only hygiene tells those apart, and the compiler shows it only as the `#7` in a span's debug text.
/// That number follows from the source alone. No state is kept here, so an editor that expands a call again
/// gets the same tokens.
pub(crate) fn this_call() -> String {
    let span = format!("{:?}", Span::call_site());
    let hygiene = span.split_once(" bytes(").map_or(span.as_str(), |(hygiene, _)| hygiene);
    format!("{hygiene} {}", std::env::var("CARGO_PKG_VERSION").unwrap_or_default())
}

/// A `&str` and a `u64` that together differ for any two declarations. `within` tells those of one call apart.
pub(crate) fn place(call: &str, within: usize, span: Span) -> TokenStream {
    let salt = hash(&format!("{call} {within}"));
    quote_spanned! {at(span)=>
        ::core::concat!(::core::module_path!(), ::core::file!(), ::core::line!(), ":", ::core::column!()), #salt
    }
}
