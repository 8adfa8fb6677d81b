//! `assert_space!`.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::syntax::assertion::Assertion;
use super::syntax::print::print;
use super::syntax::space::Space;

impl Emitter {
    pub(crate) fn assertion(mut self, assertion: &Assertion<'_>) -> TokenStream {
        let private = self.private.clone();
        let mut with_text = |space: &Space<'_>| {
            let (value, text) = (self.untyped(space), print(space.tokens));
            quote!((#value, #text))
        };
        let left = with_text(&assertion.left);
        let right = assertion
            .right
            .as_ref()
            .map_or_else(|| quote!((#private::inline(&#private::EMPTY), "")), with_text);
        let expected = assertion.expected;
        let (function, arguments) = match &assertion.claim {
            Some(claim) => (quote!(assert_claim), quote!(#private::Claim::#claim, #expected, #left, #right)),
            None => (quote!(assert_follows), quote!(#expected, #left, #right)),
        };
        let check = self.call_function(&function, arguments, assertion.range);
        if self.may_name_a_local.get() {
            let block = self.block(&quote!(#check; 0));
            return quote!(const _: [(); #block] = [];);
        }
        let block = self.block(&check);
        quote!(const _: () = #block;)
    }
}
