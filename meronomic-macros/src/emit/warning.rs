//! The places where a warning may show. `meronomic`'s `expansion/warning.rs` tells how.

use std::collections::HashSet;

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::syntax::space::{Build, Operand};
use super::syntax::tokens::Range;
use super::{Emitter, at, hash, number, parenthesised, placed};

/// The longest chain has one more, for a formula as a whole.
const MAX_LINKS: usize = 31;

/// A range for each link, and how many of `ranges` share one.
pub(super) fn links(ranges: &[Range]) -> (Vec<Range>, Literal) {
    let per_link = ranges.len().div_ceil(MAX_LINKS).max(1);
    let joined = |chunk: &[Range]| Range { last: chunk[chunk.len() - 1].last, ..chunk[0] };
    (ranges.chunks(per_link).map(joined).collect(), number(per_link))
}

impl Emitter {
    /// A statement, less its `;`, that shows the warning with this `code`, if any, on one of `links`.
    pub(super) fn marks(&self, code: &TokenStream, links: &[Range]) -> TokenStream {
        let private = &self.private;
        let chain = links.iter().fold(quote!(#private::Marks::<{ #code }>::CHAIN), |chain, link| {
            let chain = parenthesised(chain, link.first);
            quote_spanned!(at(link.last)=> #chain.it)
        });
        quote!(let _ = #chain)
    }

    /// A statement, less its `;`, that warns if two of the names among `operands` are one operand of `shape`. For a union,
    /// `parts` has the operands as they were written.
    pub(super) fn warn_of_collapse(
        &self,
        shape: &TokenStream,
        parts: Option<&TokenStream>,
        operands: &[Operand<'_>],
    ) -> Option<TokenStream> {
        let (mut seen, mut names, mut ranges) = (HashSet::new(), Vec::new(), Vec::new());
        for (index, Operand { label, space }) in operands.iter().enumerate() {
            let Build::Named(path) = &space.build else { continue };
            let start = path.iter().take_while(|name| ["self", "crate"].contains(&name.as_str())).count();
            // The first operand keeps its name in any case.
            if let Some(last) = path.last().filter(|_| seen.insert(&path[start..]) && index > 0) {
                let (first, last) = (if parts.is_some() { number(index) } else { hash(label) }, hash(last));
                names.push(quote!((#first, #last)));
                ranges.push(Range::of(space.tokens));
            }
        }
        let (private, (links, per_link)) = (placed(&self.private, ranges.first()?.first), links(&ranges));
        let code = match parts {
            Some(parts) => quote!(#private::collapsed_part(&#shape, &#parts, &[#(#names),*], #per_link)),
            None => quote!(#private::collapsed(&#shape, &[#(#names),*], #per_link)),
        };
        Some(self.marks(&code, &links))
    }
}
