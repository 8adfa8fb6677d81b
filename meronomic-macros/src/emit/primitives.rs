//! `primitives!`.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::syntax::fragment::stream;
use super::syntax::primitives::{Action, Entry};
use super::syntax::tokens::{Token, unraw};
use super::{Emitter, at, hash};

/// What tells declarations apart whose name, module, file, line and column are all equal: one macro call can
/// declare a name in two function bodies, and two versions of a crate can share their paths.
fn salt(name: &str) -> String {
    static DECLARED: Mutex<BTreeMap<String, usize>> = Mutex::new(BTreeMap::new());
    let mut declared = DECLARED.lock().unwrap_or_else(PoisonError::into_inner);
    let earlier = declared.entry(name.to_owned()).or_default();
    *earlier += 1;
    format!("{earlier} {}", std::env::var("CARGO_PKG_VERSION").unwrap_or_default())
}

impl Emitter {
    pub fn primitives(mut self, entries: Vec<Entry<'_>>) -> TokenStream {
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
        let (key, salt) = (hash(text), hash(&salt(text)));
        quote_spanned! {at(ident.span())=>
            #head const #ident: #krate::Primitive<#ty> = {
                static #shape: #krate::__private::Shape = #krate::__private::primitive_shape(
                    #text,
                    #key,
                    ::core::concat!(::core::module_path!(), ::core::file!(), ::core::line!(), ":", ::core::column!()),
                    #salt,
                );
                #krate::__private::primitive(&#shape, const {
                    &[#krate::__private::Some(&#krate::__private::Action::<#ty> { id: #shape.id, value: #value })]
                })
            };
        }
    }
}
