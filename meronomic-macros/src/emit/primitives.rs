//! `primitives!`.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::place::place;
use super::syntax::fragment::stream;
use super::syntax::primitives::{Action, Entry};
use super::syntax::tokens::{Token, unraw};
use super::{Emitter, at, hash};

impl Emitter {
    pub(crate) fn primitives(mut self, entries: Vec<Entry<'_>>) -> TokenStream {
        let shape = self.item_name("STEP");
        let mut items = TokenStream::new();
        for Entry { head, names, action } in entries {
            let head = stream(head);
            match action {
                Ok(action) => {
                    let (ty, value) = match action {
                        Some(Action { ty, value }) => (stream(ty), stream(value)),
                        None => (quote!(()), quote!(())),
                    };
                    items.extend(names.iter().map(|name| self.primitive(&head, name, &shape, &ty, &value)));
                }
                Err(error) => {
                    // With an error in its type, a const fits every use. The compiler shows the error once.
                    let (error, names) = (error.into_tokens(), names.iter().map(|name| &name.tree));
                    items.extend(quote!(#error #(#head const #names: [(); #error] = [];)*));
                }
            }
        }
        items
    }

    fn primitive(
        &self,
        head: &TokenStream,
        name: &Token,
        shape: &Ident,
        ty: &TokenStream,
        value: &TokenStream,
    ) -> TokenStream {
        let (krate, ident) = (&self.krate, &name.tree);
        let text = unraw(name.word().unwrap_or_default());
        let (key, place) = (hash(text), place(&self.call_id, 0, ident.span()));
        quote_spanned! {at(ident.span())=>
            #head const #ident: #krate::Primitive<#ty> = {
                static #shape: #krate::__private::Shape = #krate::__private::primitive_shape(#text, #key, #place);
                #krate::__private::primitive(&#shape, const {
                    &[#krate::__private::Some(&#krate::__private::Action::<#ty> { id: #shape.id, value: #value })]
                })
            };
        }
    }
}
