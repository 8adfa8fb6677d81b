//! `primitives!`.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{Emitter, hash};
use crate::error::Error;
use crate::syntax::primitives::{Action, Primitive};
use crate::syntax::tokens::{stream, unraw};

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
    pub fn primitives(mut self, (primitives, errors): (Vec<Primitive<'_>>, Vec<Error>)) -> TokenStream {
        let shape = self.item_name("STEP");
        let krate = &self.krate;
        let mut items: TokenStream = errors.into_iter().map(Error::into_tokens).collect();
        for Primitive { head, name, action } in primitives {
            let (head, ident) = (stream(head), &name.tree);
            let (ty, value) = match action {
                Action::Unit => (quote!(()), quote!(())),
                Action::Value { ty, value } => (stream(ty), stream(value)),
                Action::Broken(error) => {
                    // With the error as its type, the const fits every use without another error.
                    let error = error.into_tokens();
                    items.extend(quote!(#head const #ident: #error = ();));
                    continue;
                }
            };
            let text = unraw(name.word().unwrap_or_default());
            let (key, salt) = (hash(text), hash(&salt(text)));
            items.extend(quote_spanned! {Span::mixed_site()=>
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
            });
        }
        items
    }
}
